#include "lunsen/runtime/space/workers.h"

#include <atomic>
#include <optional>

#include "lunsen/runtime/support/thread_pool.h"

namespace lunsen {
namespace {

constexpr State batchSize = 256;

/// Expands several batches at once, and then hands them out in order.
class Threads : public Workers {
public:
  Threads(unsigned count, StateSpace& whole, Preserving preserving)
      : count_(count), whole_(whole), preserving_(preserving) {}

  void expand(Batch& batch, State levelEnd, const StateTable& table, StateSpace& space) override {
    if (handedOut_ == planned_ && levelEnd - batch.first() >= worthThreads) {
      plan(batch.first(), levelEnd, table.width());
      expandPlanned(table);
    }
    if (handedOut_ == planned_) {
      Workers::expand(batch, levelEnd, table, space);
    } else if (Slice& slice = slices_[handedOut_++]; slice.missedBy != nullptr) {
      batch.expandAll(slice.first, slice.end, table, *slice.missedBy);
    } else {
      std::swap(batch, slice.batch);
    }
    wordsPerState_ = batch.successors().words().size() / batch.size() + 1;
  }

private:
  /// With fewer states left in the level, waking the threads would take longer than the work.
  static constexpr State worthThreads = 2048;
  static constexpr std::size_t mostSlices = 64;
  static constexpr std::size_t wordsInSlice = 4096;

  struct alignas(64) Slice {
    Batch batch;
    State first = 0;
    State end = 0;
    /// The view that could not expand the batch without interning something, if any.
    StateSpace* missedBy = nullptr;
  };

  void plan(State first, State levelEnd, std::size_t width) {
    const auto length =
        static_cast<State>(std::clamp<std::size_t>(wordsInSlice / wordsPerState_, 1, batchSize));
    slices_.resize(mostSlices, {Batch(width)});
    handedOut_ = 0;
    for (planned_ = 0; planned_ < mostSlices && first < levelEnd; ++planned_) {
      Slice& slice = slices_[planned_];
      slice.first = first;
      slice.end = first += std::min(length, levelEnd - first);
      slice.missedBy = nullptr;
    }
  }

  /// Labels are numbered as they are met, and a race for that would change the order of a graph's
  /// edges. So a batch that meets something new is left until its turn comes.
  void expandPlanned(const StateTable& table) {
    if (!pool_) {
      views_.resize(pool_.emplace(count_).size());
      pool_->run([&](unsigned worker) { views_[worker] = whole_.view(preserving_); });
    }
    std::atomic<std::size_t> taken = 0;
    const InterningHeld held(whole_);
    pool_->run([&](unsigned worker) {
      for (std::size_t index = taken++; index < planned_; index = taken++) {
        Slice& slice = slices_[index];
        try {
          slice.batch.expandAll(slice.first, slice.end, table, *views_[worker]);
        } catch (const CacheMiss&) {
          slice.missedBy = views_[worker].get();
        }
      }
    });
  }

  unsigned count_;
  StateSpace& whole_;
  Preserving preserving_;
  std::optional<ThreadPool> pool_;
  std::vector<std::unique_ptr<StateSpace>> views_;
  std::vector<Slice> slices_;
  std::size_t planned_ = 0;
  std::size_t handedOut_ = 0;
  /// Of successors, in the last batch.
  std::size_t wordsPerState_ = 1;
};

}  // namespace

void Workers::expand(Batch& batch, State levelEnd, const StateTable& table, StateSpace& space) {
  while (batch.end() < levelEnd && std::max(batch.size(), batch.successors().size()) < batchSize) {
    batch.expandNext(table, space);
  }
}

std::unique_ptr<Workers> onThreads(unsigned threads, StateSpace& space, Preserving preserving) {
  if (threads > 1 && space.allowsThreads() && space.canHoldLearning() &&
      space.view(Preserving::Everything) != nullptr) {
    return std::make_unique<Threads>(threads, space, preserving);
  }
  return std::make_unique<Workers>();
}

}  // namespace lunsen
