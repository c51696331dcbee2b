#include "lunsen/tests/support/relation_twins.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tests {
namespace {

using Set = std::set<State>;
using Pairs = std::set<std::pair<State, State>>;
using DifferenceKind = TraceDifference::Kind;

const std::vector<std::string> allActions{"tau", "a", "b", "c"};

Set step(const Lts& lts, const Set& states, const std::string& action) {
  Set targets;
  for (const State state : states) {
    for (const Edge edge : lts.edges(state)) {
      if (lts.labels[edge.label] == action) {
        targets.insert(edge.target);
      }
    }
  }
  return targets;
}

Set silently(const Lts& lts, Set states) {
  for (State round = 0; round < lts.stateCount(); ++round) {
    states.merge(step(lts, states, "tau"));
  }
  return states;
}

Set move(const Lts& lts, const Set& states, const std::string& action, bool isWeak) {
  if (!isWeak) {
    return step(lts, states, action);
  }
  return action == "tau" ? silently(lts, states)
                         : silently(lts, step(lts, silently(lts, states), action));
}

/// As many silent steps as there are states must pass a cycle.
bool canSpin(const Lts& lts, Set states) {
  for (State round = 0; round < lts.stateCount(); ++round) {
    states = step(lts, states, "tau");
  }
  return !states.empty();
}

bool diverges(const Behaviour& system, const Set& states, bool isWeak) {
  const auto isUndefined = [&](State state) { return system.undefined[state]; };
  return llvm::any_of(isWeak ? silently(system.lts, states) : states, isUndefined) ||
         (isWeak && canSpin(system.lts, states));
}

/// Every move has an answer, or with `mirrored` every answer a move.
bool covers(const Pairs& related, const Set& moves, const Set& answers, bool mirrored) {
  return llvm::all_of(mirrored ? answers : moves, [&](State one) {
    return llvm::any_of(mirrored ? moves : answers, [&](State other) {
      return related.contains(mirrored ? std::pair(other, one) : std::pair(one, other));
    });
  });
}

/// Whether the moves on `action` of the right state must be answered too; nothing if the two states
/// cannot be related at all.
using Demand =
    std::function<std::optional<bool>(State left, State right, const std::string& action)>;

std::optional<std::size_t> roundOfLoss(const Lts& left, const Lts& right, bool isWeak,
                                       const Demand& demand) {
  Pairs related;
  for (State one = 0; one < left.stateCount(); ++one) {
    for (State other = 0; other < right.stateCount(); ++other) {
      related.emplace(one, other);
    }
  }
  for (std::size_t round = 1;; ++round) {
    const Pairs before = related;
    std::erase_if(related, [&](std::pair<State, State> pair) {
      return llvm::any_of(allActions, [&](const std::string& action) {
        const Set moves = move(left, {pair.first}, action, isWeak);
        const Set answers = move(right, {pair.second}, action, isWeak);
        const std::optional<bool> bothWays = demand(pair.first, pair.second, action);
        return !bothWays || !covers(before, moves, answers, false) ||
               (*bothWays && !covers(before, moves, answers, true));
      });
    });
    if (!related.contains({0, 0}) || related == before) {
      return related == before ? std::nullopt : std::optional(round);
    }
  }
}

bool canRefuse(const Lts& lts, const Set& states, std::vector<std::string> refused) {
  refused.emplace_back("tau");
  return llvm::any_of(states, [&](State state) {
    return llvm::all_of(
        refused, [&](const std::string& action) { return step(lts, {state}, action).empty(); });
  });
}

}  // namespace

std::optional<std::size_t> naiveDepthOfDifference(const Lts& left, const Lts& right,
                                                  StepGame game) {
  return roundOfLoss(left, right, game.isWeak,
                     [&](State, State, const std::string&) { return game.isSymmetric; });
}

Lts plusFreshAction(const Lts& lts) {
  Labels labels = lts.labels;
  std::vector<Transition> transitions{{0, labels.visible("c"), 1}};
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      transitions.push_back({state + 2, edge.label, edge.target + 2});
      transitions.push_back({state == 0 ? 0 : state + 2, edge.label, edge.target + 2});
    }
  }
  return Lts::fromTransitions(labels, lts.stateCount() + 2, transitions);
}

bool naiveDivergenceEquivalence(const Behaviour& left, const Behaviour& right) {
  return !roundOfLoss(left.lts, right.lts, true, [&](State one, State other, const std::string&) {
    return diverges(left, {one}, true) == diverges(right, {other}, true) ? std::optional(true)
                                                                         : std::nullopt;
  });
}

bool naivePrebisimilarity(const Behaviour& left, const Behaviour& right, bool isWeak) {
  const auto converges = [&](const Behaviour& system, State state, const std::string& action) {
    return !diverges(system, {state}, isWeak) &&
           !diverges(system, move(system.lts, {state}, action, isWeak), isWeak);
  };
  return !roundOfLoss(
      left.lts, right.lts, isWeak, [&](State one, State other, const std::string& action) {
        const bool demands = converges(left, one, action);
        return demands && !converges(right, other, action) ? std::nullopt : std::optional(demands);
      });
}

NaiveObserver::Sets NaiveObserver::initial() const {
  return observations_ == Observations::Traces ? Sets{{0}, {0}}
                                               : Sets{silently(left_, {0}), silently(right_, {0})};
}

NaiveObserver::Sets NaiveObserver::after(const Sets& sets, const std::string& action) const {
  const bool isWeak = observations_ != Observations::Traces;
  return {move(left_, sets.first, action, isWeak), move(right_, sets.second, action, isWeak)};
}

bool NaiveObserver::isChaotic(const Sets& sets) const {
  return observations_ == Observations::FailuresDivergences && canSpin(right_, sets.second);
}

bool NaiveObserver::shows(const Sets& sets, DifferenceKind kind,
                          const std::vector<std::string>& refused) const {
  if (kind == DifferenceKind::Trace) {
    return !sets.first.empty() && sets.second.empty();
  }
  if (kind == DifferenceKind::Divergence) {
    return observations_ == Observations::FailuresDivergences && canSpin(left_, sets.first);
  }
  return observations_ >= Observations::StableFailures && canRefuse(left_, sets.first, refused) &&
         !canRefuse(right_, sets.second, refused);
}

std::optional<std::size_t> NaiveObserver::shortestExcess() const {
  const std::vector<std::vector<std::string>> refusals{{}, {"a"}, {"b"}, {"a", "b"}};
  std::map<Sets, std::size_t> lengths{{initial(), 0}};
  std::vector<Sets> queue{initial()};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Sets sets = queue[next];
    if (isChaotic(sets)) {
      continue;
    }
    const auto showsRefusal = [&](const std::vector<std::string>& refused) {
      return shows(sets, DifferenceKind::Refusal, refused);
    };
    if (shows(sets, DifferenceKind::Trace, {}) || shows(sets, DifferenceKind::Divergence, {}) ||
        llvm::any_of(refusals, showsRefusal)) {
      return lengths[sets];
    }
    for (const std::string& action : allActions) {
      if (lengths.try_emplace(after(sets, action), lengths[sets] + 1).second) {
        queue.push_back(after(sets, action));
      }
    }
  }
  return std::nullopt;
}

bool NaiveObserver::isExcess(const TraceDifference& difference) const {
  Sets sets = initial();
  bool wasChaotic = isChaotic(sets);
  for (const std::string& action : difference.trace) {
    sets = after(sets, action);
    wasChaotic = wasChaotic || isChaotic(sets);
  }
  return !wasChaotic && shows(sets, difference.kind, difference.refused);
}

}  // namespace lunsen::tests
