#include "lunsen/compiler/gcl/program_space.h"

namespace lunsen::gcl {

Condition ProgramSpace::expand(StateView state, Successors& successors) {
  const Configuration configuration = unpack(state);
  const std::vector<Step> all = stepsFrom(configuration);
  for (const Step& step : all) {
    *successors.add(step.label) = step.target.front();
  }
  if (configuration.hasFaulted()) {
    return Condition::Faulted;
  }
  if (configuration.hasEnded()) {
    return Condition::Ended;
  }
  return all.empty() ? Condition::Deadlocked : Condition::Running;
}

std::vector<Step> ProgramSpace::steps(StateView state) {
  return stepsFrom(unpack(state));
}

std::vector<Step> ProgramSpace::stepsFrom(const Configuration& configuration) {
  std::vector<Step> all;
  for (std::uint32_t process = 0; process < configuration.processes.size(); ++process) {
    const std::optional<Move> move = machine_.moveOf(configuration, process);
    if (!move) {
      continue;
    }
    Configuration next = configuration;
    machine_.take(*move, process, next);
    all.push_back({Label::Tau, {{process}}, {pack(next)}});
    if (const Command* command = move->command; command != nullptr &&
                                                command->kind == Command::Kind::Assign &&
                                                program_.isShared(command->target)) {
      all.back().label = labels_.visible(program_.variables[command->target].action(move->value));
    }
  }
  return all;
}

bool ProgramSpace::satisfies(StateView state, Proposition proposition) {
  return machine_.satisfies(unpack(state), program_.predicates[indexOf(proposition)]);
}

std::vector<std::uint32_t> ProgramSpace::activeThreads(StateView state) {
  const Configuration configuration = unpack(state);
  std::vector<std::uint32_t> active;
  for (std::uint32_t process = 0; process < configuration.processes.size(); ++process) {
    if (configuration.processes[process].isLive()) {
      active.push_back(process);
    }
  }
  return active;
}

Word ProgramSpace::pack(const Configuration& configuration) {
  std::vector<Integer> numbers = configuration.shared;
  for (const Process& process : configuration.processes) {
    numbers.insert(numbers.end(),
                   {indexOf(process.point), indexOf(process.fault.value_or(ExprId::True)),
                    std::ssize(process.locals)});
    for (const auto& [variable, value] : process.locals) {
      numbers.insert(numbers.end(), {indexOf(variable), value});
    }
  }
  budget_.spend(numbers.size());
  return configurations_.intern(numbers);
}

Configuration ProgramSpace::unpack(StateView state) const {
  const std::span<const Integer> numbers =
      configurations_[static_cast<std::uint32_t>(state.front())];
  auto next = numbers.begin() + static_cast<std::ptrdiff_t>(program_.sharedCount);
  Configuration configuration{{numbers.begin(), next}};
  while (next != numbers.end()) {
    Process& process = configuration.processes.emplace_back(Process{idAt<PointId>(*next++)});
    if (const auto fault = idAt<ExprId>(*next++); fault != ExprId::True) {
      process.fault = fault;
    }
    for (Integer count = *next++; count > 0; --count, next += 2) {
      process.locals.emplace(idAt<VariableId>(next[0]), next[1]);
    }
  }
  return configuration;
}

}  // namespace lunsen::gcl
