#include "lunsen/compiler/crsm/dense/early_starts.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::crsm {

EarlyStarts::EarlyStarts(const System& system, bool areWanted)
    : system_(system), areWanted_(areWanted), isObserved_(system.declared.labels.size()) {
  for (const checked::Expr* property : propertiesOf(system.declared)) {
    forEachExpr(*property, [&](const checked::Expr& part) {
      if (part.kind == checked::Expr::Kind::Count) {
        isObserved_[part.label] = true;
      }
    });
  }
}

void EarlyStarts::applyTo(Configuration& configuration) const {
  for (MachineState& machine : configuration.machines) {
    if (appliesTo(machine)) {
      machine.isBusy = true;
      machine.offers.front().low += system_.delta;
      machine.offers.front().high += system_.delta;
    }
  }
}

std::vector<Occurrence> EarlyStarts::restoredIn(std::span<const Occurrence> run, Time end,
                                                std::size_t& mark, Dynamics& dynamics) const {
  Configuration configuration = dynamics.initial();
  std::vector<Occurrence> whole;
  const auto take = [&](const Occurrence& occurrence) {
    configuration.now = occurrence.time;
    dynamics.perform(whole.emplace_back(occurrence), configuration);
  };
  const auto takeStartsUpTo = [&](Time time) {
    std::vector<Occurrence> due = dynamics.occurrences(configuration);
    std::erase_if(due, [&](const Occurrence& one) {
      return one.time > time ||
             !appliesTo(configuration.machines[system_.transitions[one.transition].machine]);
    });
    std::ranges::stable_sort(due, {}, &Occurrence::time);
    llvm::for_each(due, take);
  };
  const std::size_t marked = mark;
  for (std::size_t count = 0; count < run.size(); ++count) {
    takeStartsUpTo(run[count].time);
    take(run[count]);
    mark = count + 1 == marked ? whole.size() : mark;
  }
  takeStartsUpTo(end - 1);
  return whole;
}

bool EarlyStarts::appliesTo(const MachineState& machine) const {
  if (!areWanted_ || machine.isBusy || machine.offers.size() != 1) {
    return false;
  }
  const Transition& only = system_.transitions[machine.offers.front().transition];
  return only.isInternal() && !isObserved_[system_.states[machine.state].label] &&
         !(only.label && isObserved_[*only.label]);
}

}  // namespace lunsen::crsm
