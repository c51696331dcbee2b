#include "lunsen/runtime/lts/lts.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "lunsen/runtime/support/budget.h"

namespace lunsen {
namespace {

std::uint32_t asOffset(std::size_t transitions) {
  if (transitions > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitReached("reached the limit of 4,294,967,295 stored transitions");
  }
  return static_cast<std::uint32_t>(transitions);
}

/// Returns the new end.
template <class Iterator>
Iterator makeSet(Iterator first, Iterator last) {
  const auto key = [](Edge edge) { return std::uint64_t{indexOf(edge.label)} << 32 | edge.target; };
  const auto outOfOrder = [&](Edge left, Edge right) { return key(left) >= key(right); };
  if (std::adjacent_find(first, last, outOfOrder) == last) {
    return last;
  }
  std::sort(first, last, [&](Edge left, Edge right) { return key(left) < key(right); });
  return std::unique(first, last);
}

}  // namespace

Lts Lts::fromTransitions(Labels labels, State states, std::span<const Transition> transitions) {
  return collect(std::move(labels), states, [&](auto add) {
    for (const Transition& transition : transitions) {
      add(transition.source, transition.label, transition.target);
    }
  });
}

void Lts::endState() {
  edges_.erase(makeSet(edges_.begin() + offsets_.back(), edges_.end()), edges_.end());
  offsets_.push_back(asOffset(edges_.size()));
}

void Lts::reserveLike(const Lts& other) {
  offsets_.reserve(other.offsets_.size());
  edges_.reserve(other.edges_.size());
}

std::span<const Edge> Lts::edges(State state, Label label) const {
  const std::span<const Edge> all = edges(state);
  const auto byLabel = [](Edge left, Edge right) { return left.label < right.label; };
  const auto [first, last] = std::equal_range(all.begin(), all.end(), Edge{label, 0}, byLabel);
  return {first, last};
}

std::span<const Edge> Lts::silentEdges(State state) const {
  const std::span<const Edge> all = edges(state);
  std::size_t count = 0;
  while (count < all.size() && all[count].label == Label::Tau) {
    ++count;
  }
  return all.first(count);
}

Lts Lts::reversed() const {
  return collect(labels, stateCount(), [&](auto add) {
    for (State state = 0; state < stateCount(); ++state) {
      for (const Edge edge : edges(state)) {
        add(edge.target, edge.label, state);
      }
    }
  });
}

/// Leaves each state's start one place late, where filling in its edges turns it into its end.
void Lts::makeRoomForCountedEdges() {
  std::size_t total = 0;
  for (std::uint32_t& offset : offsets_) {
    total += std::exchange(offset, asOffset(total));
  }
  edges_.resize(asOffset(total));
}

void Lts::sortEdges() {
  std::uint32_t kept = 0;
  for (State state = 0; state < stateCount(); ++state) {
    const auto first = edges_.begin() + offsets_[state];
    const auto last = makeSet(first, edges_.begin() + offsets_[state + 1]);
    offsets_[state] = kept;
    for (auto edge = first; edge != last; ++edge) {
      edges_[kept++] = *edge;
    }
  }
  offsets_.back() = kept;
  edges_.resize(kept);
}

}  // namespace lunsen
