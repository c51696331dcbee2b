#pragma once

#include <memory>

#include "lunsen/runtime/cluster/transport.h"

namespace lunsen::cli {

/// Loads the module that holds MPI, and joins the job. Throws `InputError` if it cannot be loaded.
std::unique_ptr<Transport> joinMpiJob();

}  // namespace lunsen::cli
