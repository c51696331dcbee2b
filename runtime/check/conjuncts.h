#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/runtime/check/check.h"

namespace lunsen {

/// Fills in a verdict on one conjunct of a formula, or else on the whole. It may leave it open.
using PartJudge =
    llvm::function_ref<void(std::optional<std::size_t> conjunct, bool wantsWitness, Verdict&)>;

/// Decides a formula that has these `Property::conjuncts`. Its counterexample is the simplest that
/// any conjunct has. What `verdict` says stays true if a limit is thrown.
void judgeByConjuncts(std::span<const std::string> conjuncts, PartJudge judge, bool wantsWitness,
                      Verdict& verdict);

}  // namespace lunsen
