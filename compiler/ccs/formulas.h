#pragma once

#include "lunsen/compiler/ccs/ast.h"
#include "lunsen/compiler/ccs/quantifiers.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/logic/formula.h"

namespace lunsen::workbench {

/// What formulas mention that only the model can give a meaning.
struct Mentions {
  /// The text inside each pair of braces.
  Table<Proposition, SourceRange> predicates;
  /// Each action as it was written, with its first place.
  std::map<std::string, SourceRange> actions;
  /// For each predicate that uses the variables of quantifiers, their values.
  std::map<Proposition, Instance> instances;
  /// The predicates again, by their texts and those values.
  std::map<std::pair<std::string_view, Instance>, Proposition> numbers;

  Proposition addPredicate(SourceRange braced, const Instance& instance = {});
  Proposition addCondition(SourceRange condition, const Instance& instance = {});
};

/// Writes out the props and sets that a formula uses. No variable is ever captured, and a formal
/// stands for its argument wherever it appears. Errors go to `diagnostics`. If the whole is a
/// `forall`, `conjuncts` is told which instance each operand of the result is.
Formula resolveFormula(const FormulaSyntax& syntax, const Definitions& definitions,
                       Mentions& mentions, Diagnostics& diagnostics,
                       std::vector<std::string>* conjuncts = nullptr);

}  // namespace lunsen::workbench
