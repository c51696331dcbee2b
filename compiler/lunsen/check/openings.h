#pragma once

#include "lunsen/compiler/lunsen/check/program.h"

namespace lunsen::checked {

/// How the alternatives of an `either` begin.
struct Opening {
  /// One begins with a silent step, or with a choice that has an `else`.
  bool isAlwaysOnOffer = false;
  /// A send or a receive with which one may begin, and which needs a partner.
  const Command* communication = nullptr;
  /// Those around a step with which one may begin, unless that is the silent one.
  std::vector<const Labelled*> labels;
  /// Likewise, whether there is an `idle` around one.
  bool isIdle = false;
};

/// Otherwise, as an alternative, it begins with a silent step.
bool hasOwnFirstStep(const Command& command);

/// Its own `else` does not count.
Opening openingOf(const Either& either);

}  // namespace lunsen::checked
