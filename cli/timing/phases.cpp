#include "lunsen/cli/timing/phases.h"

namespace lunsen::cli {
namespace {

void beginPhase(std::vector<Phase>& phases, Phase next) {
  if (!phases.empty()) {
    phases.back().end = next.start;
  }
  phases.push_back(next);
}

}  // namespace

Table<crsm::MachineId, std::vector<Phase>> phasesOf(const crsm::TimedRun& run) {
  Table<crsm::MachineId, std::vector<Phase>> phases(run.last.machines.size());
  const Time end = run.last.now;
  for (const crsm::Entry& entry : run.history) {
    if (entry.start != entry.time) {
      beginPhase(phases[entry.machine], {entry.start, end, {}, entry.transition});
    }
    beginPhase(phases[entry.machine], {entry.time, end, entry.state});
  }
  for (const crsm::MachineId id : phases.ids()) {
    if (const crsm::MachineState& machine = run.last.machines[id]; machine.isBusy) {
      beginPhase(phases[id], {machine.since, end, {}, machine.offers.front().transition});
    }
  }
  return phases;
}

}  // namespace lunsen::cli
