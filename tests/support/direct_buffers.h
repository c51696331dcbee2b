#pragma once

#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

/// One way to use a buffer: the world after it, and the value that a receive has got.
struct Transfer {
  World world;
  Datum value;
};

/// Of a send, or with nothing sent, of a receive. There are none if it must wait.
std::vector<Transfer> transfersOf(const checked::Program& program, const World& world,
                                  const Channel& channel, const std::optional<Datum>& sent);

}  // namespace lunsen::tests::direct
