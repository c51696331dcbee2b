#pragma once

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd cspFrontEnd();

/// Throws `InputError`.
std::unique_ptr<Model> loadCsp(const SourceFile& file, const LoadOptions& options,
                               Workspace& workspace);

}  // namespace lunsen
