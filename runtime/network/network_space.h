#pragma once

#include <memory>

#include "lunsen/runtime/network/reduced_spaces.h"

namespace lunsen {

/// The state space of a network, over bit-packed states. Threads are the network's processes.
class NetworkSpace : public NotingSpace {
public:
  /// The snapshot lasts as long as the space and the state.
  virtual std::unique_ptr<Snapshot> snapshot(StateView state) const = 0;
};

std::unique_ptr<NetworkSpace> makeStateSpace(Network network);

}  // namespace lunsen
