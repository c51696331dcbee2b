#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/expand/expansion.h"

namespace lunsen::tccs {

/// Gives the network the propositions of the source, as `checked::isTrue` decides them.
void addPropositions(Network& network, const std::shared_ptr<const checked::Program>& source,
                     const std::shared_ptr<const Expansion>& expansion);

/// The variables and labels that a proposition looks at in a state, with what it finds.
std::vector<std::string> groundsOf(Proposition proposition, const checked::Program& source,
                                   const Expansion& expansion, const Snapshot& snapshot);

}  // namespace lunsen::tccs
