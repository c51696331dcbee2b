#include "lunsen/compiler/gcl/run.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::gcl {

Schedule scheduleOf(const Trace& trace) {
  Schedule schedule;
  for (const Taken& step : trace) {
    schedule.push_back(step.process);
  }
  return schedule;
}

Configuration Runner::start() const {
  Configuration state = machine_.initial();
  pause(0, state);
  return state;
}

void Runner::take(const Taken& step, Configuration& state) const {
  machine_.take(step.move, step.process, state);
  pause(step.process, state);
  pause(state.processes.size() - 1, state);
  budget_.spend(state.processes.size());
}

void Runner::pause(std::size_t process, Configuration& state) const {
  const auto pauses = [&](const Process& self) {
    return self.isLive() &&
           program_.points[self.point].commands.front().kind == Command::Kind::Pause;
  };
  while (pauses(state.processes[process])) {
    machine_.take(*machine_.moveOf(state, process), process, state);
  }
}

Outcome Runner::outcomeOf(const Configuration& state) const {
  if (state.hasFaulted()) {
    return Outcome::Faulted;
  }
  for (std::size_t process = 0; process < state.processes.size(); ++process) {
    if (machine_.moveOf(state, process)) {
      return Outcome::Cut;
    }
  }
  return state.hasEnded() ? Outcome::Ended : Outcome::Deadlocked;
}

Run Runner::follow(const Schedule& schedule) const {
  Run run{.last = start()};
  for (const std::size_t process : schedule) {
    const std::optional<Move> move =
        process < run.last.processes.size() ? machine_.moveOf(run.last, process) : std::nullopt;
    if (!move) {
      break;
    }
    take(run.trace.emplace_back(Taken{process, *move}), run.last);
  }
  return run;
}

void Runner::finish(Run& run, std::size_t mostSteps) const {
  std::size_t idle = 0;
  for (std::size_t process = 0; idle < run.last.processes.size() && run.trace.size() < mostSteps;
       process = (process + 1) % run.last.processes.size()) {
    const std::optional<Move> move = machine_.moveOf(run.last, process);
    idle = move ? 0 : idle + 1;
    if (move) {
      take(run.trace.emplace_back(Taken{process, *move}), run.last);
    }
  }
}

std::vector<std::string> labelsOf(const Trace& trace, const Program& program) {
  std::vector<std::string> labels;
  std::size_t spawned = 0;
  for (const auto& [process, move] : trace) {
    if (move.command == nullptr) {
      labels.push_back(
          fmt::format("{}(faults at {})", nameOfProcess(process), program.show(move.fault)));
      continue;
    }
    const Command& command = *move.command;
    std::string action =
        command.spawns() ? fmt::format("spawn({})", nameOfProcess(++spawned)) : "skip";
    if (command.kind == Command::Kind::Assign) {
      action = fmt::format("{} := {}", program.variables[command.target].name,
                           program.show(command.value));
    }
    labels.push_back(
        fmt::format("{}({} ▷ {})", nameOfProcess(process), program.show(command.guard), action));
  }
  return labels;
}

Program linearised(const Program& program, const Trace& trace) {
  Program linear = program;
  linear.points = Table<PointId, Point>(1);
  const auto spawns = [](const Taken& step) { return step.move.command->spawns(); };
  std::vector<PointId> nextOf(1 + std::ranges::count_if(trace, spawns), PointId::End);
  std::size_t unspawned = nextOf.size();
  for (const Taken& step : llvm::reverse(trace)) {
    Command command = *step.move.command;
    command.next = nextOf[step.process];
    command.child = command.spawns() ? nextOf[--unspawned] : PointId::End;
    const Point& original = program.points[step.move.from];
    nextOf[step.process] = linear.points.add({original.range, original.scope, {command}});
  }
  linear.start = nextOf.front();
  return linear;
}

}  // namespace lunsen::gcl
