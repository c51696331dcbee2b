#include "lunsen/compiler/lunsen/expand/propositions.h"

#include "lunsen/compiler/lunsen/check/properties.h"
#include "lunsen/compiler/lunsen/expand/items.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

class SnapshotStore : public checked::Witness {
public:
  SnapshotStore(const checked::Program& source, const Expansion& expansion,
                const Snapshot& snapshot)
      : source_(source), expansion_(expansion), snapshot_(snapshot) {}

  Integer read(checked::VariableId variable, std::size_t leaf) const override {
    const Types& types = source_.types;
    const std::size_t size = types[types.innermostOf(source_.variables[variable].type)].leafCount;
    const Item item{expansion_.program().globals.at(indexOf(variable)), leaf / size};
    if (item != lastItem_) {
      lastItem_ = item;
      lastValue_ = valueOf(item, expansion_, [&](CellId cell) { return snapshot_.valueOf(cell); });
    }
    return static_cast<Integer>(lastValue_[leaf % size]);
  }

  Integer threadsAt(checked::LabelId label, const checked::LabelIndex& index) const override {
    return std::ssize(threadsWith(label, index));
  }

  std::vector<std::string> namesAt(checked::LabelId label,
                                   const checked::LabelIndex& index) const override {
    std::vector<std::string> names;
    for (const ThreadId thread : threadsWith(label, index)) {
      names.push_back(expansion_.program().threads[thread].name);
    }
    return names;
  }

  const char* nobody() const override { return "no thread"; }

private:
  std::optional<std::uint32_t> markOf(checked::LabelId label,
                                      const checked::LabelIndex& index) const {
    if (index.leaves.empty()) {
      return indexOf(label);
    }
    const Program& program = expansion_.program();
    const bool isNarrow = llvm::all_of(index.leaves, [](Wide leaf) { return narrow(leaf); });
    const auto number =
        program.indexedLabels.find({indexOf(label), {index.leaves.begin(), index.leaves.end()}});
    return number && isNarrow ? std::optional(program.labelCount + *number) : std::nullopt;
  }

  std::vector<ThreadId> threadsWith(checked::LabelId label,
                                    const checked::LabelIndex& index) const {
    const Program& program = expansion_.program();
    const std::optional<std::uint32_t> mark = markOf(label, index);
    std::vector<ThreadId> threads;
    for (const ThreadId thread : program.threads.ids()) {
      const auto marks = idAt<MarksId>(snapshot_.markOf(indexOf(thread)));
      if (mark && sortedContains(program.marks[marks], *mark)) {
        threads.push_back(thread);
      }
    }
    return threads;
  }

  const checked::Program& source_;
  const Expansion& expansion_;
  const Snapshot& snapshot_;
  /// The leaves of an item are mostly asked for in a row.
  mutable std::optional<Item> lastItem_;
  mutable Leaves lastValue_;
};

}  // namespace

void addPropositions(Network& network, const std::shared_ptr<const checked::Program>& source,
                     const std::shared_ptr<const Expansion>& expansion) {
  for (const Proposition proposition : IdRange<Proposition>{propositionCount(*source)}) {
    network.propositions.add([source, expansion, proposition](const Snapshot& snapshot) {
      return isTrue(*source, proposition, SnapshotStore(*source, *expansion, snapshot));
    });
  }
}

std::vector<std::string> groundsOf(Proposition proposition, const checked::Program& source,
                                   const Expansion& expansion, const Snapshot& snapshot) {
  return groundsOf(source, proposition, SnapshotStore(source, expansion, snapshot));
}

}  // namespace lunsen::tccs
