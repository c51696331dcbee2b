#include "lunsen/compiler/lunsen/lower/commands.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/lower/choices.h"
#include "lunsen/compiler/lunsen/lower/events.h"
#include "lunsen/compiler/lunsen/lower/thread_names.h"
#include "lunsen/compiler/lunsen/tccs/jumps.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

using PrefixKind = Prefix::Kind;

class CommandLowering : public EventLowering {
public:
  CommandLowering(Workshop& workshop, const Site& site, const Frame& frame, Activation* activation)
      : EventLowering(workshop.program, site, workshop.source, frame),
        workshop_(&workshop),
        activation_(activation) {}

  using ExprLowering::lower;

  Fragment lower(const checked::Command& command) const {
    const CommandLowering inner = at(command.range);
    return std::visit([&](const auto& form) { return inner.lower(form); }, command.form);
  }

private:
  using EventLowering::perform;
  using EventLowering::prepare;

  CommandLowering at(SourceRange statement) const {
    CommandLowering moved = *this;
    moved.site().origin.statement = statement;
    moved.site().origin.isImplicit = false;
    return moved;
  }

  CommandLowering implicit() const {
    CommandLowering quiet = *this;
    quiet.site().origin.isImplicit = true;
    return quiet;
  }

  SourceRange range() const { return site().origin.statement; }

  Fragment lower(const checked::Skip& /*skip*/) const { return tau(Done()); }
  Fragment lower(const checked::Tau& /*tau*/) const { return tau(Done()); }

  Fragment lower(const checked::Sequence& sequence) const {
    Fragment all = lower(sequence.commands.front());
    for (const checked::Command& command : llvm::drop_begin(sequence.commands)) {
      all = Before(all, lower(command));
    }
    return all;
  }

  Fragment lower(const checked::Assignment& assignment) const {
    const auto first = idAt<AgentId>(program().agents.size());
    Fragment whole = Into(lower(assignment.value),
                          [&](ExprId value) { return store(assignment.target, value); });
    // Most of its agents only join the others, which a long program cannot afford. It has one exit.
    dropPlainJumps(program(), first, std::array{&whole.entry, &whole.exits.front().hole});
    return whole;
  }

  Fragment lower(const checked::If& conditional) const {
    const auto headOf = [&](const checked::Branch& branch) {
      const bool isFirst = &branch == &conditional.branches.front();
      return isFirst ? range().through(branch.guard.range) : branch.guard.range;
    };
    const SourceRange head = headOf(conditional.branches.front());
    Fragment rest = conditional.otherwise ? lower(**conditional.otherwise)
                                          : at(head).faulty({Fault::Kind::NoTrueGuard, head});
    for (const checked::Branch& branch : llvm::reverse(conditional.branches)) {
      const CommandLowering test = at(headOf(branch));
      rest = test.Into(test.lower(branch.guard), [&](ExprId guard) {
        return test.ifThenElse(guard, lower(*branch.body), std::move(rest));
      });
    }
    return rest;
  }

  Fragment lower(const checked::While& loop) const {
    const CommandLowering test = at(range().through(loop.condition.range));
    const Fragment condition = test.lower(loop.condition);
    return test.Into(condition, [&](ExprId holds) {
      return test.ifThenElse(holds, Before(test.round(lower(*loop.body)), {condition.entry}),
                             test.implicit().tau(Done()));
    });
  }

  Fragment lower(const checked::Labelled& labelled) const {
    CommandLowering inside = *this;
    inside.site().marks = workshop_->marksWith(labelled.label, site());
    return inside.lower(*labelled.body);
  }

  Fragment lower(const checked::Either& either) const {
    return lowerChoice(either, *workshop_, site(), frame(), activation_);
  }

  Fragment lower(const checked::Choose& choose) const {
    return lowerChoice(choose, *workshop_, site(), frame(), activation_);
  }

  // Atomic blocks

  template <class Form>
  Fragment inOneStep(const Form& form) const {
    if (site().block) {
      return lowerInBlock(form);
    }
    CommandLowering inside = *this;
    inside.site().block = program().blocks.add(range());
    const Fragment block = Before(inside.lowerInBlock(form), inside.committed(Done()));
    const bool isPlain = workshop_->blockEntry == BlockEntry::Plain;
    return isPlain ? block : prefixed(inside.prefix(PrefixKind::Way), block);
  }

  Fragment lower(const checked::Atomic& atomic) const { return inOneStep(atomic); }
  Fragment lower(const checked::Assert& assertion) const { return inOneStep(assertion); }

  Fragment lowerInBlock(const checked::Atomic& atomic) const {
    Fragment body = lower(*atomic.body);
    if (!atomic.guard) {
      return body;
    }
    CommandLowering test = at(atomic.guard->range);
    test.site().origin.isAwait = true;
    return test.Into(test.lower(*atomic.guard), [&](ExprId guard) {
      return test.ifThenElse(guard, std::move(body), test.nil(Agent::Kind::Choice));
    });
  }

  Fragment lowerInBlock(const checked::Assert& assertion) const {
    return Into(lower(assertion.condition), [&](ExprId holds) {
      return require(holds,
                     {assertion.guardsBound ? Fault::Kind::PathBound : Fault::Kind::Assertion,
                      assertion.condition.range},
                     Done());
    });
  }

  // Ports

  /// The only send that can stand inside a block is the alarm of a path. Its fault must do there.
  Fragment lower(const checked::Send& send) const {
    return site().block ? Done() : communicate(send);
  }

  Fragment lower(const checked::Receive& receive) const { return communicate(receive); }

  template <class Event>
  Fragment communicate(const Event& event) const {
    return Into_l({prepare(event)}, [&](Values offer) {
      Summand summand = perform(event, offer[0], offer[1]);
      return prefixed(summand.prefix, std::move(summand.next));
    });
  }

  /// Everything is evaluated before anything is offered, so no read can decide the choice.
  Fragment lower(const checked::When& when) const {
    std::vector<Fragment> offers;
    for (const checked::Alternative& alternative : when.alternatives) {
      offers.push_back(at(headOf(alternative)).prepare(alternative));
    }
    return Into_l(offers, [&](Values values) {
      std::vector<Summand> summands;
      for (const checked::Alternative& alternative : when.alternatives) {
        const Values offer = values.subspan(3 * summands.size(), 3);
        Summand summand = at(headOf(alternative)).perform(*alternative.event, offer[1], offer[2]);
        summand.guard = offer[0];
        summand.next = Before(summand.next, lower(*alternative.body));
        summands.push_back(std::move(summand));
      }
      return sum(std::move(summands));
    });
  }

  static SourceRange headOf(const checked::Alternative& alternative) {
    const SourceRange event = alternative.event->range;
    return alternative.guard ? alternative.guard->range.through(event) : event;
  }

  /// Gives the guard, the index and the value. Under a false guard the last two are not evaluated.
  Fragment prepare(const checked::Alternative& alternative) const {
    const Fragment guard = alternative.guard ? lower(*alternative.guard) : Result(ExprId::True);
    return Into(guard, [&](ExprId holds) {
      const auto [event, types] = prepareEvent(*alternative.event);
      if (holds == ExprId::True) {
        return Into_l({event}, [&](Values values) {
          return Result({holds, values[0], values[1]});
        });
      }
      const std::array held{exprs().addVariable("index", types[0]),
                            exprs().addVariable("value", types[1])};
      const auto keep = [&](ExprId index, ExprId value) {
        return withBindings({{held[0], index}, {held[1], value}}, Done());
      };
      const Fragment either = ifThenElse(
          holds, Into_l({event}, [&](Values values) { return keep(values[0], values[1]); }),
          keep(firstOf(types[0]), firstOf(types[1])));
      return Before(either, Result({holds, exprs().variable(held[0]), exprs().variable(held[1])}));
    });
  }

  /// With the types of the index and the value.
  std::pair<Fragment, std::array<TypeId, 2>> prepareEvent(const checked::Command& event) const {
    const auto portOf = [&](const checked::PortUse& use) {
      return program().ports[frame().portOf(use.port).port];
    };
    if (const auto* send = std::get_if<checked::Send>(&event.form)) {
      return {prepare(*send), {portOf(send->port).index, portOf(send->port).type}};
    }
    if (const auto* receive = std::get_if<checked::Receive>(&event.form)) {
      return {prepare(*receive), {portOf(receive->port).index, TypeId::Unit}};
    }
    return {Result({ExprId::Unit, ExprId::Unit}), {TypeId::Unit, TypeId::Unit}};
  }

  Summand perform(const checked::Command& event, ExprId index, ExprId value) const {
    if (const auto* send = std::get_if<checked::Send>(&event.form)) {
      return perform(*send, index, value);
    }
    if (const auto* receive = std::get_if<checked::Receive>(&event.form)) {
      return perform(*receive, index, value);
    }
    return {.prefix = prefix(site().block ? PrefixKind::Way : PrefixKind::Decide), .next = Done()};
  }

  ExprId firstOf(TypeId type) const { return exprs().constant(type, exprs().types()[type].low); }

  // Threads and counted loops

  Fragment lower(const checked::Parallel& parallel) const {
    const std::uint32_t fork = ++workshop_->forks;
    std::vector<Fragment> branches;
    for (const checked::Command& branch : parallel.branches) {
      branches.push_back(lowerThread(branch, fork, fmt::format("branch {}", branches.size() + 1)));
    }
    return Par(branches);
  }

  Fragment lowerThread(const checked::Command& body, std::uint32_t fork,
                       std::string fallbackName) const {
    std::string name =
        nameAfterCall(body, source(), frame(), exprs()).value_or(std::move(fallbackName));
    if (site().thread != ThreadId::Main) {
      name = program().threads[site().thread].name + "/" + name;
    }
    CommandLowering child = *this;
    child.site().thread = newThread(workshop_->threadNames.claim(name), fork);
    child.site().marks = MarksId::None;
    // Threads are started one by one, an order that labels must not give away.
    return child.implicit().tau(child.lower(body));
  }

  Fragment lower(const checked::For& loop) const {
    return loop.parallel ? lowerParfor(loop) : lowerFor(loop);
  }

  CommandLowering withCounter(const checked::For& loop, Frame& inner, ExprId value) const {
    inner = {.parent = &frame(), .counters = {{loop.counter, value}}};
    CommandLowering inside = *this;
    inside.enter(inner);
    return inside;
  }

  Fragment lowerParfor(const checked::For& loop) const {
    const checked::Variable& counter = source().variables[loop.counter];
    const Type& type = source().types[counter.type];
    const std::uint32_t fork = ++workshop_->forks;
    std::vector<Fragment> branches;
    for (Wide next = type.low; next <= type.high; ++next) {
      const auto value = static_cast<Integer>(next);
      Frame inner;
      const CommandLowering inside =
          withCounter(loop, inner, exprs().constant(counter.type, value));
      branches.push_back(inside.lowerThread(
          *loop.body, fork,
          fmt::format("{}={}", counter.name.text, source().types.show(counter.type, value))));
    }
    return Par(branches);
  }

  Fragment lowerFor(const checked::For& loop) const {
    const checked::Variable& counter = source().variables[loop.counter];
    const VarId variable = exprs().addVariable(counter.name.text, counter.type, true);
    const ExprId value = exprs().variable(variable);
    const ExprId last = exprs().constant(counter.type, source().types[counter.type].high);

    Frame inner;
    const Fragment body = withCounter(loop, inner, value).lower(*loop.body);
    Fragment again = withBindings({{variable, exprs().unary(Operator::Succ, value)}}, {body.entry});
    Fragment test =
        ifThenElse(exprs().binary(Operator::NotEqual, value, last), std::move(again), Done());
    return withBindings({{variable, firstOf(counter.type)}}, Before(body, std::move(test)));
  }

  // Calls

  Fragment lower(const checked::Call& call) const {
    const checked::Procedure& callee = source().procedures[call.procedure];
    std::vector<Fragment> arguments;
    std::vector<PortId> ports;
    for (const auto& [argument, parameter] : llvm::zip(call.arguments, callee.parameters)) {
      arguments.push_back(lowerArgument(argument, parameter));
      if (const auto* use = std::get_if<checked::PortUse>(&argument)) {
        ports.push_back(frame().portOf(use->port).port);
      }
    }
    const bool isTailCall = activation_ != nullptr && activation_->group == callee.group;
    Activation& activation =
        isTailCall ? *activation_ : workshop_->procedures.activate(callee, site());
    const Instance& instance =
        workshop_->procedures.instantiate(activation, call.procedure, frame(), ports);

    return Into_l(arguments, [&](Values values) {
      CommandLowering caller = *this;
      caller.site().origin.isCall = true;
      const Fragment run = withBindings(bindArguments(instance, values), {instance.entry});
      if (isTailCall) {
        // It returns for its caller, so this exit is never reached.
        return Before(caller.tau(round(leaveLabels(run))), Done());
      }
      return Into_l({{caller.tau(run).entry, {activation.exit}}},
                    [&](Values results) { return copyBack(call, results); });
    });
  }

  /// A state between the labels of a recursive caller and those of its callee. Setting up the
  /// callee's variables would give one, but it may have none.
  Fragment leaveLabels(Fragment callee) const {
    if (site().marks == activation_->site.marks) {
      return callee;
    }
    CommandLowering outside = implicit();
    outside.site().marks = activation_->site.marks;
    return outside.tau(std::move(callee));
  }

  Fragment lowerArgument(const checked::Argument& argument,
                         const checked::Parameter& parameter) const {
    if (const auto* use = std::get_if<checked::PortUse>(&argument)) {
      return lowerIndex(*use);
    }
    return parameter.isCopiedIn() ? lowerAs(std::get<checked::Expr>(argument),
                                            source().variables[parameter.variable].type)
                                  : Result(ExprId::Unit);
  }

  static std::vector<Binding> bindArguments(const Instance& instance, Values values) {
    std::vector<Binding> bindings;
    for (const auto& [argument, value] : llvm::zip(instance.arguments, values)) {
      if (argument) {
        bindings.push_back({*argument, value});
      }
    }
    return bindings;
  }

  Fragment copyBack(const checked::Call& call, Values results) const {
    Fragment all = Done();
    auto result = results.begin();
    for (const auto& [argument, parameter] :
         llvm::zip(call.arguments, source().procedures[call.procedure].parameters)) {
      if (parameter.isCopiedOut()) {
        all = Before(all, store(std::get<checked::Expr>(argument), *result++));
      }
    }
    return all;
  }

  Workshop* workshop_;
  Activation* activation_;
};

}  // namespace

MarksId Workshop::marksWith(checked::LabelId label, const Site& site) {
  if (site.block || !observedLabels.contains(label)) {
    return site.marks;
  }
  Marks marks = program.marks[site.marks];
  marks.push_back(indexOf(label));
  sortUnique(marks);
  return program.marks.intern(marks);
}

Fragment lowerCommand(const checked::Command& command, Workshop& workshop, const Site& site,
                      const Frame& frame, Activation* activation) {
  return CommandLowering(workshop, site, frame, activation).lower(command);
}

}  // namespace lunsen::tccs
