#pragma once

#include <iosfwd>

#include "lunsen/cwb-export/names.h"
#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/lts/lts.h"

namespace lunsen::cwb {

/// Names that are legal already stay as they are, and the last agent has the first pick.
ccs::System legalised(ccs::System system);

/// One definition a line, in order, with the names as they are.
void writeDefinitions(std::ostream& output, const ccs::System& system);

/// The same with legal names.
void writeAgents(std::ostream& output, ccs::System system);

/// An agent for each state. The initial one is called `name`, and stands last.
ccs::System toSystem(const Lts& lts, const std::string& name, const ActionNames& actions);

}  // namespace lunsen::cwb
