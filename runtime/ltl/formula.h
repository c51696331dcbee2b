#pragma once

#include <string>
#include <vector>

#include "lunsen/runtime/space/state_space.h"

/// Linear temporal logic. A run is read as its states, with one more position for each visible
/// action, just after the state it starts from and with that state's propositions. A run in which
/// no thread can move stays in its last state. There is no "next", so silent steps cannot be
/// counted.
namespace lunsen::ltl {

struct Formula {
  enum class Kind {
    And,  ///< Of no operands, true.
    Or,   ///< Of no operands, false.
    Not,
    Until,
    Release,
    Action,
    Predicate,
  };

  Kind kind = Kind::And;
  std::vector<Formula> operands;
  std::string action;
  Proposition proposition{};
};

enum class Fairness {
  None,
  /// No thread, and no two threads that are ready to communicate, stand still for ever while they
  /// could take a step.
  Weak,
  /// A thread that can take a step infinitely often, alone or with a partner, takes infinitely
  /// many.
  Strong,
};

}  // namespace lunsen::ltl
