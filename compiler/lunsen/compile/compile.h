#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::tccs {

/// The number of the mark that a step is to pass when it takes the arm, if any.
using Marker = std::function<std::optional<std::uint32_t>(const Agent&, const Arm&)>;

struct CompileOptions {
  /// Whether a start or a join is always a step of its own, as it has to be in basic CCS.
  bool keepsHandshakes = false;
  /// May be empty.
  Marker marker;
  /// Whether a last proposition says that no two threads race.
  bool watchesRaces = false;
};

/// The transition system of a program, with the propositions of its source.
ts::System compile(const Program& program, const checked::Program& source, Budget& budget,
                   const CompileOptions& options = {});

}  // namespace lunsen::tccs
