#include "lunsen/compiler/lunsen/lower/choices.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/openings.h"
#include "lunsen/compiler/lunsen/lower/events.h"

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
  /// What the communications read beforehand, and which summand each is for.
  std::vector<Fragment> preparations;
  std::vector<std::size_t> prepared;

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
    ChoiceLowering waiting = at(either.options.front().word);
    for (const checked::LabelId label : opening.labels) {
      waiting.site().marks = workshop_->marksWith(label, waiting.site());
    }
    Menu menu = waiting.newMenu(either.otherwise && !opening.isAlwaysOnOffer);
    Fragment all = offerOptions(either, menu);
    return waiting.close(menu, withElse(std::move(all), either.otherwise, menu));
  }

  Fragment sumOf(const checked::Choose& choose) const {
    Menu menu = newMenu(choose.otherwise.has_value());
    Fragment all = offerValues(choose, menu);
    return at(choose.head).close(menu, withElse(std::move(all), choose.otherwise, menu));
  }

private:
  ChoiceLowering at(SourceRange statement) const {
    ChoiceLowering moved = *this;
    moved.site().origin = {statement, site().origin.routine};
    return moved;
  }

  Fragment lowerPlainly(const checked::Command& command) const {
    return lowerCommand(command, *workshop_, site(), frame(), activation_);
  }

  Menu newMenu(bool hasElse) const {
    return {site().marks, hasElse ? std::optional(workshop_->choicesWithElse++) : std::nullopt};
  }

  Fragment close(Menu& menu, Fragment alternatives) const {
    const Fragment whole = Into_l(menu.preparations, [&](Values values) {
      for (std::size_t event = 0; event < menu.prepared.size(); ++event) {
        Prefix& prefix = menu.summands[menu.prepared[event]].prefix;
        prefix.index = values[2 * event];
        prefix.value = values[2 * event + 1];
      }
      return sum(std::move(menu.summands));
    });
    return {whole.entry, std::move(alternatives.exits)};
  }

  // First steps that are atomic

  /// Where the first step of an alternative is built: in a block of its own, unless it is in one.
  ChoiceLowering firstStep(SourceRange statement, std::optional<std::uint32_t> choice) const {
    ChoiceLowering inside = at(statement);
    if (!site().block) {
      inside.site().block = program().blocks.add(statement);
    }
    if (choice) {
      inside.site().openChoices.push_back(*choice);
    }
    return inside;
  }

  /// Ends a step that `firstStep` began.
  Fragment decided(const ChoiceLowering& step, std::optional<std::uint32_t> choice,
                   Fragment next) const {
    Fragment rest = site().block ? std::move(next) : step.committed(std::move(next));
    return choice ? step.offered(*choice, std::move(rest)) : std::move(rest);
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
    std::vector<Prefix> picks;
    for (const checked::VariableId id : choose.variables) {
      const checked::Variable& variable = source().variables[id];
      picks.push_back(step.prefix(Prefix::Kind::Pick));
      picks.back().input = exprs().addVariable(variable.name.text, variable.type, true);
      inner.counters[id] = exprs().variable(*picks.back().input);
    }
    Fragment rest = decided(step, menu.choice, scope.lowerPlainly(*choose.body));
    if (choose.condition) {
      rest = step.Into(step.lower(*choose.condition), [&](ExprId fits) {
        return step.ifThenElse(fits, std::move(rest), step.nil(Agent::Kind::Choice));
      });
    }
    for (const Prefix& pick : llvm::reverse(picks)) {
      rest = step.prefixed(pick, std::move(rest));
    }
    return menu.add(step.prefix(Prefix::Kind::Way), std::move(rest));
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

  Fragment offer(const checked::Command& /*command*/, const checked::Labelled& labelled,
                 Menu& menu) const {
    ChoiceLowering inside = *this;
    inside.site().marks = workshop_->marksWith(labelled.label, site());
    return inside.offer(*labelled.body, menu);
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
    return takesElse ? offerWhole(sumOf(either), menu) : offerOptions(either, menu);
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
    menu.preparations.push_back(waiting.prepare(event));
    menu.prepared.push_back(menu.summands.size());
    Summand summand = here.perform(event, ExprId::Unit, ExprId::Unit);
    return menu.add(summand.prefix, std::move(summand.next));
  }

  Fragment offer(const checked::Command& command,
                 const OneOf<checked::Skip, checked::Tau, checked::Parallel, checked::Assignment,
                             checked::Call, checked::If, checked::When, checked::While,
                             checked::For, checked::Assert> auto& /*form*/,
                 Menu& menu) const {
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
