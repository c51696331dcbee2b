#include "lunsen/runtime/equivalence/rough_classes.h"

#include <algorithm>
#include <array>
#include <bit>

#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

/// A set as a Bloom filter: the union of two is their bitwise or.
using Sketch = std::uint64_t;

/// About eight bits. The odd multiplier changes with the round, so that what one round misses the
/// next finds.
Sketch sketchOf(std::uint64_t element, std::uint64_t multiplier) {
  std::uint64_t bits = ~element * multiplier;
  bits ^= bits >> 32;
  return bits & std::rotl(bits, 11) & std::rotl(bits, 45);
}

class RoughRefinement {
public:
  RoughRefinement(const Lts& lts, const std::vector<bool>* divergent)
      : lts_(lts),
        divergent_(divergent),
        partition_{std::vector<std::uint32_t>(lts.stateCount()), 1},
        sketches_(lts.stateCount()),
        slots_(std::bit_ceil(std::size_t{lts.stateCount()} * 3 / 2 + 2)) {}

  /// Stops once a round adds little, since the exact refinement is quick at a few splits.
  Partition run(Budget& budget) && {
    constexpr std::uint64_t mostRounds = 64;
    std::uint64_t before = 0;
    while (round_++ < mostRounds && partition_.classCount > before + before / 16 &&
           partition_.classCount < lts_.stateCount()) {
      before = partition_.classCount;
      if (divergent_ == nullptr) {
        sketchSignatures<false>();
      } else {
        sketchSignatures<true>();
      }
      renumber();
      budget.spend(lts_.stateCount() + lts_.transitionCount());
    }
    return std::move(partition_);
  }

private:
  struct Slot {
    std::uint32_t tag = 0;  ///< 0 if free.
    std::uint32_t number = 0;
  };

  template <bool IsBranching>
  void sketchSignatures() {
    const std::vector<std::uint32_t>& classOf = partition_.classOf;
    const std::uint64_t multiplier = hashWords(&round_, 1) | 1;
    const Sketch divergence = sketchOf(std::uint64_t{1} << 63, multiplier);
    for (State state = 0; state < lts_.stateCount(); ++state) {
      Sketch sketch = IsBranching && (*divergent_)[state] ? divergence : 0;
      for (const Edge edge : lts_.edges(state)) {
        const std::uint64_t step = std::uint64_t{indexOf(edge.label)} << 32 | classOf[edge.target];
        const bool isInert = IsBranching && step == classOf[state];
        sketch |= isInert ? sketches_[edge.target] : sketchOf(step, multiplier);
      }
      sketches_[state] = sketch;
    }
  }

  void renumber() {
    constexpr std::size_t lookAhead = 16;
    for (State state = 0; state < lts_.stateCount(); ++state) {
      const std::array<std::uint64_t, 2> key{partition_.classOf[state], sketches_[state]};
      sketches_[state] = hashWords(key.data(), key.size());
    }
    std::ranges::fill(slots_, Slot{});
    partition_.classCount = 0;
    for (std::size_t state = 0; state < sketches_.size(); ++state) {
      const std::uint64_t later = sketches_[std::min(state + lookAhead, sketches_.size() - 1)];
      __builtin_prefetch(&slots_[later & (slots_.size() - 1)]);
      partition_.classOf[state] = numberFor(sketches_[state]);
    }
  }

  std::uint32_t numberFor(std::uint64_t hash) {
    const std::size_t mask = slots_.size() - 1;
    const auto tag = static_cast<std::uint32_t>(hash >> 32 | 1);
    std::size_t position = hash & mask;
    while (slots_[position].tag != tag && slots_[position].tag != 0) {
      position = (position + 1) & mask;
    }
    if (slots_[position].tag == 0) {
      slots_[position] = {tag, partition_.classCount++};
    }
    return slots_[position].number;
  }

  const Lts& lts_;
  const std::vector<bool>* divergent_;
  Partition partition_;
  std::vector<Sketch> sketches_;
  std::vector<Slot> slots_;
  std::uint64_t round_ = 0;
};

}  // namespace

Partition roughClasses(const Lts& lts, const std::vector<bool>* divergent, Budget& budget) {
  return RoughRefinement(lts, divergent).run(budget);
}

}  // namespace lunsen
