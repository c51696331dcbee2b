#pragma once

#include "lunsen/compiler/csp/names/specification.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::csp {

/// Infers types as in Milner, "A Theory of Type Polymorphism in Programming", and sets `isProcess`.
/// To mix a process with a value is an error, and any other clash is a warning. Dots whose fields
/// cannot be lined up are left to the evaluator.
void inferTypes(Specification& specification, Diagnostics& diagnostics, Budget& budget);

}  // namespace lunsen::csp
