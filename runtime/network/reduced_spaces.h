#pragma once

#include "lunsen/runtime/network/stubborn_sets.h"

namespace lunsen {

/// A space of threads, which can be reduced.
class NotingSpace : public StateSpace {
public:
  /// `expand`, telling `sets` what it looks at.
  virtual Condition expandNoting(StateView state, Successors& successors, StubbornSets& sets) = 0;

  /// Of the transition of that number in the last `expandNoting`: whether its focus cannot see it,
  /// and no loop is made of such transitions alone.
  virtual bool mayGoFirst(StateView /*source*/, std::size_t /*number*/, Label /*label*/,
                          StateView /*target*/) {
    return false;
  }
};

/// `whole` with fewer transitions. `preserving` is not `Everything`.
std::unique_ptr<StateSpace> reduce(std::unique_ptr<NotingSpace> whole, StubbornSets sets,
                                   Preserving preserving);

}  // namespace lunsen
