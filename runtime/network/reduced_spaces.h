#pragma once

#include "lunsen/runtime/network/stubborn_sets.h"

namespace lunsen {

/// A space of threads, which can be reduced.
class NotingSpace : public StateSpace {
public:
  /// `expand`, telling `sets` what it looks at.
  virtual Condition expandNoting(StateView state, Successors& successors, StubbornSets& sets) = 0;
};

/// `whole` with fewer transitions. `preserving` is not `Everything`.
std::unique_ptr<StateSpace> reduce(std::unique_ptr<NotingSpace> whole, StubbornSets sets,
                                   Preserving preserving);

}  // namespace lunsen
