#include "lunsen/runtime/logic/equations.h"

#include <map>

namespace lunsen {
namespace {

using Kind = Formula::Kind;

class Translation {
public:
  explicit Translation(const Labels& labels) : labels_(labels) {}

  Equations run(const Formula& formula) && {
    equations_.root = translate(formula, Player::Prover).id;
    return std::move(equations_);
  }

private:
  struct Part {
    EquationId id;
    std::uint32_t highestPriority = 0;
  };

  /// `claimant` is the player who holds that the formula is true.
  Part translate(const Formula& formula, Player claimant) {
    const Player doubter = opponentOf(claimant);
    switch (formula.kind) {
      case Kind::And:
        return junction(doubter, translateOperands(formula, claimant));
      case Kind::Or:
        return junction(claimant, translateOperands(formula, claimant));
      case Kind::Not:
        return translate(formula.operands.front(), doubter);
      case Kind::Box:
        return modality(doubter, formula, translate(formula.operands.front(), claimant));
      case Kind::Diamond:
        return modality(claimant, formula, translate(formula.operands.front(), claimant));
      case Kind::Least:
        return bind(formula, claimant, doubter);
      case Kind::Greatest:
        return bind(formula, claimant, claimant);
      case Kind::Variable:
        return {fixpoints_.at(formula.variable)};
      case Kind::Predicate:
        break;
    }
    return {equations_.all.add({.owner = claimant, .proposition = formula.proposition})};
  }

  std::vector<Part> translateOperands(const Formula& formula, Player claimant) {
    std::vector<Part> parts;
    for (const Formula& operand : formula.operands) {
      parts.push_back(translate(operand, claimant));
    }
    return parts;
  }

  Part junction(Player owner, const std::vector<Part>& parts) {
    Part result{equations_.all.add({.owner = owner})};
    for (const Part& part : parts) {
      equations_.all[result.id].operands.push_back(part.id);
      result.highestPriority = std::max(result.highestPriority, part.highestPriority);
    }
    return result;
  }

  Part bind(const Formula& formula, Player claimant, Player winsForEver) {
    const EquationId id = equations_.all.add({});
    fixpoints_[formula.variable] = id;
    const Part body = translate(formula.operands.front(), claimant);
    return closeFixpoint(id, claimant, winsForEver, {body});
  }

  Part closeFixpoint(EquationId id, Player owner, Player winsForEver,
                     const std::vector<Part>& parts) {
    Equation equation{.owner = owner};
    std::uint32_t priority = 0;
    for (const Part& part : parts) {
      equation.operands.push_back(part.id);
      priority = std::max(priority, part.highestPriority);
    }
    equation.priority = favouredBy(priority) == winsForEver ? priority : priority + 1;
    equations_.all[id] = equation;
    return {id, *equation.priority};
  }

  Part modality(Player owner, const Formula& formula, Part next) {
    const ActionSet& actions = formula.actions;
    const auto step = [&](Table<Label, bool> labels, Part after) {
      const Equation equation{owner, {after.id}, std::move(labels), &formula};
      return Part{equations_.all.add(equation), after.highestPriority};
    };
    // The owner takes finitely many silent steps, and then one of the exits.
    const auto afterSilence = [&](std::vector<Part> exits) {
      const EquationId id = equations_.all.add({});
      exits.push_back(step(labelsIn({}, true), {id}));
      return closeFixpoint(id, owner, opponentOf(owner), exits);
    };
    if (!formula.weak) {
      return step(labelsIn(actions, actions.containsSilent()), next);
    }
    const Part visibly = step(labelsIn(actions, false), afterSilence({next}));
    return afterSilence(actions.containsSilent() ? std::vector{next, visibly}
                                                 : std::vector{visibly});
  }

  Table<Label, bool> labelsIn(const ActionSet& actions, bool withTau) const {
    Table<Label, bool> matches;
    for (const Label label : labels_.ids()) {
      matches.add(label == Label::Tau ? withTau : actions.contains(labels_[label]));
    }
    return matches;
  }

  const Labels& labels_;
  Equations equations_;
  std::map<std::uint32_t, EquationId> fixpoints_;
};

}  // namespace

Equations toEquations(const Formula& formula, const Labels& labels) {
  return Translation(labels).run(formula);
}

}  // namespace lunsen
