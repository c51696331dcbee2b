#include "lunsen/compiler/crsm/machine_rules.h"

#include <map>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/channel_rules.h"
#include "lunsen/compiler/crsm/families.h"
#include "lunsen/compiler/lunsen/check/commands.h"
#include "lunsen/compiler/lunsen/check/declarations.h"
#include "lunsen/compiler/lunsen/check/expressions.h"
#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/runtime/lts/labels.h"

namespace lunsen::crsm {
namespace {

/// Whether a command has a place in a sequential program, leaving aside those inside it.
struct IsSequential {
  bool operator()(const checked::For& loop) const { return !loop.parallel; }
  bool operator()(const checked::Atomic& atomic) const { return !atomic.guard; }
  bool operator()(
      const checked::OneOf<checked::Skip, checked::Tau, checked::Sequence, checked::Assignment,
                           checked::Call, checked::If, checked::While, checked::Repeat,
                           checked::Jump, checked::Assert> auto& /*form*/) const {
    return true;
  }
  bool operator()(
      const checked::OneOf<checked::Parallel, checked::Send, checked::Receive, checked::When,
                           checked::Either, checked::Choose, checked::Labelled, checked::Returnable,
                           checked::Idle> auto& /*form*/) const {
    return false;
  }
};

class MachineChecker {
public:
  MachineChecker(checked::Scope& outermost, const MachineSyntax& syntax,
                 const std::optional<Member>& member, System& system)
      : syntax_(syntax),
        system_(system),
        program_(outermost.program()),
        scope_(outermost, program_.procedures.add({syntax.routine.name})),
        id_(system.machines.add({syntax.routine.name, member})) {
    machine().name.text = nameOfMember(syntax.routine.name.text, member, program_.types);
  }

  void run() {
    refuseObservers();
    checkRoutine(scope_, syntax_.routine);
    machine().variables = program_.procedures[scope_.procedure()].variables;
    declareStates();
    for (const auto& [state, id] : llvm::zip(syntax_.states, machine().states)) {
      for (const TransitionSyntax& transition : state.transitions) {
        addTransitions(scope_, transition, transition.families, id);
      }
    }
    houseVariables();
  }

private:
  Machine& machine() const { return system_.machines[id_]; }

  void refuseObservers() const {
    for (const ast::VariableDeclaration& variable : syntax_.routine.variables) {
      if (variable.readable || variable.writable) {
        failAt(variable.name.range, "a closed system has no observer to read or write this");
      }
    }
  }

  checked::LabelId labelFor(const std::string& name) const {
    const auto [entry, isNew] = scope_.context().labels.try_emplace(name);
    if (isNew) {
      entry->second = program_.labels.add(name);
    }
    return entry->second;
  }

  void declareStates() {
    for (const StateSyntax& state : syntax_.states) {
      const ast::Name& name = state.name;
      machine().states.push_back(system_.states.add({name, labelFor(name.text)}));
      if (!states_.emplace(name.text, machine().states.back()).second) {
        scope_.error(name.range, fmt::format("'{}' is declared twice", name.text));
      }
    }
  }

  StateId stateNamed(const ast::Name& name) const {
    if (const auto found = states_.find(name.text); found != states_.end()) {
      return found->second;
    }
    std::vector<std::string> known;
    llvm::append_range(known, llvm::make_first_range(states_));
    scope_.error(name.range,
                 fmt::format("{} has no state named '{}'", machine().name.text, name.text),
                 suggestion(name.text, known));
    return {};
  }

  /// One for each value of the `families`, which are the last of its own.
  void addTransitions(checked::Scope& scope, const TransitionSyntax& syntax,
                      std::span<const FamilySyntax> families, StateId source) {
    constexpr std::size_t mostTransitions = 100'000;
    if (!families.empty()) {
      forEachMember(scope, families.front(), [&](checked::Scope& inner, const auto& /*member*/) {
        addTransitions(inner, syntax, families.subspan(1), source);
      });
      return;
    }
    for (Transition& transition : check(scope, syntax)) {
      system_.states[source].transitions.push_back(system_.transitions.add(std::move(transition)));
    }
    if (system_.transitions.size() > mostTransitions) {
      failAt(syntax.range, "a system may have at most " + counted(mostTransitions, "transition"),
             "each copy counts");
    }
  }

  std::vector<Transition> check(checked::Scope& scope, const TransitionSyntax& syntax) {
    Transition transition{.machine = id_,
                          .target = stateNamed(syntax.target),
                          .range = syntax.range,
                          .text = syntax.command.range.oneLine(),
                          .spelling = syntax.spelling};
    if (syntax.guard) {
      transition.guard = checkExpr(scope, *syntax.guard, TypeId::Boolean);
    }
    std::optional<checked::PortUse> port = checkCommand(scope, syntax.command, transition);
    const checked::Expr zero{.type = TypeId::RealTime, .range = syntax.range};
    transition.low = syntax.low ? checkExpr(scope, *syntax.low, TypeId::RealTime) : zero;
    if (syntax.high && syntax.high->range.begin == syntax.low->range.begin) {
      transition.high = transition.low;
    } else if (syntax.high) {
      transition.high = checkExpr(scope, *syntax.high, TypeId::RealTime);
    } else if (!syntax.low && transition.isInternal()) {
      transition.high = zero;
    }
    return port ? onEachChannel(std::move(transition), std::move(*port), program_, system_)
                : std::vector{std::move(transition)};
  }

  /// Gives the port that it uses, if any.
  std::optional<checked::PortUse> checkCommand(checked::Scope& scope, const ast::Command& syntax,
                                               Transition& transition) {
    const auto* call = std::get_if<ast::Call>(&syntax.form);
    const auto* receive = std::get_if<ast::Receive>(&syntax.form);
    const auto* send = std::get_if<ast::Send>(&syntax.form);
    if (call != nullptr && call->arguments.empty()) {
      checkActivity(call->procedure, transition);
    } else if (receive != nullptr && namesClock(receive->port.name.text)) {
      checkClock(scope, *receive, transition);
    } else if (send != nullptr && namesClock(send->port.name.text)) {
      scope.error(syntax.range, "a machine cannot send to its clock");
    } else {
      std::optional<checked::PortUse> port = classify(checkBody(scope, syntax), transition);
      // After an error it may be no port at all.
      return scope.context().diagnostics.hasErrors() ? std::nullopt : port;
    }
    return std::nullopt;
  }

  /// Shaw's names for it give way to the system's own channels.
  bool namesClock(const std::string& name) {
    const bool isShaws = name == "RT" || name == "RT_" + syntax_.routine.name.text;
    return name == clockChannel || (isShaws && scope_.findPort(name) == nullptr);
  }

  void checkActivity(const ast::Name& name, Transition& transition) {
    if (name.text == tickAction) {
      scope_.error(name.range,
                   "'tick' stands for the passing of time, so no activity can have that name");
    } else if (scope_.findPort(name.text) != nullptr || name.text == clockChannel) {
      scope_.error(name.range, fmt::format("'{}' is a channel, so it needs '!' or '?'", name.text));
    }
    transition.kind = Transition::Kind::Activity;
    transition.label = labelFor(name.text);
    transition.activity = nameOfMember(name.text, machine().member, program_.types);
  }

  void checkClock(checked::Scope& scope, const ast::Receive& syntax, Transition& transition) {
    transition.kind = Transition::Kind::Clock;
    if (!syntax.port.operands.empty()) {
      scope_.error(syntax.port.range, "'clock' is not an array");
    }
    if (!syntax.target) {
      return;
    }
    transition.operand = checkTarget(scope, *syntax.target);
    if (!program_.types.compatible(transition.operand->type, TypeId::RealTime)) {
      scope_.error(syntax.target->range, "the clock can be read only into a variable of type time");
    }
  }

  std::optional<checked::PortUse> classify(checked::Command command, Transition& transition) const {
    if (auto* send = std::get_if<checked::Send>(&command.form)) {
      transition.kind = Transition::Kind::Send;
      transition.operand = std::move(send->value);
      return send->port;
    }
    if (auto* receive = std::get_if<checked::Receive>(&command.form)) {
      transition.kind = Transition::Kind::Receive;
      transition.operand = std::move(receive->target);
      return receive->port;
    }
    requireSequential(command);
    transition.program = std::move(command);
    return std::nullopt;
  }

  void requireSequential(const checked::Command& program) const {
    forEachCommand(program, [&](const checked::Command& command) {
      if (std::holds_alternative<checked::Either>(command.form) ||
          std::holds_alternative<checked::Choose>(command.form)) {
        scope_.error(command.range, "a machine's command cannot hold 'either' or 'choose'",
                     "give the state a transition for each alternative");
      } else if (!std::visit(IsSequential(), command.form)) {
        scope_.error(command.range, "this cannot be part of an internal command",
                     "that holds assignments, 'if', loops and 'assert'; a communication "
                     "needs a transition of its own");
      }
    });
  }

  /// Those that have no home yet are this machine's.
  void houseVariables() const {
    std::vector<Integer>& cells = machine().initialCells;
    while (system_.homes.size() < program_.variables.size()) {
      const checked::Variable& variable =
          program_.variables[system_.homes.add({id_, cells.size()})];
      llvm::append_range(cells, variable.initial);
    }
  }

  const MachineSyntax& syntax_;
  System& system_;
  checked::Program& program_;
  checked::Scope scope_;
  MachineId id_;
  std::map<std::string, StateId> states_;
};

}  // namespace

void checkMachine(checked::Scope& outermost, const MachineSyntax& syntax, System& system) {
  const auto add = [&](checked::Scope& scope, const std::optional<Member>& member) {
    MachineChecker(scope, syntax, member, system).run();
  };
  forEachMember(outermost, syntax.family, add);
}

}  // namespace lunsen::crsm
