#pragma once

#include <set>
#include <string>
#include <vector>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// What a modality ranges over.
struct ActionSet {
  std::set<std::string> names;
  /// Whether the list names `tau` in a strong modality, or `eps` in a weak one.
  bool listsSilent = false;
  bool complemented = false;

  bool containsSilent() const { return listsSilent != complemented; }
  bool contains(const std::string& name) const { return names.contains(name) != complemented; }
};

/// A formula of the modal mu-calculus. It is closed and monotone, and no two of its fixpoints bind
/// the same variable.
struct Formula {
  enum class Kind {
    And,  ///< Of no operands, true.
    Or,   ///< Of no operands, false.
    Not,
    Box,
    Diamond,
    Least,
    Greatest,
    Variable,
    Predicate,
  };

  Kind kind = Kind::And;
  std::vector<Formula> operands;
  ActionSet actions;
  bool weak = false;
  std::uint32_t variable = 0;
  Proposition proposition{};

  bool isModality() const { return kind == Kind::Box || kind == Kind::Diamond; }
  bool isFixpoint() const { return kind == Kind::Least || kind == Kind::Greatest; }
};

/// Calls `visit` on the formula and on everything inside it.
template <class AnyFormula, class Visit>
void forEachSubformula(AnyFormula& formula, const Visit& visit) {
  visit(formula);
  for (auto& operand : formula.operands) {
    forEachSubformula(operand, visit);
  }
}

struct NamedFormula {
  std::string name;
  Formula formula;
};

}  // namespace lunsen
