#pragma once

#include "lunsen/runtime/space/batch.h"

namespace lunsen {

/// The processes that make a search together, each on its share of the states. They all call the
/// same methods in the same order.
class Ranks {
public:
  virtual ~Ranks() = default;

  virtual bool owns(StateView state) const = 0;

  /// Makes the batch of the first few sources.
  virtual void expand(Batch& batch, KeyRange sources, StateSpace& space) = 0;

  /// Sends the states to their owners, and gives those that this rank is sent.
  virtual std::vector<Word> exchange(std::span<const Word> states, std::size_t width) = 0;

  /// Replaces each count by its sum over the ranks.
  virtual void sum(std::span<std::uint64_t> counts) = 0;

  /// The first of the ranks' offers that is not empty, if there is one.
  virtual PackedState firstOffer(PackedState offer) = 0;

  virtual void giveUp(const std::string& reason) = 0;
};

/// While this lasts, a space and its views throw `CacheMiss` rather than intern anything.
class InterningHeld {
public:
  explicit InterningHeld(StateSpace& space) : space_(space) { space.allowLearning(false); }
  InterningHeld(const InterningHeld&) = delete;
  InterningHeld& operator=(const InterningHeld&) = delete;
  ~InterningHeld() { space_.allowLearning(true); }

private:
  StateSpace& space_;
};

}  // namespace lunsen
