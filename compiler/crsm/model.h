#pragma once

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd crsmFrontEnd();

/// `predicates` become the first propositions. Throws `InputError`.
crsm::System compileMachines(const SourceFile& file, std::span<const SourceRange> predicates,
                             const std::vector<std::string>& deadlines, const LoadOptions& options,
                             Workspace& workspace);

}  // namespace lunsen
