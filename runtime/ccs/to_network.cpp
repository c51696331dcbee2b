#include "lunsen/runtime/ccs/to_network.h"

#include <unordered_map>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/ccs/semantics.h"
#include "lunsen/runtime/ccs/sort.h"
#include "lunsen/runtime/support/diagnostic.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ccs {
namespace {

constexpr std::size_t mostComponents = 1 << 17;

/// What the processes of one network share.
struct Context {
  Semantics semantics;
  std::shared_ptr<Labels> labels;
  NameSet restricted;
  Budget& budget;
};

/// What a name stands for, if that is a static operator or another name. Otherwise the name stays,
/// since the agent may come back to it.
TermId unfolded(const System& system, TermId id) {
  for (Term term = system.terms[id]; term.kind == TermKind::Call;) {
    const TermId body = system.agents[term.agent].body;
    term = system.terms[body];
    id = term.isStatic() || term.kind == TermKind::Call ? body : id;
  }
  return id;
}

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
      Move move{.target = localOf(derivation.target), .alternative = alternative++};
      if (!sortedContains(context_->restricted, action.name)) {
        move.subject = indexOf(context_->semantics.system().labelIn(*context_->labels, action));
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
    return localOf(context_->semantics.derivations(locals_[local])[alternative].target);
  }

  std::optional<Footprint> footprint() override {
    const System& system = context_->semantics.system();
    if (llvm::any_of(system.agents, [](const Agent& agent) { return agent.isCutOff; })) {
      return std::nullopt;
    }
    Footprint footprint;
    for (const Action action : sortOf(system, locals_[initial()], context_->budget)) {
      (action.isCoName ? footprint.sends : footprint.receives)
          .push_back(idAt<ChannelId>(indexOf(action.name)));
    }
    return footprint;
  }

  bool isUndefined(Local local) const { return context_->semantics.isUndefined(locals_[local]); }

  std::uint64_t localStateBound() const override { return bound_; }

private:
  Local localOf(TermId target) { return locals_.intern(context_->semantics.simplified(target)); }

  /// A sequential agent can only become what follows one of its own prefixes. Restrictions and
  /// relabellings around it add no states.
  static std::uint64_t boundFor(const System& system, TermId root) {
    while (system.terms[root].isStatic() && system.terms[root].operands.size() == 1) {
      root = system.terms[root].operands.front();
    }
    std::vector<TermId> continuations{root};
    for (const TermId id : subterms(system, root)) {
      const Term term = system.terms[id];
      if (term.kind == TermKind::Prefix) {
        continuations.push_back(term.operands.front());
      } else if (term.isStatic()) {
        return std::numeric_limits<Local>::max();
      }
    }
    sortUnique(continuations);
    return continuations.size();
  }

  std::shared_ptr<Context> context_;
  std::uint64_t bound_;
  Interner<Local, TermId, std::unordered_map<TermId, Local>> locals_;
};

/// Takes the restrictions off the top of `root`, and returns what they enclose.
TermId stripRestrictions(Context& context, TermId root) {
  const System& system = context.semantics.system();
  root = unfolded(system, root);
  while (system.terms[root].kind == TermKind::Restriction) {
    const Term term = system.terms[root];
    llvm::append_range(context.restricted, system.sets[term.restricted]);
    root = unfolded(system, term.operands.front());
  }
  sortUnique(context.restricted);
  return root;
}

std::vector<TermId> parallelComponents(const Semantics& semantics, TermId root, Budget& budget) {
  std::vector<TermId> components;
  std::vector<TermId> pending{root};
  while (!pending.empty()) {
    const TermId id = unfolded(semantics.system(), pending.back());
    pending.pop_back();
    if (const Term term = semantics.system().terms[id]; term.kind == TermKind::Parallel) {
      llvm::append_range(pending, llvm::reverse(term.operands));
    } else {
      components.push_back(id);
    }
    if (components.size() > mostComponents) {
      budget.giveUp("an agent may have at most " + counted(mostComponents, "parallel part"));
    }
    budget.spend();
  }
  return components;
}

}  // namespace

Network toNetwork(System system, TermId root, Budget& budget) {
  Network network;
  network.channels = Table<ChannelId, Channel>(system.names.size());
  const auto context = std::make_shared<Context>(
      Context{Semantics(std::move(system), root, budget), network.labels, {}, budget});
  const TermId inner = stripRestrictions(*context, root);
  std::vector<std::shared_ptr<TermProcess>> processes;
  for (const TermId component : parallelComponents(context->semantics, inner, budget)) {
    processes.push_back(std::make_shared<TermProcess>(context, component));
    budget.spend();
  }
  network.processes.assign(processes.begin(), processes.end());
  network.isUndefined = [processes](const Snapshot& state) {
    return llvm::any_of(llvm::enumerate(processes), [&](const auto& process) {
      return process.value()->isUndefined(state.localOf(process.index()));
    });
  };
  return network;
}

}  // namespace lunsen::ccs
