#pragma once

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/driver/load.h"

namespace lunsen {

/// Takes from `formulas` the texts that are deadlines.
std::vector<std::string> takeDeadlines(FormulaSources& formulas);

/// `predicates` become the first propositions. Both throw `InputError`.
crsm::System compileMachines(const SourceFile& file, std::span<const SourceRange> predicates,
                             const std::vector<std::string>& deadlines, const LoadOptions& options,
                             Workspace& workspace);

/// The claims are the deadlines, and that the history is well formed if `formulas` name one.
void loadMachines(crsm::System system, const FormulaSources& formulas, Problem& problem,
                  Workspace& workspace);

}  // namespace lunsen
