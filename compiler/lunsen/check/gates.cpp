#include "lunsen/compiler/lunsen/check/gates.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/callers.h"
#include "lunsen/compiler/path/gate.h"
#include "lunsen/runtime/support/sorted.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::checked {
namespace {

/// A gate, with the variable that holds its state.
struct GateInUse {
  const path::Path* path;
  path::Gate gate;
  VariableId variable;
  TypeId type;

  Expr state() const {
    return {.kind = Expr::Kind::Variable, .type = type, .range = path->range, .variable = variable};
  }
  Expr constant(std::uint32_t number) const {
    return {Expr::Kind::Constant, type, path->range, number};
  }
  Expr truth(bool value) const {
    return {Expr::Kind::Constant, TypeId::Boolean, path->range, value ? 1 : 0};
  }

  Expr isIn(std::uint32_t number) const {
    return {.kind = Expr::Kind::Operation,
            .type = TypeId::Boolean,
            .range = path->range,
            .op = Operator::Equal,
            .operands = {state(), constant(number)}};
  }

  Expr hasMoveAmong(const path::Gate::Moves& moves) const {
    Expr cases{Expr::Kind::Conditional, TypeId::Boolean, path->range};
    for (const auto& [from, to] : moves) {
      cases.operands.insert(cases.operands.end(), {isIn(from), truth(true)});
    }
    cases.operands.push_back(truth(false));
    return cases;
  }

  Command take(const path::Gate::Moves& moves, SourceRange range) const {
    Expr cases{Expr::Kind::Conditional, type, path->range};
    for (const auto& [from, to] : moves) {
      cases.operands.insert(cases.operands.end(), {isIn(from), constant(to)});
    }
    cases.operands.push_back(state());
    return {range, Assignment{state(), std::move(cases)}};
  }
};

Expr both(Expr left, Expr right) {
  const SourceRange range = left.range.through(right.range);
  return {.kind = Expr::Kind::Operation,
          .type = TypeId::Boolean,
          .range = range,
          .op = Operator::And,
          .operands = {std::move(left), std::move(right)}};
}

class GateAdder {
public:
  GateAdder(Program& program, unsigned copiesOfThread)
      : program_(program), copiesOfThread_(copiesOfThread) {}

  void add(const DeclaredPaths& declared) {
    constexpr std::size_t mostPaths = 200;
    std::vector<GateInUse> gates;
    for (const path::Path& path : declared.expression.paths) {
      if (gates.size() == mostPaths) {
        failAt(path.range,
               "a procedure or a program may declare at most " + counted(mostPaths, "path"));
      }
      gates.push_back(declare(path, declared, fmt::format("path{}", gates.size() + 1)));
    }
    for (const path::Procedure procedure : declared.procedures.ids()) {
      guard(program_.procedures[declared.procedures[procedure]], procedure, gates);
    }
  }

private:
  GateInUse declare(const path::Path& path, const DeclaredPaths& declared,
                    const std::string& name) {
    path::Gate gate = gateOf(
        path, [&](const path::Pattern& braces, const std::vector<const path::Pattern*>& word) {
          return boundOf(braces, word, declared);
        });
    const TypeId type = program_.types.enumeration(name, gate.states, false);
    const VariableId variable = program_.variables.add(
        {.name = {name, path.range}, .type = type, .initial = {0}, .isMentioned = true});
    program_.procedures[declared.owner].variables.push_back(variable);
    return {&path, std::move(gate), variable, type};
  }

  /// A copy of one name is a thread in that call. A longer one can stay open with no thread in it.
  path::Bound boundOf(const path::Pattern& braces, const std::vector<const path::Pattern*>& word,
                      const DeclaredPaths& declared) {
    std::set<ProcedureId> procedures;
    for (const path::Pattern* name : word) {
      procedures.insert(declared.procedures[name->procedure]);
    }
    const auto threads = std::max(
        static_cast<Integer>(mostThreadsIn(procedures, declared.owner, program_)), Integer{1});
    const Integer stated = braces.bound
                               ? std::min<Integer>(declared.bounds.at(braces.bound->begin), 1 << 20)
                               : threads * copiesOfThread_;
    const bool isCertain = word.size() == 1 && threads <= stated;
    program_.hasGuessedBound |= !isCertain && !braces.bound;
    return {static_cast<std::uint32_t>(isCertain ? threads : stated), isCertain,
            static_cast<std::uint32_t>(threads)};
  }

  void guard(Procedure& procedure, path::Procedure name, std::vector<GateInUse>& gates) {
    const SourceRange opening = procedure.name.range;
    std::optional<Expr> isAllowed;
    Sequence admit;
    Sequence alarms;
    Sequence leave;
    for (GateInUse& use : gates) {
      if (!sortedContains(use.path->procedures, name)) {
        continue;
      }
      const path::Gate::Moves& admits = use.gate.admits[name];
      isAllowed = isAllowed ? both(std::move(*isAllowed), use.hasMoveAmong(admits))
                            : use.hasMoveAmong(admits);
      admit.commands.push_back(use.take(admits, opening));
      leave.commands.push_back(use.take(use.gate.returns[name], procedure.closing));
      if (llvm::is_contained(llvm::make_second_range(admits), use.gate.overflow)) {
        alarms.commands.push_back(alarmFor(use));
      }
    }
    Sequence all{{{opening, Atomic{std::move(isAllowed), Command{opening, std::move(admit)}}}}};
    llvm::append_range(all.commands, alarms.commands);
    all.commands.push_back(std::move(procedure.body));
    all.commands.push_back(
        {procedure.closing, Atomic{std::nullopt, Command{procedure.closing, std::move(leave)}}});
    procedure.body = {opening.through(procedure.closing), std::move(all)};
  }

  /// The action shows where a fault would not: in a quotient, a comparison and the export.
  Command alarmFor(const GateInUse& use) {
    const SourceRange range = use.path->range;
    const Command fault{range, Assert{use.truth(false), true}};
    const Command alarm{range, Sequence{{{range, Send{{alarmPort(range)}}}, fault}}};
    return {range, If{{{use.isIn(*use.gate.overflow), alarm}}, Command{range, Skip{}}}};
  }

  PortId alarmPort(SourceRange range) {
    std::optional<PortId>& alarm = program_.pathAlarm;
    if (!alarm) {
      UniqueNames names;
      for (const Port& port : program_.ports) {
        names.reserve(port.name.text);
      }
      alarm = program_.ports.add({.name = {names.claim("bound_passed"), range}, .visible = true});
      program_.procedures[ProcedureId::Main].ports.push_back(*alarm);
    }
    return *alarm;
  }

  Program& program_;
  unsigned copiesOfThread_;
};

}  // namespace

void addGates(Context& context) {
  GateAdder adder(context.program, context.options.copiesOfThread);
  for (const DeclaredPaths& declared : context.paths) {
    adder.add(declared);
  }
}

}  // namespace lunsen::checked
