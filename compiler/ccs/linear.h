#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/ccs/formulas.h"
#include "lunsen/runtime/ltl/formula.h"

namespace lunsen::workbench {

/// Whether a bare name stands for the same name in braces.
using IsCondition = llvm::function_ref<bool(const std::string& name)>;

/// Writes out the named entries and the derived operators of an LTL formula. Errors go to
/// `diagnostics`.
ltl::Formula resolveLinear(const LinearSyntax& syntax, const Definitions& definitions,
                           Mentions& mentions, Diagnostics& diagnostics,
                           IsCondition isCondition = {});

struct Conjunct {
  ltl::Formula formula;
  /// Which instance of the quantifiers around it this is: "i = 1". Empty if there are none.
  std::string instance;
};

/// The same, as one or more formulas that must all hold. The limit on size is for each.
std::vector<Conjunct> resolveConjuncts(const LinearSyntax& syntax, const Definitions& definitions,
                                       Mentions& mentions, Diagnostics& diagnostics,
                                       IsCondition isCondition = {});

}  // namespace lunsen::workbench
