#include "lunsen/compiler/lunsen/lower/choices.h"

#include <utility>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/openings.h"
#include "lunsen/compiler/lunsen/lower/events.h"
#include "lunsen/compiler/lunsen/lower/labels.h"

namespace lunsen::tccs {
namespace {

using checked::OneOf;

/// A sum in the making. Its summands have no exits: those go to whoever adds the summand.
struct Menu {
  /// Of the thread while it waits.
  MarksId marks = MarksId::None;
  /// The number of the choice, if it has an `else` that can be taken.
  std::optional<std::uint32_t> choice;
  std::vector<Summand> summands;
  /// What the communications read beforehand.
  std::vector<Fragment> preparations;

  Fragment add(Prefix prefix, Fragment next) {
    summands.push_back({.prefix = prefix, .next = {next.entry}});
    return next;
  }
};

/// Each `offer` adds the first steps of a command to a menu, and returns the command's exits.
class ChoiceLowering : public EventLowering {
public:
  ChoiceLowering(Workshop& workshop, const Site& site, const Frame& frame, Activation* activation)
      : EventLowering(workshop.program, site, workshop.source, frame),
        workshop_(&workshop),
        activation_(activation) {}

  Fragment sumOf(const checked::Either& either) const {
    const checked::Opening opening = openingOf(either);
    return withIndicesOf(opening.labels, *workshop_, site(), frame(), [&](const Frame& settled) {
      ChoiceLowering inside = *this;
      inside.enter(settled);
      return inside.sumOf(either, opening);
    });
  }

  Fragment sumOf(const checked::Choose& choose) const {
    Menu menu = newMenu(choose.otherwise.has_value());
    Fragment all = awake().offerValues(choose, menu);
    return at(choose.head).close(menu, awake().withElse(std::move(all), choose.otherwise, menu));
  }

private:
  Fragment sumOf(const checked::Either& either, const checked::Opening& opening) const {
    ChoiceLowering waiting = at(either.options.front().word);
    for (const checked::Labelled* label : opening.labels) {
      waiting.site().marks = marksWith(*label, *workshop_, waiting.site(), frame());
    }
    waiting.site().isIdle = site().isIdle || opening.isIdle;
    Menu menu = waiting.newMenu(either.otherwise && !opening.isAlwaysOnOffer);
    Fragment all = awake().offerOptions(either, menu);
    return waiting.close(menu, awake().withElse(std::move(all), either.otherwise, menu));
  }

  ChoiceLowering at(SourceRange statement) const {
    ChoiceLowering moved = *this;
    moved.moveTo(statement);
    return moved;
  }

  ChoiceLowering awake() const {
    ChoiceLowering later = *this;
    later.wake();
    return later;
  }

  Fragment lowerPlainly(const checked::Command& command) const {
    return lowerCommand(command, *workshop_, site(), frame(), activation_);
  }

  Menu newMenu(bool hasElse) const {
    return {site().marks, hasElse ? std::optional(workshop_->choicesWithElse++) : std::nullopt};
  }

  Fragment close(Menu& menu, Fragment alternatives) const {
    const Fragment whole =
        Into_l(menu.preparations, [&](Values /*none*/) { return sum(std::move(menu.summands)); });
    return {whole.entry, std::move(alternatives.exits)};
  }

  // First steps that are atomic

  ChoiceLowering firstStep(SourceRange statement, OpenChoice choice) const {
    ChoiceLowering inside = at(statement);
    inside.beginFirstStep(choice);
    return inside;
  }

  /// A `Way` or a `Decide` has for its origin the word before its alternative.
  Prefix wayInto(const ChoiceLowering& step) const {
    return step.at(site().origin.statement).prefix(Prefix::Kind::Way);
  }

  Fragment withElse(Fragment all, const std::optional<checked::Option>& otherwise,
                    Menu& menu) const {
    if (menu.choice) {
      const ChoiceLowering step = firstStep(otherwise->word, std::nullopt);
      Prefix prefix = step.prefix(Prefix::Kind::Otherwise);
      prefix.subject = *menu.choice;
      const Fragment rest = decided(step, std::nullopt, lowerPlainly(*otherwise->body));
      llvm::append_range(all.exits, menu.add(prefix, rest).exits);
    }
    return all;
  }

  Fragment offerValues(const checked::Choose& choose, Menu& menu) const {
    Frame inner{.parent = &frame()};
    ChoiceLowering scope = *this;
    scope.enter(inner);
    const ChoiceLowering step = scope.firstStep(choose.head, menu.choice);
    Fragment picks = step.Done();
    for (const checked::Binder& binder : choose.binders) {
      picks = Before(picks, step.pick(binder, inner));
    }
    Fragment rest = decided(step, menu.choice, scope.lowerPlainly(*choose.body));
    if (choose.condition) {
      rest = step.Into(step.lower(*choose.condition), [&](ExprId fits) {
        return step.ifThenElse(fits, std::move(rest), step.nil(Agent::Kind::Choice));
      });
    }
    return menu.add(step.prefix(Prefix::Kind::Way), Before(picks, std::move(rest)));
  }

  /// Gives the variable its value in `inner`.
  Fragment pick(const checked::Binder& binder, Frame& inner) const {
    const checked::Variable& variable = source().variables[binder.variable];
    return Into_l({binder.set ? lower(*binder.set) : Done()}, [&](Values set) {
      Prefix choice = prefix(Prefix::Kind::Pick);
      choice.input = exprs().addVariable(variable.name.text, variable.type, true);
      program().provenances.noteCode(*choice.input, {.variable = indexOf(binder.variable)},
                                     exprs());
      const ExprId code = exprs().variable(*choice.input);
      inner.values[binder.variable] = terms().decode(variable.type, code);
      if (!binder.set) {
        return prefixed(choice, Done());
      }
      const ExprId isMember = terms().isMember(set, terms().rankOfCode(variable.type, code));
      return prefixed(choice, ifThenElse(isMember, Done(), nil(Agent::Kind::Choice)));
    });
  }

  // Alternatives

  Fragment offerOptions(const checked::Either& either, Menu& menu) const {
    Fragment all;
    for (const checked::Option& option : either.options) {
      llvm::append_range(all.exits, at(option.word).offer(*option.body, menu).exits);
    }
    return all;
  }

  Fragment offer(const checked::Command& command, Menu& menu) const {
    return std::visit([&](const auto& form) { return offer(command, form, menu); }, command.form);
  }

  Fragment offer(const checked::Command& /*command*/, const checked::Sequence& sequence,
                 Menu& menu) const {
    Fragment all = offer(sequence.commands.front(), menu);
    for (const checked::Command& next : llvm::drop_begin(sequence.commands)) {
      all = Before(all, lowerPlainly(next));
    }
    return all;
  }

  /// Only a label around a step of the alternative's own has been settled.
  Fragment offer(const checked::Command& command, const checked::Labelled& labelled,
                 Menu& menu) const {
    if (frame().find(&Frame::indexMarks, &labelled) == nullptr) {
      return offerSilently(command, menu);
    }
    ChoiceLowering inside = *this;
    inside.site().marks = marksWith(labelled, *workshop_, site(), frame());
    return inside.offer(*labelled.body, menu);
  }

  Fragment offer(const checked::Command& command, const checked::Idle& idle, Menu& menu) const {
    return hasOwnFirstStep(command) ? offer(*idle.body, menu) : offerSilently(command, menu);
  }

  Fragment offer(const checked::Command& command, const checked::Atomic& /*atomic*/,
                 Menu& menu) const {
    const ChoiceLowering step = firstStep(command.range, menu.choice);
    return menu.add(wayInto(step),
                    Before(step.lowerPlainly(command), decided(step, menu.choice, Done())));
  }

  Fragment offer(const checked::Command& /*command*/, const checked::Choose& choose,
                 Menu& menu) const {
    return choose.otherwise ? offerWhole(sumOf(choose), menu) : offerValues(choose, menu);
  }

  Fragment offer(const checked::Command& /*command*/, const checked::Either& either,
                 Menu& menu) const {
    const bool takesElse = either.otherwise && !openingOf(either).isAlwaysOnOffer;
    if (!takesElse) {
      return offerOptions(either, menu);
    }
    Menu inner = newMenu(true);
    inner.marks = menu.marks;
    Fragment all = withElse(offerOptions(either, inner), either.otherwise, inner);
    // Its communications are prepared with the others, before any step decides.
    llvm::append_range(menu.preparations, std::exchange(inner.preparations, {}));
    return offerWhole(at(either.options.front().word).close(inner, std::move(all)), menu);
  }

  /// A sum that ends in an `else` stays apart, since that speaks of its own alternatives only.
  Fragment offerWhole(Fragment inner, Menu& menu) const {
    Prefix way = prefix(Prefix::Kind::Way);
    way.block = program().agents[inner.entry].arms.back().prefix->block;
    return menu.add(way, std::move(inner));
  }

  Fragment offer(const checked::Command& command,
                 const OneOf<checked::Send, checked::Receive> auto& event, Menu& menu) const {
    const ChoiceLowering here = at(command.range);
    ChoiceLowering waiting = here;
    waiting.site().marks = menu.marks;
    Summand summand;
    menu.preparations.push_back(waiting.Into_l({waiting.prepare(event)}, [&](Values prepared) {
      summand = here.perform(event, prepared, menu.choice);
      return waiting.Done();
    }));
    return menu.add(summand.prefix, std::move(summand.next));
  }

  Fragment offer(
      const checked::Command& command,
      const OneOf<checked::Skip, checked::Tau, checked::Parallel, checked::Assignment,
                  checked::Call, checked::If, checked::When, checked::While, checked::Repeat,
                  checked::For, checked::Jump, checked::Returnable, checked::Assert> auto& /*form*/,
      Menu& menu) const {
    return offerSilently(command, menu);
  }

  Fragment offerSilently(const checked::Command& command, Menu& menu) const {
    return menu.add(prefix(site().block ? Prefix::Kind::Way : Prefix::Kind::Decide),
                    lowerPlainly(command));
  }

  Workshop* workshop_;
  Activation* activation_;
};

}  // namespace

Fragment lowerChoice(const checked::Either& either, Workshop& workshop, const Site& site,
                     const Frame& frame, Activation* activation) {
  return ChoiceLowering(workshop, site, frame, activation).sumOf(either);
}

Fragment lowerChoice(const checked::Choose& choose, Workshop& workshop, const Site& site,
                     const Frame& frame, Activation* activation) {
  return ChoiceLowering(workshop, site, frame, activation).sumOf(choose);
}

}  // namespace lunsen::tccs
