#pragma once

#include "lunsen/compiler/lunsen/compile/storage.h"
#include "lunsen/compiler/lunsen/symmetry/anatomy.h"

namespace lunsen::symmetry {

/// A program that has been compiled with a slot for each variable, and what is known of its values.
struct Subject {
  const tccs::Program& program;
  const tccs::Control& control;
  const tccs::Storage& storage;
  const ts::System& system;
  const Flows& flows;
  const Sorts& sorts;
  const Anatomist& anatomist;
};

/// Says of every slot what a permutation does to it. Throws `Obstacle` where it cannot.
Symmetry layOut(const Subject& subject);

}  // namespace lunsen::symmetry
