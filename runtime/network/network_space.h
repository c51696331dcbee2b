#pragma once

#include <memory>

#include "lunsen/runtime/network/network.h"

namespace lunsen {

class StubbornSets;

/// The state space of a network, over bit-packed states. Threads are the network's processes.
class NetworkSpace : public StateSpace {
public:
  /// The snapshot lasts as long as the space and the state.
  virtual std::unique_ptr<Snapshot> snapshot(StateView state) const = 0;

  /// `expand`, telling `sets` what it looks at.
  virtual Condition expandNoting(StateView state, Successors& successors, StubbornSets& sets) = 0;
};

std::unique_ptr<NetworkSpace> makeStateSpace(Network network);

}  // namespace lunsen
