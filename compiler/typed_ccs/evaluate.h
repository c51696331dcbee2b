#pragma once

#include "lunsen/compiler/typed_ccs/program.h"

namespace lunsen::typed_ccs {

/// By variable.
using Environment = std::vector<Integer>;

/// Of an expression whose type is no wider than 64 bits. Throws `InputError` if it has no value.
Integer evaluate(const Expr& expr, const Environment& environment, const Types& types);

}  // namespace lunsen::typed_ccs
