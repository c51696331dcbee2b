#include "lunsen/compiler/expand/propositions.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/check/evaluate.h"
#include "lunsen/compiler/check/walk.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

class SnapshotStore : public checked::Store {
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

protected:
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

/// Notes what it is asked.
class NotingStore : public SnapshotStore {
public:
  using SnapshotStore::SnapshotStore;

  mutable std::vector<std::string> notes;

  Integer read(checked::VariableId variable, std::size_t element) const override {
    const CellId cell = cellOf(variable, element);
    note(expansion_.cellName(cell) + " = " + expansion_.cellValue(cell, snapshot_.valueOf(cell)));
    return SnapshotStore::read(variable, element);
  }

  Integer threadsAt(checked::LabelId label) const override {
    std::vector<std::string> names;
    for (const ThreadId thread : expansion_.program().threads.ids()) {
      if (isAt(thread, label)) {
        names.push_back(expansion_.program().threads[thread].name);
      }
    }
    note(fmt::format("{} {} at {}", names.empty() ? "no thread" : listed(names, "and"),
                     names.size() > 1 ? "are" : "is", source_.labels[label]));
    return std::ssize(names);
  }

private:
  void note(const std::string& fact) const {
    if (!llvm::is_contained(notes, fact)) {
      notes.push_back(fact);
    }
  }
};

}  // namespace

void addPropositions(Network& network, const std::shared_ptr<const checked::Program>& source,
                     const std::shared_ptr<const Expansion>& expansion) {
  const auto add = [&](const checked::Expr& condition, bool mustHaveValue) {
    network.propositions.add(
        [source, expansion, &condition, mustHaveValue](const Snapshot& snapshot) {
          const SnapshotStore store(*source, *expansion, snapshot);
          const std::optional<checked::Leaves> value = evaluate(*source, condition, &store);
          if (!value && mustHaveValue) {
            failAt(condition.range, "this predicate has no value in some reachable state",
                   "it divides by zero or goes out of range there; guard it with 'and'");
          }
          return value && value->front() != 0;
        });
  };
  for (const checked::Expr& predicate : source->predicates) {
    add(predicate, true);
  }
  for (const checked::Invariant& invariant : source->invariants) {
    add(invariant.condition, false);
  }
}

std::vector<std::string> groundsOf(Proposition proposition, const checked::Program& source,
                                   const Expansion& expansion, const Snapshot& snapshot) {
  const NotingStore store(source, expansion, snapshot);
  if (!evaluate(source, *propertiesOf(source)[indexOf(proposition)], &store)) {
    store.notes.emplace_back("it cannot be evaluated: it divides by zero or goes out of range");
  }
  return store.notes;
}

}  // namespace lunsen::tccs
