#include "lunsen/runtime/equivalence/refinement.h"

#include <algorithm>
#include <array>
#include <utility>

#include "lunsen/runtime/equivalence/blocks.h"
#include "lunsen/runtime/equivalence/distances.h"
#include "lunsen/runtime/equivalence/rough_classes.h"
#include "lunsen/runtime/support/sequence_table.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

/// Signature refinement over a worklist: only states with a successor that changed its block are
/// looked at again.
///
/// A signature is a set of entries. For branching bisimilarity it is inductive: a silent step
/// inside the block is entered under the group of its target, and a state joins that group if the
/// step loses it nothing. So signatures stay as small as the out-degree.
class Refinement {
public:
  /// `divergent` is null for strong bisimilarity.
  Refinement(const Lts& lts, const std::vector<bool>* divergent, Budget& budget)
      : lts_(lts),
        divergent_(divergent),
        budget_(budget),
        blocks_(roughClasses(lts, divergent, budget)),
        groupOf_(lts.stateCount()) {}

  Partition run() && {
    while (const auto block = blocks_.takeDirtyBlock()) {
      collectDirty(*block);
      signatures_.clear();
      std::size_t work = dirty_.size();
      for (const State state : dirty_) {
        groupOf_[state] = classify(state);
        work += lts_.edges(state).size();
      }
      budget_.spend(work);
      blocks_.noteCost(*block, work);
      for (const State moved : blocks_.split(*block, dirty_, groupOf_, signatures_.size() + 1)) {
        markAffectedBy(moved);
      }
      if (isBranching() && hasJustProvedSlow(work)) {
        splitByLongestTraces();
      }
    }
    return std::move(blocks_).toPartition();
  }

private:
  using Entry = std::int64_t;
  using Group = std::uint32_t;  ///< A signature's number plus one.

  static constexpr Group cleanGroup = 0;
  static constexpr Entry divergenceEntry = -1;

  static Entry stepEntry(Label label, Blocks::Block block) {
    return Entry{indexOf(label)} << 32 | block;
  }

  /// The higher the group, the lower the entry.
  static Entry inertEntry(Group group) { return -2 - Entry{group}; }

  bool isBranching() const { return divergent_ != nullptr; }

  /// Not needed at all if the rough classes were right.
  const Lts& incoming() {
    if (!incoming_) {
      incoming_ = lts_.reversed();
    }
    return *incoming_;
  }

  bool hasJustProvedSlow(std::size_t work) {
    const std::size_t patience = 32 * (lts_.stateCount() + lts_.transitionCount());
    const std::size_t before = std::exchange(workDone_, workDone_ + work);
    return before < patience && workDone_ >= patience;
  }

  /// A silent chain that loses one state at a time is visited whole for each.
  void splitByLongestTraces() {
    const std::vector<std::uint32_t> lengths = longestTraces(incoming(), budget_);
    SequenceTable classes;
    Partition finer;
    for (State state = 0; state < lts_.stateCount(); ++state) {
      finer.classOf.push_back(
          classes.intern(std::array<Entry, 2>{blocks_.blockOf(state), lengths[state]}));
      budget_.spend();
    }
    finer.classCount = classes.size();
    blocks_ = Blocks(std::move(finer));
  }

  /// Leaves the states in ascending order, so the target of a silent step precedes its source.
  void collectDirty(Blocks::Block block) {
    const std::span<const State> marked = blocks_.dirtyStates(block);
    dirty_.assign(marked.begin(), marked.end());
    const bool spreads = isBranching() && dirty_.size() < blocks_.sizeOf(block);
    for (std::size_t next = 0; spreads && next < dirty_.size(); ++next) {
      for (const Edge edge : incoming().silentEdges(dirty_[next])) {
        if (blocks_.blockOf(edge.target) == block && !blocks_.isDirty(edge.target)) {
          blocks_.markDirty(edge.target);
          dirty_.push_back(edge.target);
        }
      }
    }
    std::sort(dirty_.begin(), dirty_.end());
  }

  Group classify(State state) {
    Group latestInert = cleanGroup;
    signature_.clear();
    for (const Edge edge : lts_.edges(state)) {
      const Blocks::Block target = blocks_.blockOf(edge.target);
      if (isBranching() && edge.label == Label::Tau && target == blocks_.blockOf(state)) {
        const Group group = blocks_.isDirty(edge.target) ? groupOf_[edge.target] : cleanGroup;
        latestInert = std::max(latestInert, group);
        signature_.push_back(inertEntry(group));
      } else {
        signature_.push_back(stepEntry(edge.label, target));
      }
    }
    if (isBranching() && (*divergent_)[state]) {
      signature_.push_back(divergenceEntry);
    }
    sortUnique(signature_);
    if (latestInert != cleanGroup && losesNothingIn(latestInert)) {
      return latestInert;
    }
    return signatures_.intern(signature_) + 1;
  }

  /// The first entry is the step into `group` itself.
  bool losesNothingIn(Group group) const {
    const SequenceTable::Sequence offered = signatures_[group - 1];
    return std::all_of(signature_.begin() + 1, signature_.end(),
                       [&](Entry entry) { return sortedContains(offered, entry); });
  }

  void markAffectedBy(State moved) {
    // Its own silent steps may have left the block.
    if (isBranching()) {
      blocks_.markDirty(moved);
    }
    for (const Edge edge : incoming().edges(moved)) {
      blocks_.markDirty(edge.target);
    }
  }

  const Lts& lts_;
  std::optional<Lts> incoming_;
  const std::vector<bool>* divergent_;
  Budget& budget_;
  Blocks blocks_;
  std::vector<State> dirty_;
  std::vector<Group> groupOf_;
  SequenceTable signatures_;
  std::vector<Entry> signature_;
  std::size_t workDone_ = 0;
};

}  // namespace

Partition refineStrong(const Lts& lts, Budget& budget) {
  budget.beginPhase("minimising");
  return Refinement(lts, nullptr, budget).run();
}

Partition refineBranching(const Lts& lts, const std::vector<bool>& divergent, Budget& budget) {
  budget.beginPhase("minimising");
  return Refinement(lts, &divergent, budget).run();
}

}  // namespace lunsen
