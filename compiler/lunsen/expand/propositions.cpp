#include "lunsen/compiler/lunsen/expand/propositions.h"

#include "lunsen/compiler/lunsen/check/properties.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

class SnapshotStore : public checked::Witness {
public:
  SnapshotStore(const checked::Program& source, const Expansion& expansion,
                const Snapshot& snapshot)
      : source_(source), expansion_(expansion), snapshot_(snapshot) {}

  Integer read(checked::VariableId variable, std::size_t element) const override {
    return source_.types[source_.variables[variable].type].low +
           snapshot_.valueOf(cellOf(variable, element));
  }

  Integer threadsAt(checked::LabelId label) const override {
    Integer count = 0;
    for (const ThreadId thread : expansion_.program().threads.ids()) {
      count += isAt(thread, label) ? 1 : 0;
    }
    return count;
  }

  NamedValue describe(checked::VariableId variable, std::size_t element) const override {
    const CellId cell = cellOf(variable, element);
    return {expansion_.cellName(cell), expansion_.cellValue(cell, snapshot_.valueOf(cell))};
  }

  std::vector<std::string> namesAt(checked::LabelId label) const override {
    std::vector<std::string> names;
    for (const ThreadId thread : expansion_.program().threads.ids()) {
      if (isAt(thread, label)) {
        names.push_back(expansion_.program().threads[thread].name);
      }
    }
    return names;
  }

  const char* nobody() const override { return "no thread"; }

private:
  /// The program's own variables are the first of all, and so are their registers.
  CellId cellOf(checked::VariableId variable, std::size_t element) const {
    return expansion_.cellOf(idAt<RegisterId>(indexOf(variable)), element);
  }

  bool isAt(ThreadId thread, checked::LabelId label) const {
    const auto marks = idAt<MarksId>(snapshot_.markOf(indexOf(thread)));
    return sortedContains(expansion_.program().marks[marks], indexOf(label));
  }

  const checked::Program& source_;
  const Expansion& expansion_;
  const Snapshot& snapshot_;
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
