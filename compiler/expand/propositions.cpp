#include "lunsen/compiler/expand/propositions.h"

#include "lunsen/compiler/check/evaluate.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

class SnapshotStore : public checked::Store {
public:
  SnapshotStore(const checked::Program& source, const Expansion& expansion,
                const Snapshot& snapshot)
      : source_(source), expansion_(expansion), snapshot_(snapshot) {}

  /// The program's own variables are the first of all, and so are their registers.
  Integer read(checked::VariableId variable, std::size_t element) const override {
    const CellId cell = expansion_.cellOf(idAt<RegisterId>(indexOf(variable)), element);
    return source_.types[source_.variables[variable].type].low + snapshot_.valueOf(cell);
  }

  Integer threadsAt(checked::LabelId label) const override {
    const Program& program = expansion_.program();
    Integer count = 0;
    for (const ThreadId thread : program.threads.ids()) {
      const MarksId marks = expansion_.agentAt(thread, snapshot_.localOf(indexOf(thread))).marks;
      count += sortedContains(program.marks[marks], indexOf(label)) ? 1 : 0;
    }
    return count;
  }

private:
  const checked::Program& source_;
  const Expansion& expansion_;
  const Snapshot& snapshot_;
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

}  // namespace lunsen::tccs
