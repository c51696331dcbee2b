#include "lunsen/compiler/csp/network/compose.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/network/compile.h"
#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/runtime/system/system_space.h"

namespace lunsen::csp {
namespace {

constexpr std::size_t usualEdgesOfState = 10;
constexpr std::size_t mostRules = 1'000'000;
constexpr std::size_t deepestComposition = 2'000;
constexpr std::size_t mostMachines = 10'000;

void giveUpUnless(bool isSmallEnough) {
  if (!isSmallEnough) {
    throw LimitReached("this is too large to be a network");
  }
}

/// A rule in the making.
struct Team {
  Signal signal;
  llvm::SmallVector<Party, 2> parties;
};

using Teams = std::vector<Team>;

class Composer {
public:
  Composer(ProcessSpace& process, ComposeSettings settings, Budget& budget)
      : semantics_(process.semantics()),
        terms_(semantics_.terms()),
        calls_(process.calls()),
        settings_(settings),
        budget_(budget) {}

  Composition run(TermId root) && { return {networkOf(root, true), std::move(shape_)}; }

private:
  std::shared_ptr<const Network> networkOf(TermId root, bool isWhole) {
    auto network = std::make_shared<Network>();
    network->signals.intern({});
    for (Team& team : teamsOf(root, *network)) {
      network->rules.push_back({network->signals.intern(team.signal), std::move(team.parties)});
    }
    ts::System system = systemOf(*network, isWhole, semantics_.evaluator().values(), budget_);
    network->slots = {system.slots.begin(), system.slots.end()};
    network->space = makeStateSpace(std::move(system), {}, budget_);
    return network;
  }

  /// Adds its machines to the network, and its parts to the shape.
  Teams teamsOf(TermId id, Network& network) {
    const llvm::SaveAndRestore deeper(depth_, depth_ + 1);
    giveUpUnless(depth_ <= deepestComposition);
    const Term& term = terms_[id];
    if (term.kind == TermKind::Call && calls_.isHarmless(id)) {
      const Specification& specification = semantics_.evaluator().specification();
      const TermId body = semantics_.bodyOf(term);
      return specification.definitions[terms_.callOf(term).definition].compresses()
                 ? add(compressed(body), network)
                 : teamsOf(body, network);
    }
    if (!term.keepsItsShape()) {
      return add(sequential(calls_.unfolded(id)), network);
    }
    Teams teams = teamsOf(term.left, network);
    Shape::Part part{id, {shape_.parts.size() - 1}};
    if (term.isParallel()) {
      const Teams others = teamsOf(term.right, network);
      part.operands.push_back(shape_.parts.size() - 1);
      teams = inParallel(term, teams, others);
    } else {
      teams = seenThrough(term, teams);
    }
    shape_.parts.push_back(part);
    return teams;
  }

  Teams add(Machine machine, Network& network) {
    for (std::size_t count = machine.whole.labels.size(); count < machine.signals.size(); ++count) {
      machine.whole.labels.unnamed();
    }
    Partition classes =
        equivalenceClasses(machine.whole, Equivalence::DivergenceBranching, budget_);
    machine.quotient =
        quotientOf(machine.whole, classes, Equivalence::DivergenceBranching, budget_);
    machine.classOf = std::move(classes.classOf);
    Teams teams;
    for (const Label label : machine.signals.ids()) {
      const auto number = static_cast<std::uint32_t>(network.machines.size());
      teams.push_back({machine.signals[label], {{number, label}}});
    }
    network.machines.push_back(std::move(machine));
    giveUpUnless(network.machines.size() <= mostMachines);
    return teams;
  }

  Machine sequential(TermId start) {
    Machine machine{.states = {indexOf(start)}, .leaf = shape_.parts.size()};
    shape_.parts.push_back({start});
    machine.signals.intern({});
    llvm::DenseMap<std::uint32_t, State> numbers{{indexOf(start), 0}};
    for (std::size_t next = 0; next < machine.states.size(); ++next) {
      for (const auto& [signal, target] : stepsOf(idAt<TermId>(machine.states[next]))) {
        const auto [entry, isNew] = numbers.try_emplace(indexOf(target), machine.states.size());
        if (isNew) {
          machine.states.push_back(indexOf(target));
        }
        machine.whole.addEdge(machine.signals.intern(signal), entry->second);
      }
      machine.whole.endState();
      giveUpUnless(machine.states.size() <= settings_.statesOfLeaf &&
                   machine.whole.transitionCount() <= usualEdgesOfState * settings_.statesOfLeaf);
    }
    return machine;
  }

  /// In parallel, a process ends silently. The others may keep it from ever coming to an error.
  std::vector<std::pair<Signal, TermId>> stepsOf(TermId id) {
    if (id == TermId::Omega) {
      return {{{Signal::Kind::Ended}, id}};
    }
    std::vector<std::pair<Signal, TermId>> steps;
    try {
      const std::vector<Move>& moves = semantics_.movesFrom(id);
      for (std::uint32_t index = 0; index < moves.size(); ++index) {
        const bool isEvent = moves[index].kind == Move::Kind::Event;
        steps.emplace_back(isEvent ? Signal{Signal::Kind::Event, moves[index].event} : Signal{},
                           calls_.unfolded(semantics_.targetOf(id, index)));
      }
    } catch (const InputError& error) {
      return {{{Signal::Kind::Error, semantics_.evaluator().undefined(error)}, id}};
    }
    return steps;
  }

  Machine compressed(TermId body) {
    Machine machine{.inner = networkOf(body, false)};
    machine.signals = machine.inner->signals;
    Search search(*machine.inner->space, budget_, {.threads = settings_.threads});
    while (search.advance()) {
      appendBatch(search, machine.whole);
    }
    for (State state = 0; state < search.stateCount(); ++state) {
      llvm::append_range(machine.states, search.copyOf(state));
    }
    return machine;
  }

  Passage passageOf(const Term& parallel, bool isLeft, Signal signal) {
    if (signal.kind == Signal::Kind::Event) {
      return semantics_.passageOf(parallel, isLeft, signal.value);
    }
    return signal.kind == Signal::Kind::Ended ? Passage::Shared : Passage::Free;
  }

  Teams inParallel(const Term& parallel, const Teams& lefts, const Teams& rights) {
    Teams teams;
    std::map<Signal, std::vector<const Team*>> waiting;
    for (const Team& right : rights) {
      if (const Passage way = passageOf(parallel, false, right.signal); way == Passage::Free) {
        teams.push_back(right);
      } else if (way == Passage::Shared) {
        waiting[right.signal].push_back(&right);
      }
    }
    for (const Team& left : lefts) {
      if (const Passage way = passageOf(parallel, true, left.signal); way == Passage::Free) {
        teams.push_back(left);
      } else if (way == Passage::Shared) {
        addMeetings(parallel, left, waiting, teams);
      }
    }
    budget_.spend(teams.size());
    return teams;
  }

  void addMeetings(const Term& parallel, const Team& left,
                   std::map<Signal, std::vector<const Team*>>& waiting, Teams& teams) {
    const bool isEvent = left.signal.kind == Signal::Kind::Event;
    const bool isSilent = isEvent && parallel.kind == TermKind::Linked;
    for (const ValueId wanted : isEvent ? semantics_.partnersOf(parallel, left.signal.value)
                                        : std::vector{left.signal.value}) {
      for (const Team* right : waiting[{left.signal.kind, wanted}]) {
        teams.push_back({isSilent ? Signal{} : left.signal, left.parties});
        llvm::append_range(teams.back().parties, right->parties);
        budget_.spend(teams.back().parties.size());
      }
      giveUpUnless(teams.size() <= mostRules);
    }
  }

  /// Hiding or renaming.
  Teams seenThrough(const Term& term, const Teams& inner) {
    Teams teams;
    for (const auto& [signal, parties] : inner) {
      if (signal.kind != Signal::Kind::Event) {
        teams.push_back({signal, parties});
      } else if (term.kind != TermKind::Rename) {
        teams.push_back({semantics_.hides(term, signal.value) ? Signal{} : signal, parties});
      } else {
        for (const ValueId event : semantics_.events().renamed(term.values.front(), signal.value)) {
          teams.push_back({{Signal::Kind::Event, event}, parties});
        }
      }
      budget_.spend();
      giveUpUnless(teams.size() <= mostRules);
    }
    return teams;
  }

  Semantics& semantics_;
  Terms& terms_;
  Calls& calls_;
  ComposeSettings settings_;
  Budget& budget_;
  Shape shape_;
  std::size_t depth_ = 0;
};

}  // namespace

bool mayCompose(ProcessSpace& process) {
  const Terms& terms = process.semantics().terms();
  TermId id = process.calls().unfolded(termOf(process.initial()));
  while (terms[id].keepsItsShape() && !terms[id].isParallel()) {
    id = terms[id].left;
  }
  return terms[id].isParallel() && !process.semantics().evaluator().specification().hasOpenInputs;
}

std::optional<Composition> compose(ProcessSpace& process, ComposeSettings settings,
                                   Budget& budget) {
  if (!mayCompose(process)) {
    return std::nullopt;
  }
  try {
    return Composer(process, settings, budget).run(termOf(process.initial()));
  } catch (const LimitReached&) {
    // Among the others, that part may be small.
    budget.check();
    return std::nullopt;
  }
}

}  // namespace lunsen::csp
