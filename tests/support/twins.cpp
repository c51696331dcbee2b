#include "lunsen/tests/support/twins.h"

#include <functional>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tests {
namespace {

using Kind = Formula::Kind;

/// The states with a step, under a label that `admits`, into `goal`.
template <class Admits>
States before(const Lts& lts, const States& goal, Admits admits) {
  States result(lts.stateCount());
  for (State state = 0; state < lts.stateCount(); ++state) {
    result[state] = llvm::any_of(
        lts.edges(state), [&](Edge edge) { return admits(edge.label) && goal[edge.target]; });
  }
  return result;
}

States before(const Lts& lts, const States& goal, Label label) {
  return before(lts, goal, [&](Label other) { return other == label; });
}

States either(States left, const States& right) {
  std::transform(left.begin(), left.end(), right.begin(), left.begin(), std::logical_or());
  return left;
}

States complement(States states) {
  states.flip();
  return states;
}

States both(const States& left, const States& right) {
  return complement(either(complement(left), complement(right)));
}

States fixpoint(States states, const std::function<States(const States&)>& step) {
  for (States next = step(states); next != states; next = step(states)) {
    states = next;
  }
  return states;
}

States silentlyBefore(const Lts& lts, const States& goal) {
  return fixpoint(
      goal, [&](const States& found) { return either(found, before(lts, found, Label::Tau)); });
}

/// The states that can answer the step of `mover` along `edge`.
States answering(const Lts& lts, const Related& related, State mover, Edge edge,
                 Equivalence equivalence) {
  const States& goal = related[edge.target];
  const bool silent = edge.label == Label::Tau;
  if (equivalence == Equivalence::Strong) {
    return before(lts, goal, edge.label);
  }
  if (equivalence == Equivalence::Weak) {
    const States settled = silentlyBefore(lts, goal);
    return silent ? settled : silentlyBefore(lts, before(lts, settled, edge.label));
  }
  const States stepping = silentlyBefore(lts, both(related[mover], before(lts, goal, edge.label)));
  return silent ? either(goal, stepping) : stepping;
}

/// Divergence is preserved if it is a visible loop on each state of a silent cycle.
Lts withDivergenceShown(const Lts& lts) {
  Lts shown;
  shown.labels = lts.labels;
  const Label diverges = shown.labels.visible("diverges");
  for (State state = 0; state < lts.stateCount(); ++state) {
    States itself(lts.stateCount());
    itself[state] = true;
    if (before(lts, silentlyBefore(lts, itself), Label::Tau)[state]) {
      shown.addEdge(diverges, state);
    }
    for (const Edge edge : lts.edges(state)) {
      shown.addEdge(edge.label, edge.target);
    }
    shown.endState();
  }
  return shown;
}

class Meaning {
public:
  Meaning(const Lts& lts, const Valuation& valuation) : lts_(lts), valuation_(valuation) {}

  States of(const Formula& formula) {
    States result(lts_.stateCount(), formula.kind == Kind::And || formula.kind == Kind::Greatest);
    switch (formula.kind) {
      case Kind::Not:
        return complement(of(formula.operands[0]));
      case Kind::Diamond:
        return possibly(formula, of(formula.operands[0]));
      case Kind::Box:
        return complement(possibly(formula, complement(of(formula.operands[0]))));
      case Kind::Variable:
        return variables_.at(formula.variable);
      case Kind::Predicate:
        return valuation_.at(formula.proposition);
      case Kind::Least:
      case Kind::Greatest:
        return fixpoint(result, [&](const States& guess) {
          variables_[formula.variable] = guess;
          return of(formula.operands[0]);
        });
      case Kind::And:
      case Kind::Or:
        break;
    }
    for (const Formula& operand : formula.operands) {
      result = formula.kind == Kind::And ? both(result, of(operand)) : either(result, of(operand));
    }
    return result;
  }

private:
  States possibly(const Formula& modality, const States& goal) const {
    const ActionSet& actions = modality.actions;
    const auto isVisibleIn = [&](Label label) {
      return label != Label::Tau && actions.contains(lts_.labels[label]);
    };
    const auto loosely = [&](const States& states) {
      return modality.weak ? silentlyBefore(lts_, states) : states;
    };
    States visibly = loosely(before(lts_, loosely(goal), isVisibleIn));
    if (!actions.containsSilent()) {
      return visibly;
    }
    return either(visibly, modality.weak ? loosely(goal) : before(lts_, goal, Label::Tau));
  }

  const Lts& lts_;
  const Valuation& valuation_;
  std::map<std::uint32_t, States> variables_;
};

struct FormulaMaker {
  Dice& dice;
  const std::vector<std::string>& actions;
  unsigned propositions;
  bool weakOnly;
  std::uint32_t variables = 0;

  /// `usable` are the variables under as many negations as this place, and `opposite` the others.
  Formula make(int depth, std::vector<std::uint32_t> usable,
               const std::vector<std::uint32_t>& opposite) {
    if (depth == 0) {
      return leaf(usable);
    }
    Formula formula{
        dice.pick<Kind>({Kind::And, Kind::Or, Kind::And, Kind::Or, Kind::Not, Kind::Box,
                         Kind::Diamond, Kind::Box, Kind::Diamond, Kind::Least, Kind::Greatest})};
    if (formula.kind == Kind::Not) {
      formula.operands = {make(depth - 1, opposite, usable)};
      return formula;
    }
    if (formula.isFixpoint()) {
      formula.variable = variables++;
      usable.push_back(formula.variable);
    } else if (formula.isModality()) {
      formula.weak = weakOnly || dice.oneIn(3);
      formula.actions = {{dice.pick(actions)}, dice.oneIn(3), dice.oneIn(3)};
    } else {
      formula.operands.push_back(make(static_cast<int>(dice.below(depth)), usable, opposite));
    }
    formula.operands.push_back(make(depth - 1, usable, opposite));
    return formula;
  }

  Formula leaf(const std::vector<std::uint32_t>& usable) {
    if (!usable.empty() && !dice.oneIn(4)) {
      return {.kind = Kind::Variable, .variable = dice.pick(usable)};
    }
    if (propositions > 0 && dice.oneIn(2)) {
      return {.kind = Kind::Predicate, .proposition = idAt<Proposition>(dice.below(propositions))};
    }
    return {dice.oneIn(2) ? Kind::And : Kind::Or};
  }
};

}  // namespace

Related naiveBisimilarity(const Lts& lts, Equivalence equivalence) {
  if (equivalence == Equivalence::DivergenceBranching) {
    return naiveBisimilarity(withDivergenceShown(lts), Equivalence::Branching);
  }
  Related related(lts.stateCount(), States(lts.stateCount(), true));
  for (Related previous; previous != related;) {
    previous = related;
    for (State mover = 0; mover < lts.stateCount(); ++mover) {
      for (const Edge edge : lts.edges(mover)) {
        related[mover] = both(related[mover], answering(lts, previous, mover, edge, equivalence));
      }
    }
    for (State left = 0; left < lts.stateCount(); ++left) {
      for (State right = 0; right < lts.stateCount(); ++right) {
        related[left][right] = related[left][right] && related[right][left];
      }
    }
  }
  return related;
}

States naiveMeaning(const Formula& formula, const Lts& lts, const Valuation& valuation) {
  return Meaning(lts, valuation).of(formula);
}

Labels twoLabels() {
  Labels labels;
  labels.visible("a");
  labels.visible("b");
  return labels;
}

Lts randomLts(Dice& dice, State mostStates) {
  const State states = 1 + dice.below(mostStates);
  std::vector<Transition> transitions(dice.below(std::size_t{states} * 3));
  for (Transition& transition : transitions) {
    transition = {dice.below(states), idAt<Label>(dice.below(3)), dice.below(states)};
  }
  return Lts::fromTransitions(twoLabels(), states, transitions);
}

Formula randomFormula(Dice& dice, const std::vector<std::string>& actions, unsigned propositions,
                      bool weakOnly) {
  FormulaMaker maker{dice, actions, propositions, weakOnly};
  // Fixpoints at the top, which the rest can then make alternate.
  std::vector<std::uint32_t> outer(dice.below(4));
  std::ranges::generate(outer, [&] { return maker.variables++; });
  Formula formula = maker.make(4, outer, {});
  for (const std::uint32_t variable : outer) {
    formula = {.kind = dice.oneIn(2) ? Kind::Least : Kind::Greatest,
               .operands = {formula},
               .variable = variable};
  }
  return formula;
}

ltl::Formula randomLinearFormula(Dice& dice, const std::vector<std::string>& actions,
                                 unsigned propositions, int depth) {
  using Linear = ltl::Formula::Kind;
  if (depth == 0 && propositions > 0 && dice.oneIn(2)) {
    return {.kind = Linear::Predicate, .proposition = idAt<Proposition>(dice.below(propositions))};
  }
  if (depth == 0) {
    return {.kind = Linear::Action, .action = dice.pick(actions)};
  }
  ltl::Formula formula{dice.pick<Linear>(
      {Linear::And, Linear::Or, Linear::Not, Linear::Until, Linear::Until, Linear::Release})};
  if (formula.kind >= Linear::Until && !dice.oneIn(3)) {
    formula.operands.push_back({formula.kind == Linear::Until ? Linear::And : Linear::Or});
  } else if (formula.kind != Linear::Not) {
    formula.operands.push_back(
        randomLinearFormula(dice, actions, propositions, static_cast<int>(dice.below(depth))));
  }
  formula.operands.push_back(randomLinearFormula(dice, actions, propositions, depth - 1));
  return formula;
}

}  // namespace lunsen::tests
