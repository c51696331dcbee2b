#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen {

/// A system, with a bit for the states in which CCS's undefined agent `@` is active.
struct Behaviour {
  Lts lts;
  std::vector<bool> undefined;
};

/// For the relations that see divergence: each undefined state gets a silent loop.
Lts withUndefinedAsDivergence(const Behaviour& behaviour);

Components silentComponents(const Lts& lts);
Components silentComponents(const Lts& lts, Budget& budget);

/// The states from which silent steps can go on for ever.
std::vector<bool> divergentStates(const Lts& lts);

/// The states from which no visible action is ever possible.
std::vector<bool> silencedStates(const Lts& lts);

}  // namespace lunsen
