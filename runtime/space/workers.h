#pragma once

#include <deque>

#include "lunsen/runtime/space/repeats.h"
#include "lunsen/runtime/space/search.h"
#include "lunsen/runtime/space/state_store.h"

namespace lunsen {

/// What came of one batch.
struct Headway {
  std::size_t expanded = 0;
  std::size_t successors = 0;
  /// The successors without repeats, if the search counts transitions.
  std::size_t transitions = 0;
  /// How many states were stored after it.
  std::uint64_t stored = 0;
};

/// The threads of a search. They expand waiting states and store the successors. Where a level is
/// wide they play a round, which makes many batches at once, and then hand those out in order.
class Workers {
public:
  /// `searched` is `whole`, or the view of it that the settings ask for.
  Workers(StateSpace& whole, StateSpace& searched, const SearchSettings& settings,
          StateStore& store);

  /// How many can serve such a search.
  static unsigned countFor(StateSpace& whole, const SearchSettings& settings);

  /// Takes some of the next `most` waiting states. Without numbers, `batch` may be left empty.
  Headway next(Batch& batch, std::uint64_t most);

  /// Takes the sources, which are not waiting.
  Headway expand(Batch& batch, const KeyRange& sources);

private:
  struct alignas(64) Worker {
    std::unique_ptr<StateSpace> view;
    Repeats repeats;
  };

  struct alignas(64) Slice {
    Headway headway;
    /// The thread that could not expand it without interning something.
    std::optional<unsigned> missedBy;
    /// Its successors, if they do not fit the packing.
    std::vector<Word> misfits;
  };

  bool keepsNumbers() const { return settings_.storing == Storing::Numbers; }
  Headway nextAlone(Batch& batch, std::uint64_t most);
  Headway storeAlone(Batch& batch);
  Headway look(const Batch& batch, std::span<const Word> keys, StateSpace& space, Repeats& repeats);
  void playRound(std::uint64_t most);
  bool tryToExpand(std::size_t count, std::size_t sliceLength);
  void expandSlice(std::size_t index, const KeyRange& sources, unsigned thread);

  StateSpace& whole_;
  StateSpace& searched_;
  const SearchSettings& settings_;
  StateStore& store_;
  std::vector<Worker> workers_;

  /// By slice of the round. Batches that nobody will see are by thread, and so stay in its cache.
  std::vector<Slice> slices_;
  std::vector<Delivery> deliveries_;
  std::deque<Batch> batches_;
  std::size_t sliceCount_ = 0;
  std::size_t handedOut_ = 0;
  /// Of successors, in the last batch.
  std::size_t wordsPerState_ = 1;
};

}  // namespace lunsen
