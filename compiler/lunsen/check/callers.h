#pragma once

#include <set>

#include "lunsen/compiler/lunsen/check/program.h"

namespace lunsen::checked {

/// No more threads than this can be in these procedures at once, during one call of `owner`.
std::uint64_t mostThreadsIn(const std::set<ProcedureId>& procedures, ProcedureId owner,
                            const Program& program);

}  // namespace lunsen::checked
