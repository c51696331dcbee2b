#include "lunsen/runtime/ccs/to_network.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/ccs/semantics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ccs {
namespace {

/// What the processes of one network share.
struct Context {
  Semantics semantics;
  std::shared_ptr<Labels> labels;
  NameSet restricted;
};

class TermProcess : public Process {
public:
  TermProcess(std::shared_ptr<Context> context, TermId root)
      : context_(std::move(context)), bound_(boundFor(context_->semantics.system(), root)) {
    locals_.intern(root);
  }

  Local initial() override { return 0; }

  LocalState expand(Local local) override {
    LocalState state;
    std::uint32_t alternative = 0;
    for (const Derivation& derivation : context_->semantics.derivations(locals_[local])) {
      const Action action = derivation.action;
      Move move{.target = locals_.intern(derivation.target), .alternative = alternative++};
      if (!sortedContains(context_->restricted, action.name)) {
        move.subject = indexOf(labelOf(action));
        state.moves.push_back(move);
      }
      if (!action.isSilent()) {
        move.kind = action.isCoName ? MoveKind::Send : MoveKind::Receive;
        move.subject = indexOf(action.name);
        state.moves.push_back(move);
      }
    }
    return state;
  }

  Local afterInput(Local local, std::uint32_t alternative, Value /*value*/) override {
    return locals_.intern(context_->semantics.derivations(locals_[local])[alternative].target);
  }

  std::uint64_t localStateBound() const override { return bound_; }

private:
  /// A sequential agent can only become what follows one of its own prefixes.
  static std::uint64_t boundFor(const System& system, TermId root) {
    std::vector<TermId> continuations{root};
    for (const TermId id : subterms(system, root)) {
      const Term term = system.terms[id];
      if (term.kind == TermKind::Prefix) {
        continuations.push_back(term.operands.front());
      } else if (term.kind != TermKind::Sum && term.kind != TermKind::Call) {
        return std::numeric_limits<Local>::max();
      }
    }
    sortUnique(continuations);
    return continuations.size();
  }

  Label labelOf(Action action) const {
    const System& system = context_->semantics.system();
    return action.isSilent() ? Label::Tau : context_->labels->visible(system.spell(action));
  }

  std::shared_ptr<Context> context_;
  std::uint64_t bound_;
  Interner<Local, TermId, std::unordered_map<TermId, Local>> locals_;
};

/// Takes the restrictions off the top of `root`, and returns what they enclose.
TermId stripRestrictions(Context& context, TermId root) {
  const System& system = context.semantics.system();
  root = context.semantics.unfold(root);
  while (system.terms[root].kind == TermKind::Restriction) {
    const Term term = system.terms[root];
    llvm::append_range(context.restricted, system.sets[term.restricted]);
    root = context.semantics.unfold(term.operands.front());
  }
  sortUnique(context.restricted);
  return root;
}

std::vector<TermId> parallelComponents(const Semantics& semantics, TermId root, Budget& budget) {
  std::vector<TermId> components;
  std::vector<TermId> pending{root};
  while (!pending.empty()) {
    const TermId id = semantics.unfold(pending.back());
    pending.pop_back();
    if (const Term term = semantics.system().terms[id]; term.kind == TermKind::Parallel) {
      llvm::append_range(pending, llvm::reverse(term.operands));
    } else {
      components.push_back(id);
    }
    budget.spend();
  }
  return components;
}

}  // namespace

Network toNetwork(System system, TermId root, Budget& budget) {
  Network network;
  network.channels = Table<ChannelId, Channel>(system.names.size());
  const auto context =
      std::make_shared<Context>(Context{Semantics(std::move(system), budget), network.labels});
  const TermId inner = stripRestrictions(*context, root);
  for (const TermId component : parallelComponents(context->semantics, inner, budget)) {
    network.processes.push_back(std::make_shared<TermProcess>(context, component));
    budget.spend();
  }
  return network;
}

}  // namespace lunsen::ccs
