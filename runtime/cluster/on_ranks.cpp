#include "lunsen/runtime/cluster/on_ranks.h"

#include <array>
#include <optional>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/space/owner.h"
#include "lunsen/runtime/space/packing.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t wordsInRound = 1 << 16;

/// All ranks expand these, so few are enough: many states tend to miss for the same reason.
constexpr std::size_t missesInRound = 32;

Word mixedWith(Word checksum, std::span<const Word> words) {
  const std::array both{checksum, hashWords(words.data(), words.size())};
  return hashWords(both.data(), both.size());
}

/// Shortens the sources until few of them need something interned, and gives those.
Parcel cutAfterMisses(KeyRange& sources, StateSpace& space, std::size_t enough) {
  PackedState state(sources.packing->stateWidth());
  Successors successors(state.size());
  Parcel misses;
  std::size_t count = 0;
  while (count < std::min(sources.size(), enough) && successors.size() < enough &&
         misses.size() < missesInRound * state.size()) {
    sources.packing->unpack(sources.part(count++, 1).keys, state.data());
    try {
      space.expand(state, successors);
    } catch (const CacheMiss&) {
      llvm::append_range(misses, state);
    }
  }
  sources = sources.part(0, count);
  return misses;
}

/// A space may number the parts of its states as it meets them, and ranks must agree on those
/// numbers. So no rank interns anything alone: it sets aside the states that would need that.
class ClusterRanks : public Ranks {
public:
  explicit ClusterRanks(Cluster& cluster) : cluster_(cluster) {}

  void expand(Batch& batch, KeyRange sources, StateSpace& space) override {
    const std::size_t width = sources.packing->stateWidth();
    const std::size_t enough = wordsInRound / width + 1;
    held_.emplace(space);
    try {
      batch.expand(sources, space, enough);
    } catch (const CacheMiss&) {
      internTogether(cutAfterMisses(sources, space, enough), width, space);
      batch.expand(sources, space);
      return;
    }
    internTogether({}, width, space);
  }

  std::vector<Word> exchange(std::span<const Word> states, std::size_t width) override {
    std::vector<Parcel> parcels(cluster_.size());
    for (std::size_t start = 0; start < states.size(); start += width) {
      Parcel& parcel = parcels[ownerOf(&states[start], width, parcels.size())];
      std::copy_n(&states[start], width, std::back_inserter(parcel));
    }
    std::vector<Word> received;
    for (const Parcel& parcel : cluster_.exchange(std::move(parcels))) {
      llvm::append_range(received, parcel);
    }
    return received;
  }

  bool owns(StateView state) const override {
    return ownerOf(state.data(), state.size(), cluster_.size()) == cluster_.rank();
  }

  void sum(std::span<std::uint64_t> counts) override {
    Parcel own(counts.begin(), counts.end());
    own.push_back(checksum_);
    std::ranges::fill(counts, 0);
    for (const Parcel& parcel : cluster_.gather(own)) {
      if (parcel.back() != checksum_) {
        throw std::logic_error("the ranks have numbered their states differently");
      }
      std::transform(counts.begin(), counts.end(), parcel.begin(), counts.begin(), std::plus());
    }
  }

  PackedState firstOffer(PackedState offer) override {
    std::vector<Parcel> offers = cluster_.gather(offer);
    const auto first = llvm::find_if(offers, [](const Parcel& other) { return !other.empty(); });
    return first == offers.end() ? PackedState() : std::move(*first);
  }

  void giveUp(const std::string& reason) override { cluster_.leave(reason); }

private:
  /// Every rank expands the misses of all, in one order.
  void internTogether(const Parcel& misses, std::size_t width, StateSpace& space) {
    const std::vector<Parcel> all = cluster_.gather(misses);
    Successors successors(width);
    held_.reset();
    for (const Parcel& parcel : all) {
      for (std::size_t start = 0; start < parcel.size(); start += width) {
        successors.clear();
        space.expand({&parcel[start], width}, successors);
        checksum_ = mixedWith(checksum_, successors.words());
      }
    }
    held_.emplace(space);
  }

  Cluster& cluster_;
  std::optional<InterningHeld> held_;
  /// Of all that was interned, which must be the same everywhere.
  Word checksum_ = 0;
};

}  // namespace

std::shared_ptr<Ranks> onRanks(Cluster& cluster, const StateSpace& space) {
  if (!space.canHoldLearning()) {
    throw std::logic_error("the states of this space mean nothing to another process");
  }
  return std::make_shared<ClusterRanks>(cluster);
}

}  // namespace lunsen
