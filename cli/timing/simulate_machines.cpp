#include "lunsen/cli/timing/simulate_machines.h"

#include <map>

#include <fmt/format.h>

#include "lunsen/cli/output_file.h"
#include "lunsen/cli/timing/history_text.h"
#include "lunsen/cli/timing/timing_diagram.h"
#include "lunsen/cli/timing/waveforms.h"
#include "lunsen/compiler/crsm/model.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen::cli {
namespace {

crsm::SimulationSettings settingsFrom(const Options& options) {
  crsm::SimulationSettings settings{.seed = options.run.seed.value_or(0),
                                    .until = options.timing.until,
                                    .steps = options.run.steps};
  settings.grain = options.timing.grain.value_or(settings.grain);
  if (settings.grain == 0) {
    throw InputError({"--grain"}, "expected a time above 0");
  }
  if (!settings.until && !settings.steps) {
    settings.steps = RunOptions::usualSteps;
  }
  return settings;
}

crsm::Projection projectionNamed(const std::string& name) {
  static const std::map<std::string, crsm::Projection> projections{
      {"", crsm::Projection::Whole},
      {"channels", crsm::Projection::Channels},
      {"external", crsm::Projection::External},
      {"messages", crsm::Projection::Messages}};
  return projections.at(name);
}

std::optional<crsm::MachineId> machineNamed(const std::string& name, const crsm::System& system) {
  if (name.empty()) {
    return std::nullopt;
  }
  std::vector<std::string> names;
  for (const crsm::MachineId id : system.machines.ids()) {
    names.push_back(system.machines[id].name.text);
    if (names.back() == name) {
      return id;
    }
  }
  throw InputError({"--machine"}, fmt::format("there is no machine named '{}'", name),
                   suggestion(name, names));
}

std::string contentsFor(const std::string& path, const crsm::TimedRun& run,
                        const crsm::System& system) {
  const std::string format = extensionOf(path);
  if (format == ".svg") {
    return timingDiagramOf(run, system, path);
  }
  if (format == ".vcd") {
    return waveformsOf(run, system);
  }
  return "version 1\n" + historyAsText(run, crsm::Projection::Whole, system);
}

}  // namespace

bool requireOutputForRun(Invocation& invocation, std::vector<std::string> others) {
  const Options& options = invocation.options;
  if (options.output.empty()) {
    return false;
  }
  const bool isOwn = !llvm::is_contained(others, extensionOf(options.output));
  if (frontEndOf(options.file, options.load).isTimed) {
    others.insert(others.end(), {".history", ".svg", ".vcd"});
  }
  requireOutput(invocation, others);
  return isOwn;
}

void writeMachineRun(Model& model, const Evidence& run, Invocation& invocation) {
  const std::string& path = invocation.options.output;
  const MachineRun timed = machineRunOf(model, firstPathOf(run), invocation.workspace.budget);
  writeFile(path, contentsFor(path, timed.run, timed.system), invocation);
}

Exit simulateMachines(Invocation& invocation) {
  const Options& options = invocation.options;
  Workspace& workspace = invocation.workspace;
  const bool savesRun = requireOutputForRun(invocation, {".json"});
  const crsm::System system =
      compileMachines(workspace.sources.read(options.file), {}, options.load, workspace);
  requireDefinesAmong(system.declared.constantNames, options.load);
  invocation.printWarnings();
  const crsm::Projection projection = projectionNamed(options.timing.projection);
  const std::optional<crsm::MachineId> machine = machineNamed(options.timing.machine, system);

  crsm::TimedRun run = simulate(system, settingsFrom(options), workspace.budget);
  const bool savesJson = extensionOf(options.output) == ".json";
  if (savesRun) {
    writeFile(options.output, contentsFor(options.output, run, system), invocation);
  }
  run.history = project(std::move(run.history), projection, machine, system);
  const Json json = options.json || savesJson ? historyAsJson(run, projection, system) : Json();
  if (savesJson) {
    writeFile(options.output, textOf(json), invocation);
  }
  invocation.answer(json, options.output.empty() ? historyAsText(run, projection, system)
                                                 : endingAsText(run, system));
  const bool isStuck =
      run.condition == Condition::Deadlocked || run.condition == Condition::Faulted;
  return isStuck || !run.violations.empty() ? Exit::Fails : Exit::Success;
}

}  // namespace lunsen::cli
