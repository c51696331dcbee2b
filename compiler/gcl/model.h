#pragma once

#include "lunsen/compiler/driver/registry.h"
#include "lunsen/compiler/gcl/program.h"

namespace lunsen {

FrontEnd gclFrontEnd();

/// `predicates` become the propositions. Throws `InputError`.
gcl::Program compileGcl(const SourceFile& file, std::span<const SourceRange> predicates,
                        const LoadOptions& options, Workspace& workspace);
std::unique_ptr<Model> makeModel(gcl::Program program, Budget& budget);

std::vector<std::string> sharedNamesOf(const gcl::Program& program);

}  // namespace lunsen
