#include "lunsen/compiler/csp/network/lift.h"

#include <map>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::csp {
namespace {

/// For some leaves of the shape, the terms that they become in one step.
using Changes = std::vector<std::pair<std::size_t, TermId>>;

/// A run of terms, which is told how the leaves change and finds the moves that do that.
class TermRun {
public:
  TermRun(Shape shape, ProcessSpace& process, Budget& budget)
      : shape_(std::move(shape)),
        process_(process),
        semantics_(process.semantics()),
        terms_(semantics_.terms()),
        budget_(budget),
        state_(termOf(process.initial())) {
    if (process.calls().unfolded(state_) != state_) {
      take(process.calls().harmlessMoveOf(state_).value());
    }
  }

  /// `action` is empty for a silent step. If that changes nothing, there may be no such move.
  void apply(const Changes& changes, std::string_view action) {
    for (const auto& [leaf, term] : changes) {
      shape_.parts[leaf].term = term;
    }
    const TermId wanted = simplified(termAt(shape_.parts.size() - 1));
    if (!takeMoveTo(wanted, action, true) && (!action.empty() || wanted != simplified(state_))) {
      throw std::logic_error("a step of a network is none of its process");
    }
    while (takeMoveTo(wanted, "", false)) {
      // Where both sides of a parallel operator have ended, that ends too.
    }
  }

  TermId state() const { return state_; }
  std::vector<Step>& steps() { return steps_; }

private:
  bool takeMoveTo(TermId wanted, std::string_view action, bool mayStay) {
    const std::vector<Move>& moves = semantics_.movesFrom(state_);
    for (std::uint32_t index = 0; index < moves.size(); ++index) {
      const Label label = process_.labelOf(moves[index]);
      const bool fits = action.empty() ? label == Label::Tau
                                       : label != Label::Tau && process_.labels()[label] == action;
      budget_.spend();
      if (const TermId target = fits ? targetOf(index) : state_;
          fits && (mayStay || target != state_) && simplified(target) == wanted) {
        take(index);
        return true;
      }
    }
    return false;
  }

  TermId targetOf(std::uint32_t index) {
    return process_.calls().unfolded(semantics_.targetOf(state_, index));
  }

  void take(std::uint32_t index) {
    state_ = termOf(steps_.emplace_back(process_.stepWithUnfoldings(state_, index)).target);
  }

  TermId termAt(std::size_t place) {
    const auto& [term, operands] = shape_.parts[place];
    if (operands.empty()) {
      return term;
    }
    const TermId left = termAt(operands.front());
    return terms_.withOperands(term, left,
                               operands.size() > 1 ? termAt(operands.back()) : TermId{});
  }

  /// Without the operators that a step may or may not have done away with yet.
  TermId simplified(TermId id) {
    const Term& term = terms_[id];
    if (!term.keepsItsShape()) {
      return id;
    }
    if (const auto known = simplified_.find(id); known != simplified_.end()) {
      return known->second;
    }
    const TermId left = simplified(term.left);
    const TermId right = simplified(term.right);
    const bool hasEnded = left == TermId::Omega && right == TermId::Omega;
    return simplified_[id] = hasEnded || repeatsHiding(term, terms_[left])
                                 ? left
                                 : terms_.withOperands(id, left, right);
  }

  Shape shape_;
  ProcessSpace& process_;
  Semantics& semantics_;
  Terms& terms_;
  Budget& budget_;
  TermId state_;
  std::vector<Step> steps_;
  std::map<TermId, TermId> simplified_;
};

/// Keeps a state of each machine's whole graph, in the class that the network has it in.
class Players {
public:
  Players(const Network& network, TermRun& run) : network_(network), run_(run) {
    for (const Machine& machine : network.machines) {
      states_.push_back(machine.whole.initial);
      inner_.push_back(machine.inner ? std::make_unique<Players>(*machine.inner, run) : nullptr);
    }
  }

  /// Takes the silent steps that lead up to a step of the network, and adds that one to `changes`.
  void prepare(StateView source, Label label, StateView target, Changes& changes) {
    const auto rule = llvm::find_if(network_.rules, [&](const Rule& each) {
      return each.label == label && leads(each, source, target);
    });
    for (const auto [machine, own] : rule->parties) {
      const std::vector<Edge> path = pathFor(machine, own, classIn(target, machine));
      for (const Edge edge : std::span(path).first(path.size() - 1)) {
        takeSilently(machine, edge);
      }
      follow(machine, path.back(), changes);
    }
  }

  /// Takes each machine that can come to rest as far as it goes within its class.
  void settle() {
    for (std::size_t number = 0; number < states_.size(); ++number) {
      const Machine& machine = network_.machines[number];
      if (!machine.quotient.silentEdges(machine.classOf[states_[number]]).empty()) {
        continue;
      }
      while (!machine.whole.silentEdges(states_[number]).empty()) {
        takeSilently(number, machine.whole.silentEdges(states_[number]).front());
      }
      if (inner_[number]) {
        inner_[number]->settle();
      }
    }
  }

private:
  State classIn(StateView state, std::size_t machine) const {
    return static_cast<State>(network_.slots[machine].get(state.data()));
  }

  bool leads(const Rule& rule, StateView source, StateView target) const {
    PackedState reached(source.begin(), source.end());
    for (const auto [machine, label] : rule.parties) {
      const Edge edge{label, classIn(target, machine)};
      if (!llvm::is_contained(network_.machines[machine].quotient.edges(classIn(source, machine)),
                              edge)) {
        return false;
      }
      network_.slots[machine].set(reached.data(), edge.target);
    }
    for (const ts::Slot& ender : llvm::drop_begin(network_.slots, network_.machines.size())) {
      ender.set(reached.data(), ender.get(target.data()));
    }
    return std::ranges::equal(reached, target);
  }

  /// Silent edges within the machine's class, and then one with the label into the goal.
  std::vector<Edge> pathFor(std::size_t number, Label label, State goal) const {
    const Machine& machine = network_.machines[number];
    const State start = states_[number];
    std::map<State, State> cameFrom{{start, start}};
    std::vector<State> queue{start};
    for (std::size_t next = 0;; ++next) {
      State state = queue.at(next);
      for (const Edge edge : machine.whole.edges(state)) {
        if (edge.label == label && machine.classOf[edge.target] == goal) {
          std::vector<Edge> path{edge};
          for (; state != start; state = cameFrom[state]) {
            path.push_back({Label::Tau, state});
          }
          return {path.rbegin(), path.rend()};
        }
        if (edge.label == Label::Tau && machine.classOf[edge.target] == machine.classOf[start] &&
            cameFrom.try_emplace(edge.target, state).second) {
          queue.push_back(edge.target);
        }
      }
    }
  }

  void follow(std::size_t number, Edge edge, Changes& changes) {
    const Machine& machine = network_.machines[number];
    const StateView source = machine.stateAt(std::exchange(states_[number], edge.target));
    if (machine.inner) {
      inner_[number]->prepare(source, edge.label, machine.stateAt(edge.target), changes);
    } else {
      changes.emplace_back(machine.leaf, termOf(machine.stateAt(edge.target)));
    }
  }

  void takeSilently(std::size_t number, Edge edge) {
    Changes changes;
    follow(number, edge, changes);
    run_.apply(changes, "");
  }

  const Network& network_;
  TermRun& run_;
  std::vector<State> states_;
  std::vector<std::unique_ptr<Players>> inner_;
};

}  // namespace

Evidence lifted(const Evidence& run, const Composition& composition, StateSpace& space,
                ProcessSpace& process, Budget& budget) {
  TermRun terms(composition.shape, process, budget);
  Players players(*composition.network, terms);
  PackedState state = space.initial();
  const auto follow = [&](std::span<const Step> steps) {
    for (const Step& step : steps) {
      Changes changes;
      players.prepare(state, step.label, step.target, changes);
      terms.apply(changes, step.label == Label::Tau ? "" : space.labels()[step.label]);
      state = step.target;
    }
  };
  Evidence evidence{.ending = run.ending, .remarks = run.remarks};
  if (run.ending == Ending::Loop) {
    // The classes repeat after one round, and the terms after some.
    follow(std::span(run.steps).first(run.loopStart));
    std::map<TermId, std::size_t> lengths;
    while (lengths.try_emplace(terms.state(), terms.steps().size()).first->second ==
           terms.steps().size()) {
      follow(std::span(run.steps).subspan(run.loopStart));
    }
    evidence.loopStart = lengths.at(terms.state());
  } else {
    follow(run.steps);
    players.settle();
  }
  evidence.steps = std::move(terms.steps());
  return evidence;
}

}  // namespace lunsen::csp
