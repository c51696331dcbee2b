#pragma once

#include "lunsen/compiler/lunsen/expand/automata.h"

namespace lunsen {

/// The program as finite basic CCS. Its last agent is the program's own. Apart from the visible
/// actions, names are as in the source, and may not be legal for the Workbench.
ccs::System toBasicCcs(tccs::Expansion& expansion, const tccs::Spelling& spell, Budget& budget);

}  // namespace lunsen
