#include "lunsen/runtime/equivalence/weak_splitting.h"

#include <bitset>
#include <deque>
#include <numeric>
#include <unordered_map>
#include <utility>

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

constexpr std::size_t splittersAtOnce = 256;

using Block = std::uint32_t;
/// A bit for each block of the current batch.
using Splitters = std::bitset<splittersAtOnce>;

class WeakSplitting {
public:
  WeakSplitting(const Lts& lts, Budget& budget)
      : budget_(budget),
        byLabel_(lts.labels.size()),
        blockOf_(lts.stateCount()),
        blocks_{{0, lts.stateCount(), true}},
        crowded_(lts.stateCount()),
        reached_(lts.stateCount()),
        reachedAfter_(lts.stateCount()) {
    std::iota(crowded_.begin(), crowded_.end(), 0);
    for (State state = 0; state < lts.stateCount(); ++state) {
      for (const Edge edge : lts.edges(state)) {
        byLabel_[edge.label].push_back({state, edge.label, edge.target});
      }
    }
  }

  Partition run() && {
    while (!pending_.empty() && !crowded_.empty()) {
      takeSplitters();
      spreadSilently(reached_);
      splitBy(reached_);
      for (const Label label : byLabel_.ids()) {
        if (label != Label::Tau && !byLabel_[label].empty()) {
          splitByAction(label);
        }
      }
      llvm::erase_if(crowded_, [&](State state) { return blocks_[blockOf_[state]].size == 1; });
    }
    return {std::move(blockOf_), static_cast<std::uint32_t>(blocks_.size())};
  }

private:
  struct BlockFacts {
    State leader;  ///< Never leaves the block.
    std::uint32_t size;
    bool isPending;
  };

  void takeSplitters() {
    std::vector<std::size_t> bitOf(blocks_.size(), splittersAtOnce);
    for (std::size_t bit = 0; bit < splittersAtOnce && !pending_.empty(); ++bit) {
      bitOf[pending_.front()] = bit;
      blocks_[pending_.front()].isPending = false;
      pending_.pop_front();
    }
    for (State state = 0; state < blockOf_.size(); ++state) {
      reached_[state].reset();
      if (bitOf[blockOf_[state]] != splittersAtOnce) {
        reached_[state].set(bitOf[blockOf_[state]]);
      }
    }
  }

  void spreadSilently(std::vector<Splitters>& sets) {
    for (const Transition& step : byLabel_[Label::Tau]) {
      sets[step.source] |= sets[step.target];
    }
    budget_.spend(sets.size() + byLabel_[Label::Tau].size());
  }

  void splitByAction(Label label) {
    std::ranges::fill(reachedAfter_, Splitters());
    for (const Transition& step : byLabel_[label]) {
      reachedAfter_[step.source] |= reached_[step.target];
    }
    spreadSilently(reachedAfter_);
    splitBy(reachedAfter_);
  }

  void splitBy(const std::vector<Splitters>& sets) {
    std::unordered_map<Block, std::unordered_map<Splitters, Block>> partsOf;
    for (const State state : crowded_) {
      const Block block = blockOf_[state];
      if (sets[state] == sets[blocks_[block].leader]) {
        continue;
      }
      const auto [part, isNew] = partsOf[block].try_emplace(sets[state], blocks_.size());
      if (isNew) {
        blocks_.push_back({state, 0, false});
        makePending(block);
        makePending(part->second);
      }
      blockOf_[state] = part->second;
      --blocks_[block].size;
      ++blocks_[part->second].size;
    }
  }

  void makePending(Block block) {
    if (!std::exchange(blocks_[block].isPending, true)) {
      pending_.push_back(block);
    }
  }

  Budget& budget_;
  Table<Label, std::vector<Transition>> byLabel_;
  std::vector<Block> blockOf_;
  std::vector<BlockFacts> blocks_;
  /// The blocks that have changed since they last served as splitters.
  std::deque<Block> pending_{0};
  /// The states that may still share a block.
  std::vector<State> crowded_;
  /// By state, the splitters that it reaches by silent steps, and by one action among them.
  std::vector<Splitters> reached_;
  std::vector<Splitters> reachedAfter_;
};

}  // namespace

Partition splitWeakly(const Lts& lts, Budget& budget) {
  return WeakSplitting(lts, budget).run();
}

double costOfSplittingWeakly(const Lts& lts) {
  const double batches = 1 + 2.0 * lts.stateCount() / splittersAtOnce;
  return batches *
         static_cast<double>(lts.labels.size() * (lts.stateCount() + lts.transitionCount()));
}

}  // namespace lunsen
