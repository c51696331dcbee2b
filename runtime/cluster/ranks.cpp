#include "lunsen/runtime/cluster/ranks.h"

#include <array>
#include <optional>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/space/owner.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t wordsInRound = 1 << 16;
constexpr std::size_t statesInInsertion = 512;

/// All ranks expand these, so few are enough: many states tend to miss for the same reason.
constexpr std::size_t missesInRound = 32;

Word mixedWith(Word checksum, std::span<const Word> words) {
  const std::array both{checksum, hashWords(words.data(), words.size())};
  return hashWords(both.data(), both.size());
}

/// A space may number the parts of its states as it meets them, and ranks must agree on those
/// numbers. So no rank interns anything alone: it sets aside the states that would need that.
class Ranks : public Workers {
public:
  Ranks(Cluster& cluster, Budget& budget) : cluster_(cluster), budget_(budget) {}

  void expand(Batch& batch, State levelEnd, const StateTable& table, StateSpace& space) override {
    held_.emplace(space);
    const State first = batch.first();
    Parcel misses;
    std::size_t words = 0;
    while (batch.end() < levelEnd && misses.size() < missesInRound * table.width() &&
           words + batch.successors().words().size() < wordsInRound) {
      words += table.width();
      try {
        batch.expandNext(table, space);
      } catch (const CacheMiss&) {
        words += batch.successors().words().size();
        llvm::append_range(misses, table[batch.end()]);
        batch.beginAt(batch.end() + 1);
      }
    }
    internTogether(misses, table.width(), space);
    if (!misses.empty()) {
      batch.expandAll(first, batch.end(), table, space);
    }
  }

  std::span<const State> store(std::span<const Word> states, StateTable& table) override {
    const std::size_t width = table.width();
    std::vector<Parcel> parcels(cluster_.size());
    for (std::size_t start = 0; start < states.size(); start += width) {
      Parcel& parcel = parcels[ownerOf(&states[start], width, parcels.size())];
      std::copy_n(&states[start], width, std::back_inserter(parcel));
    }
    for (const Parcel& parcel : cluster_.exchange(std::move(parcels))) {
      for (std::span<const Word> rest = parcel; !rest.empty();) {
        const std::size_t taken = std::min(rest.size(), statesInInsertion * width);
        table.insert(rest.first(taken));
        rest = rest.subspan(taken);
      }
      budget_.spend(statesInInsertion + parcel.size());
    }
    return {};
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
  Budget& budget_;
  std::optional<InterningHeld> held_;
  /// Of all that was interned, which must be the same everywhere.
  Word checksum_ = 0;
};

}  // namespace

std::unique_ptr<Workers> onRanks(Cluster& cluster, StateSpace& space, Budget& budget) {
  if (!space.canHoldLearning()) {
    throw std::logic_error("the states of this space mean nothing to another process");
  }
  return std::make_unique<Ranks>(cluster, budget);
}

}  // namespace lunsen
