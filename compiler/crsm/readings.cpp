#include "lunsen/compiler/crsm/readings.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::crsm {
namespace {

std::vector<const checked::Expr*> expressionsIn(const Transition& transition) {
  std::vector exprs{&transition.low};
  for (const auto* part :
       {&transition.guard, &transition.high, &transition.operand, &transition.index}) {
    if (*part) {
      exprs.push_back(&**part);
    }
  }
  forEachCommand(transition.program, [&](const checked::Command& command) {
    llvm::append_range(exprs, expressionsOf(command));
  });
  return exprs;
}

/// Those that stand anywhere but as what a reading stores in.
std::set<checked::VariableId> variablesInUse(const System& system) {
  std::set<checked::VariableId> used;
  const auto addAllBut = [&](const checked::Expr& expr, const checked::Expr* target) {
    forEachFreeVariable(expr, [&](const checked::Expr& use) {
      if (&use != target) {
        used.insert(use.variable);
      }
    });
  };
  for (const Transition& transition : system.transitions) {
    for (const checked::Expr* expr : expressionsIn(transition)) {
      addAllBut(*expr, transition.readsClock() ? &rootOf(*transition.operand) : nullptr);
    }
  }
  for (const checked::Expr* property : propertiesOf(system.declared)) {
    addAllBut(*property, nullptr);
  }
  for (const auto& [whole, parts] : system.gatherings) {
    if (used.contains(whole)) {
      used.insert(parts.begin(), parts.end());
    }
  }
  return used;
}

}  // namespace

Readings readingsOf(const System& system) {
  const std::set<checked::VariableId> used = variablesInUse(system);
  Readings readings{.liesAhead = Table<StateId, bool>(system.states.size())};
  Table<StateId, std::vector<StateId>> sources(system.states.size());
  std::vector<StateId> pending;
  for (const Transition& transition : system.transitions) {
    const bool matters =
        transition.readsClock() && used.contains(rootOf(*transition.operand).variable);
    readings.matters.add(matters);
    readings.first = readings.first == nullptr && matters ? &transition : readings.first;
  }
  for (const StateId state : system.states.ids()) {
    for (const TransitionId id : system.states[state].transitions) {
      sources[system.transitions[id].target].push_back(state);
      if (readings.matters[id]) {
        pending.push_back(state);
      }
    }
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    if (!readings.liesAhead[state]) {
      readings.liesAhead[state] = true;
      llvm::append_range(pending, sources[state]);
    }
  }
  return readings;
}

std::string nameOfReading(const Transition& reading) {
  return fmt::format("the clock reading '{}' on line {}", reading.text,
                     reading.range.location().line);
}

std::string remarkOnEndlessStates(const Transition& reading) {
  return nameOfReading(reading) + " makes the time part of each state, so there is no end to them";
}

void limitEndlessSearch(const Budget& budget) {
  constexpr std::uint64_t mostStates = 200'000;
  if (!budget.limitsStates() && budget.states() > mostStates) {
    budget.giveUp("the search is stopped");
  }
}

}  // namespace lunsen::crsm
