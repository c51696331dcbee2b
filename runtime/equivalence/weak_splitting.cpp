#include "lunsen/runtime/equivalence/weak_splitting.h"

#include <bit>
#include <bitset>
#include <deque>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/equivalence/distances.h"

namespace lunsen {
namespace {

constexpr std::size_t splittersAtOnce = 256;

using Block = std::uint32_t;
/// A bit for each block of the current batch, or for each pair of an action and such a block.
using Splitters = std::bitset<splittersAtOnce>;

/// The bits from the lowest that is set to the highest.
struct BitSpan {
  std::size_t first = 0;
  std::size_t count = splittersAtOnce;
};

BitSpan spanOf(const Splitters& bits) {
  if (bits.none()) {
    return {0, 0};
  }
  BitSpan span;
  for (; !bits[span.first]; ++span.first) {
    --span.count;
  }
  while (!bits[span.first + span.count - 1]) {
    --span.count;
  }
  return span;
}

class WeakSplitting {
public:
  WeakSplitting(const Lts& lts, Budget& budget)
      : budget_(budget),
        incoming_(lts.reversed()),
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
    splitBy(longestTraces(incoming_, budget_));
    for (std::size_t batch = 1; !pending_.empty() && !crowded_.empty(); ++batch) {
      if (batch > 1 && std::has_single_bit(batch)) {
        dropSettledActions();
      }
      takeSplitters();
      spreadSilently(reached_);
      splitBy(reached_);
      splitByActions();
      // So few splits suggest a chain, which would lose only a state to each batch.
      if (!pending_.empty() && pending_.size() < splittersAtOnce) {
        splitBy(fewestActionsTo(statesOfSmallestSplitter(), incoming_, budget_));
      }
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

  /// Most actions of a large alphabet lead to few of the splitters, so they share a pass.
  void splitByActions() {
    std::size_t bitsTaken = 0;
    for (std::size_t label = 1; label < byLabel_.size() && !crowded_.empty(); ++label) {
      const std::vector<Transition>& steps = byLabel_[idAt<Label>(label)];
      const BitSpan span = spanOf(splittersAfter(steps));
      if (span.count == 0) {
        continue;
      }
      if (bitsTaken + span.count > splittersAtOnce) {
        splitByReachedAfter();
        bitsTaken = 0;
      }
      for (const Transition& step : steps) {
        reachedAfter_[step.source] |= reached_[step.target] >> span.first << bitsTaken;
      }
      bitsTaken += span.count;
    }
    splitByReachedAfter();
  }

  Splitters splittersAfter(const std::vector<Transition>& steps) {
    Splitters all;
    for (const Transition& step : steps) {
      all |= reached_[step.target];
    }
    budget_.spend(steps.size() + 1);
    return all;
  }

  void splitByReachedAfter() {
    spreadSilently(reachedAfter_);
    splitBy(reachedAfter_);
    std::ranges::fill(reachedAfter_, Splitters());
  }

  /// An action can part no more states once those of each block silently reach the very same edges
  /// with it. That takes a bit for each edge to find out, so only rare actions are tried.
  void dropSettledActions() {
    constexpr std::size_t mostEdges = splittersAtOnce / 8;
    std::vector<Label> labelOfBit;
    for (const Label label : byLabel_.ids()) {
      if (label == Label::Tau || byLabel_[label].size() > mostEdges) {
        continue;
      }
      if (labelOfBit.size() + byLabel_[label].size() > splittersAtOnce) {
        dropThoseSettled(std::exchange(labelOfBit, {}));
      }
      for (const Transition& step : byLabel_[label]) {
        reachedAfter_[step.source].set(labelOfBit.size());
        labelOfBit.push_back(label);
      }
    }
    dropThoseSettled(labelOfBit);
  }

  void dropThoseSettled(const std::vector<Label>& labelOfBit) {
    spreadSilently(reachedAfter_);
    Splitters disputed;
    for (const State state : crowded_) {
      disputed |= reachedAfter_[state] ^ reachedAfter_[blocks_[blockOf_[state]].leader];
    }
    std::ranges::fill(reachedAfter_, Splitters());
    std::set<Label> settled(labelOfBit.begin(), labelOfBit.end());
    for (std::size_t bit = 0; bit < labelOfBit.size(); ++bit) {
      if (disputed[bit]) {
        settled.erase(labelOfBit[bit]);
      }
    }
    for (const Label label : settled) {
      byLabel_[label].clear();
    }
  }

  std::vector<State> statesOfSmallestSplitter() const {
    const Block smallest =
        std::ranges::min(pending_, {}, [&](Block block) { return blocks_[block].size; });
    std::vector<State> states;
    for (State state = 0; state < blockOf_.size(); ++state) {
      if (blockOf_[state] == smallest) {
        states.push_back(state);
      }
    }
    return states;
  }

  /// Parts the states of each block that differ in their keys.
  template <class Key>
  void splitBy(const std::vector<Key>& keys) {
    std::unordered_map<Block, std::unordered_map<Key, Block>> partsOf;
    for (const State state : crowded_) {
      const Block block = blockOf_[state];
      if (keys[state] == keys[blocks_[block].leader]) {
        continue;
      }
      const auto [part, isNew] = partsOf[block].try_emplace(keys[state], blocks_.size());
      if (isNew) {
        blocks_.push_back({state, 0, false});
        makePending(block);
        makePending(part->second);
      }
      blockOf_[state] = part->second;
      --blocks_[block].size;
      ++blocks_[part->second].size;
    }
    llvm::erase_if(crowded_, [&](State state) { return blocks_[blockOf_[state]].size == 1; });
  }

  void makePending(Block block) {
    if (!std::exchange(blocks_[block].isPending, true)) {
      pending_.push_back(block);
    }
  }

  Budget& budget_;
  Lts incoming_;
  Table<Label, std::vector<Transition>> byLabel_;
  std::vector<Block> blockOf_;
  std::vector<BlockFacts> blocks_;
  /// The blocks that have changed since they last served as splitters.
  std::deque<Block> pending_{0};
  /// The states that may still share a block.
  std::vector<State> crowded_;
  /// By state, the splitters that it reaches by silent steps, and by one action among them.
  /// The second are all clear between passes.
  std::vector<Splitters> reached_;
  std::vector<Splitters> reachedAfter_;
};

}  // namespace

Partition splitWeakly(const Lts& lts, Budget& budget) {
  return WeakSplitting(lts, budget).run();
}

/// An action with many edges takes a pass in each batch. A rare one takes a few bits for each edge.
double costOfSplittingWeakly(const Lts& lts) {
  constexpr double passesForEdge = 4.0 / splittersAtOnce;
  Table<Label, std::size_t> edgesWith(lts.labels.size());
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      ++edgesWith[edge.label];
    }
  }
  const double batches = 1 + 2.0 * lts.stateCount() / splittersAtOnce;
  double passes = batches;
  for (const std::size_t edges : edgesWith) {
    passes += std::min(batches, static_cast<double>(edges) * passesForEdge);
  }
  return passes * static_cast<double>(lts.stateCount() + lts.transitionCount());
}

}  // namespace lunsen
