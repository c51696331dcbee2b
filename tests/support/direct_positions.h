#pragma once

#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

/// With no index, any will do.
bool isAt(const checked::Program& program, const World& world, const Path& path,
          checked::LabelId label, const std::optional<Datum>& index);

/// Whether every thread has ended, waits for its children, or is idle.
bool isAtRest(const World& world);

}  // namespace lunsen::tests::direct
