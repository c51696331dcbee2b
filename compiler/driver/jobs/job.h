#pragma once

#include "lunsen/compiler/driver/load.h"

// A job does all that a command does, short of printing: `runJob` takes it from its options to a
// plain result. Warnings gather in the workspace's diagnostics, and its budget sets the limits. The
// workspace must outlive the result. Bad input is thrown as `InputError`.

namespace lunsen {

/// Hears "loaded", "compared" and so on, as each phase of a job ends. May be empty.
using PhaseListener = std::function<void(const std::string& phase)>;

/// `load` for a model that is on its own, so that every define must name one of its constants.
Problem loadAlone(const std::string& path, const FormulaSources& formulas,
                  const LoadOptions& options, Workspace& workspace);

/// Calls a listener, unless it is empty.
template <class Listener, class... Arguments>
void notify(const Listener& listener, const Arguments&... arguments) {
  if (listener) {
    listener(arguments...);
  }
}

}  // namespace lunsen
