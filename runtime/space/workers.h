#pragma once

#include "lunsen/runtime/space/batch.h"

namespace lunsen {

/// Who does the work of a `Search`. This class is the calling thread alone; others are several
/// threads, or the ranks of a cluster, each of which runs a search on its share of the states.
class Workers {
public:
  virtual ~Workers() = default;

  /// Fills an empty batch, with no state from `levelEnd` on.
  virtual void expand(Batch& batch, State levelEnd, const StateTable& table, StateSpace& space);

  /// Has the states stored by their owners. Gives their numbers, unless those may be elsewhere.
  virtual std::span<const State> store(std::span<const Word> states, StateTable& table) {
    return table.insert(states);
  }

  // The rest matter only among ranks.

  virtual bool owns(StateView /*state*/) const { return true; }

  /// Replaces each count by its sum over the ranks.
  virtual void sum(std::span<std::uint64_t> /*counts*/) {}

  /// The first of the ranks' offers that is not empty, if there is one.
  virtual PackedState firstOffer(PackedState offer) { return offer; }

  virtual void giveUp(const std::string& /*reason*/) {}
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

/// For a search of `space`, or of its view that is `preserving` that much. Up to so many threads
/// expand its states, which get the numbers that they would get on one.
std::unique_ptr<Workers> onThreads(unsigned threads, StateSpace& space,
                                   Preserving preserving = Preserving::Everything);

}  // namespace lunsen
