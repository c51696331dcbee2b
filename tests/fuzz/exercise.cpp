#include "lunsen/tests/fuzz/exercise.h"

#include <sstream>

#include "lunsen/compiler/crsm/model.h"
#include "lunsen/compiler/crsm/simulator.h"
#include "lunsen/compiler/crsm/well_formed.h"
#include "lunsen/compiler/driver/claims.h"
#include "lunsen/compiler/driver/load.h"
#include "lunsen/compiler/gcl/model.h"
#include "lunsen/compiler/gcl/races.h"
#include "lunsen/cwb-export/agents.h"
#include "lunsen/cwb-export/names.h"
#include "lunsen/runtime/evidence/replay.h"
#include "lunsen/runtime/evidence/trace.h"
#include "lunsen/runtime/relation/compare.h"

namespace lunsen::tests {
namespace {

void traceAndTrack(const Evidence& evidence, Model& model, Budget& budget) {
  SourceMap& sourceMap = model.sourceMap();
  const Evidence run = replay(evidence, model.space().labels(), sourceMap, budget);
  buildTrace(run, sourceMap.space().initial(), sourceMap);
  sliceOf(model.trackOf(run.steps), sourceMap);
}

void refute(const Claim& claim, Model& model, Budget& budget) {
  if (const std::optional<Evidence> evidence = claim.refute(budget)) {
    traceAndTrack(*evidence, claim.subject ? *claim.subject : model, budget);
  }
}

void refuteClaims(Model& model, Budget& budget) {
  for (const Claim& claim : model.claims(true)) {
    refute(claim, model, budget);
  }
}

void answerQueries(Model& model) {
  for (const Query& query : model.queries()) {
    query.answer();
  }
}

void checkAndTrace(Problem& problem, Budget& budget) {
  Model& model = *problem.model;
  std::vector<Property> properties = model.invariants();
  properties.insert(properties.end(), problem.formulas.begin(), problem.formulas.end());
  properties.push_back({Property::Kind::DeadlockFree});
  properties.push_back({Property::Kind::FaultFree});
  for (const std::optional<Claim>& claim : model.exactClaimsFor(properties, {})) {
    if (claim) {
      refute(*claim, model, budget);
    }
  }
  for (const Verdict& verdict : check(model.space(), properties, {}, budget).verdicts) {
    if (verdict.evidence) {
      traceAndTrack(*verdict.evidence, model, budget);
    }
  }
}

void minimiseAndExport(Model& model, Budget& budget) {
  minimise(Comparand{model.space(), {}, true}, Relation::Weak, budget);
  const cwb::ActionNames names(model.alphabet());
  const auto spell = [&](const std::string& action) { return names.spellingOf(action).value(); };
  if (const std::optional<ccs::System> system = model.toCcs(spell)) {
    std::ostringstream text;
    cwb::writeAgents(text, *system);
  }
}

void analyseSchedules(const std::string& text, Workspace& workspace) {
  const gcl::Program program = compileGcl(workspace.sources.add("text", text), {}, {}, workspace);
  for (const bool followsAll : {false, true}) {
    const gcl::RaceReport report = findRaces(program, {{}, followsAll, 40, true}, workspace.budget);
    if (report.results.size() > 1) {
      firstRace(report.results.begin()->second.first.trace,
                report.results.rbegin()->second.first.trace, program)
          .value();
    }
  }
}

/// A simulated history must be well formed.
void simulateAndJudge(const std::string& text, Workspace& workspace) {
  const crsm::System system =
      compileMachines(workspace.sources.add("text", text), {}, {}, workspace);
  std::vector<crsm::EntrySyntax> written;
  for (const crsm::Entry& entry : simulate(system, {.steps = 40}, workspace.budget).history) {
    const std::string command =
        entry.transition ? system.transitions[*entry.transition].spelling : "";
    written.push_back({entry.time,
                       system.machines[entry.machine].name,
                       {command, system.text},
                       system.states[entry.state].name});
  }
  if (const std::vector<std::string> flaws = flawsOf(written, system); !flaws.empty()) {
    throw std::logic_error(flaws.front());
  }
}

/// The length of the text decides, so that a finding can be repeated.
LoadOptions optionsFor(const std::string& extension, const std::string& text) {
  if (extension != "lun") {
    return {.language = extension};
  }
  return {.language = extension,
          .watchesProgress = true,
          .memory = static_cast<MemoryModel>(text.size() % memoryModelNames.size()),
          .bufferSize = 2};
}

Problem loadInput(const std::string& extension, const std::string& text, Workspace& workspace) {
  if (extension == "history") {
    return load(LUNSEN_SOURCE_DIR "/samples/stack.path", {.history = "-"}, {}, workspace);
  }
  if (extension == "mu") {
    return load(LUNSEN_SOURCE_DIR "/samples/peterson.lun", {.files = {"-"}}, {}, workspace);
  }
  return load("-", {.fromModel = true}, optionsFor(extension, text), workspace);
}

}  // namespace

void exercise(const std::string& extension, const std::string& text) {
  if (extension == "lsp") {
    exerciseMessages(text);
    return;
  }
  if (extension == "edited") {
    exerciseEditing(text);
    return;
  }
  std::istringstream input(text);
  Workspace workspace{.budget = Budget({.states = 100, .seconds = 0.2})};
  workspace.sources.setStandardInput(input);
  try {
    if (extension == "gcl") {
      analyseSchedules(text, workspace);
    } else if (extension == "crsm") {
      simulateAndJudge(text, workspace);
    }
    Problem problem = loadInput(extension, text, workspace);
    checkClaims(problem.claims, workspace.budget);
    if (extension == "history") {
      return;
    }
    refuteClaims(*problem.model, workspace.budget);
    answerQueries(*problem.model);
    checkAndTrace(problem, workspace.budget);
    if (extension != "mu") {
      minimiseAndExport(*problem.model, workspace.budget);
    }
  } catch (const InputError& error) {
    if (error.diagnostics().empty() || error.diagnostics().front().location.line == 0) {
      throw;
    }
  } catch (const LimitReached&) {
    return;
  }
}

}  // namespace lunsen::tests
