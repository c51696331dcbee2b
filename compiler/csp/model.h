#pragma once

#include "lunsen/compiler/driver/model.h"

namespace lunsen {

/// Throws `InputError`.
std::unique_ptr<Model> loadCsp(const SourceFile& file, const LoadOptions& options,
                               Workspace& workspace);

}  // namespace lunsen
