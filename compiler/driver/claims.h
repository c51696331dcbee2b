#pragma once

#include "lunsen/compiler/driver/model.h"
#include "lunsen/runtime/check/check.h"

namespace lunsen {

/// One after the other. A limit leaves a claim open, and the next is still tried.
CheckOutcome checkClaims(std::span<const Claim> claims, Budget& budget,
                         const VerdictListener& onVerdict = {});

}  // namespace lunsen
