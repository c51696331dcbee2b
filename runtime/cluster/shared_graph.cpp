#include "lunsen/runtime/cluster/shared_graph.h"

#include <array>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/space/owner.h"
#include "lunsen/runtime/space/repeats.h"

namespace lunsen {
namespace {

/// A transition goes to the owner of its target, which knows that state's number, and then to rank
/// 0.
class GraphCollector {
public:
  GraphCollector(Search& search, Cluster& cluster)
      : search_(search), cluster_(cluster), state_(search.initial()), successors_(state_.size()) {
    // The owner of the initial state numbers its states first, which makes that one 0.
    const std::vector<Parcel> counts = cluster.gather({search.stateCount()});
    for (std::size_t other = rankOf(state_); other != cluster.rank();
         other = (other + 1) % cluster.size()) {
      firstNumber_ += counts[other].front();
    }
  }

  bool hasMore() {
    return llvm::any_of(cluster_.gather({search_.stateCount() - next_}),
                        [](const Parcel& left) { return left.front() > 0; });
  }

  /// On rank 0, each transition's source, label and target.
  std::vector<Parcel> collectBatch() {
    std::vector<Parcel> numbered(cluster_.size());
    for (const Parcel& parcel : cluster_.exchange(expandBatch())) {
      for (std::size_t start = 0; start < parcel.size(); start += 2 + state_.size()) {
        const State target = search_.numberOf({&parcel[start + 2], state_.size()});
        numbered.front().insert(numbered.front().end(),
                                {parcel[start], parcel[start + 1], firstNumber_ + target});
      }
    }
    return cluster_.exchange(std::move(numbered));
  }

private:
  std::size_t rankOf(StateView state) const {
    return ownerOf(state.data(), state.size(), cluster_.size());
  }

  std::vector<Parcel> expandBatch() {
    constexpr std::size_t workInBatch = 1 << 13;
    std::vector<Parcel> parcels(cluster_.size());
    for (std::size_t work = 0; work < workInBatch && next_ < search_.stateCount(); ++next_) {
      state_ = search_.copyOf(next_);
      successors_.clear();
      search_.space().expand(state_, successors_);
      const auto repeats = repeats_.among(successors_, std::array{0U, successors_.size()});
      successors_.keepFrom(
          0, [&](std::uint32_t index) { return !std::ranges::binary_search(repeats, index); });
      for (std::uint32_t index = 0; index < successors_.size(); ++index) {
        Parcel& parcel = parcels[rankOf(successors_.target(index))];
        parcel.insert(parcel.end(), {firstNumber_ + next_, indexOf(successors_.label(index))});
        llvm::append_range(parcel, successors_.target(index));
      }
      work += 1 + successors_.size();
    }
    return parcels;
  }

  Search& search_;
  Cluster& cluster_;
  PackedState state_;
  Successors successors_;
  Repeats repeats_;
  std::uint64_t firstNumber_ = 0;
  State next_ = 0;
};

}  // namespace

void writeSharedGraph(AutWriter* writer, Search& search, Cluster& cluster, Budget& budget) {
  budget.beginPhase("writing");
  GraphCollector collector(search, cluster);
  while (collector.hasMore()) {
    for (const Parcel& parcel : collector.collectBatch()) {
      for (std::size_t start = 0; start < parcel.size(); start += 3) {
        writer->write(parcel[start], idAt<Label>(parcel[start + 1]), parcel[start + 2]);
      }
      budget.spend(parcel.size());
    }
  }
}

}  // namespace lunsen
