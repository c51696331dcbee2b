#pragma once

#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

/// A send or a receive that a thread is ready for.
struct Offer {
  Channel channel;
  std::optional<Datum> sent;
  const checked::Command* event = nullptr;
  /// What follows in a `when`.
  const checked::Command* body = nullptr;
  /// In an `either`, the tasks of the alternative, with the event on top.
  std::vector<Task> stack;
};

/// A read or a write that is a step of its own.
struct Access {
  Place place;
  bool writes = false;
};

/// What a thread can do next.
struct Options {
  std::vector<World> silentSteps;
  std::vector<Offer> offers;
  std::optional<Access> access;
};

World initialWorld(const checked::Program& program);

Options optionsOf(const checked::Program& program, const World& world, const Path& path);

/// Lets a thread go through with its offer. A sender ignores `value`.
void accept(const checked::Program& program, World& world, const Path& path, const Offer& offer,
            const Datum& value);

}  // namespace lunsen::tests::direct
