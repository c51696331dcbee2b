#pragma once

#include "lunsen/compiler/ccs/ast.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/logic/formula.h"

namespace lunsen::workbench {

/// What formulas mention that only the model can give a meaning.
struct Mentions {
  /// The text inside each pair of braces.
  Table<Proposition, SourceRange> predicates;
  /// Each action as it was written, with its first place.
  std::map<std::string, SourceRange> actions;

  Proposition addPredicate(SourceRange braced);
  Proposition addCondition(SourceRange condition);
};

/// Writes out the props and sets that a formula uses. No variable is ever captured, and a formal
/// stands for its argument wherever it appears. Errors go to `diagnostics`.
Formula resolveFormula(const FormulaSyntax& syntax, const Definitions& definitions,
                       Mentions& mentions, Diagnostics& diagnostics);

}  // namespace lunsen::workbench
