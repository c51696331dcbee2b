#pragma once

#include "lunsen/compiler/crsm/dense/safety.h"

namespace lunsen::crsm {

/// Whether zones can decide the formula: it counts no ticks, and needs no strong fairness. Weak
/// fairness excludes no run of machines, since time would stop for one that was passed over.
bool suitsZones(const Property& property, const CheckSettings& settings);

/// A run that breaks an LTL formula. Throws `LimitReached`, and says in `search` how far it went.
std::optional<TimedEvidence> runAgainst(const Property& property, const CheckSettings& settings,
                                        Automaton& automaton, CheckOutcome& search, Budget& budget);

}  // namespace lunsen::crsm
