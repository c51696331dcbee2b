#pragma once

#include "lunsen/compiler/gcl/storage.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::gcl {

/// A program as a transition system, with a state for each configuration. Thread `n` is the process
/// that is spawned `n`th. No status says that the program has ended: it has if no thread is active.
struct CompiledProgram {
  /// The label of an assignment names only its shared variable. The value is in the target.
  ts::System system;
  /// By shared variable.
  Table<VariableId, Home> homes;
};

constexpr Label labelOfWriting(VariableId shared) {
  return idAt<Label>(indexOf(shared) + 1);
}
constexpr VariableId variableWrittenBy(Label label) {
  return idAt<VariableId>(indexOf(label) - 1);
}

/// Nothing if the program may spawn without bound, or the system would be too large.
std::optional<CompiledProgram> compileToSystem(const Program& program, Budget& budget);

}  // namespace lunsen::gcl
