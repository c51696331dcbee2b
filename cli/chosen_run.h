#pragma once

#include "lunsen/cli/saved_run.h"

namespace lunsen::cli {

/// The model cannot perform the trace that was asked for. `what()` says how far it gets.
class ImpossibleTrace : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The model, with the run that `--replay`, `--trace` or `--seed` picks. With none of them, the run
/// is empty.
LoadedRun loadChosenRun(Invocation& invocation);

}  // namespace lunsen::cli
