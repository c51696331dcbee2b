#pragma once

#include <memory>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// The states seen so far, without numbers, and a queue of those still to be expanded.
class Visited {
public:
  static std::unique_ptr<Visited> ofWidth(std::size_t width);

  virtual ~Visited() = default;

  /// A hint.
  virtual void reserve(std::uint64_t /*states*/) {}

  /// The states lie end to end.
  virtual void insert(std::span<const Word> states) = 0;

  /// Moves the oldest waiting state to `words`. False if there is none.
  virtual bool takeWaiting(Word* words) = 0;

  virtual std::uint64_t size() const = 0;
  virtual std::uint64_t waitingCount() const = 0;
};

}  // namespace lunsen
