#pragma once

#include <string>

#include "lunsen/compiler/driver/model.h"

namespace lunsen {

/// Reads an Aldebaran file, however it was saved. Throws `InputError`.
Lts loadAut(const std::string& path, const LoadOptions& options, Workspace& workspace);

}  // namespace lunsen
