#pragma once

#include "lunsen/compiler/path/expression.h"

namespace lunsen::path {

/// F(p, d) of section 4, as text, with what it abbreviates. Throws `InputError` if there are
/// braces.
std::string predicateOf(const Expression& expression);

}  // namespace lunsen::path
