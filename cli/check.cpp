#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/formula_warnings.h"
#include "lunsen/cli/story_json.h"
#include "lunsen/cli/story_text.h"
#include "lunsen/runtime/evidence/replay.h"

namespace lunsen::cli {
namespace {

std::vector<Property> propertiesOf(const Problem& problem, const Options& options) {
  std::vector<Property> properties = problem.formulas;
  llvm::append_range(properties, problem.model->invariants());
  if (options.formulas.empty()) {
    properties.push_back({Property::Kind::DeadlockFree, "deadlock-free"});
  }
  properties.push_back({Property::Kind::FaultFree, "fault-free"});
  return properties;
}

const char* wordFor(std::optional<bool> holds) {
  if (!holds) {
    return "unknown";
  }
  return *holds ? "holds" : "fails";
}

std::optional<Story> storyOf(const Verdict& verdict, Model& model, const Invocation& invocation) {
  if (!verdict.evidence) {
    return std::nullopt;
  }
  try {
    // The search may have used up the limits, and what it found is still worth telling.
    Budget budget({.bytes = physicalMemoryBytes() / 2});
    return tell(replay(*verdict.evidence, model.space().labels(), model.narrator(), budget),
                model.narrator());
  } catch (const LimitReached& limit) {
    invocation.console.err << fmt::format("lunsen: the run for '{}' is not shown: {}\n",
                                          verdict.name, limit.what());
    return std::nullopt;
  }
}

std::string summaryOf(const CheckOutcome& outcome) {
  const std::string states = counted(outcome.states, "state");
  if (!outcome.limit.empty()) {
    return fmt::format("inconclusive: {}, after {}\n", outcome.limit, states);
  }
  return fmt::format("{} {}\n", outcome.sawEveryState ? "searched all" : "stopped after", states);
}

Exit exitFor(const CheckOutcome& outcome) {
  if (llvm::any_of(outcome.verdicts,
                   [](const Verdict& verdict) { return verdict.holds == false; })) {
    return Exit::Fails;
  }
  return outcome.limit.empty() ? Exit::Success : Exit::Inconclusive;
}

}  // namespace

Exit check(Invocation& invocation) {
  const Options& options = invocation.options;
  Diagnostics& diagnostics = invocation.workspace.diagnostics;
  FormulaSources sources = options.formulas;
  sources.fromModel = true;
  Problem problem = invocation.load(sources);
  Model& model = *problem.model;
  matchActions(problem);
  warnAboutStrongModalities(problem, diagnostics);
  invocation.printWarnings();

  const CheckOutcome outcome =
      lunsen::check(model.space(), propertiesOf(problem, options), {hiding(options, {&model})},
                    invocation.workspace.budget);
  invocation.log("checked");
  if (outcome.actions) {
    warnAboutUnknownActions(problem, *outcome.actions, diagnostics);
    invocation.printWarnings();
  }

  invocation.workspace.budget = Budget();
  Json json{{"results", Json::array()}, {"states", outcome.states}};
  std::string text;
  for (const Verdict& verdict : outcome.verdicts) {
    Json result{{"name", verdict.name}, {"holds", verdict.holds ? Json(*verdict.holds) : Json()}};
    text += fmt::format("{}: {}\n", verdict.name, wordFor(verdict.holds));
    if (const std::optional<Story> story = storyOf(verdict, model, invocation)) {
      const std::vector<std::string> threads = model.narrator().threadNames();
      result["counterexample"] = storyAsJson(*story, threads);
      text += storyAsText(*story, threads);
    }
    json["results"].push_back(std::move(result));
  }
  if (!outcome.limit.empty()) {
    json["inconclusive"] = outcome.limit;
  }
  invocation.answer(json, text + summaryOf(outcome));
  return exitFor(outcome);
}

}  // namespace lunsen::cli
