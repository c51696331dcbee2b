#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/distributed.h"
#include "lunsen/cli/findings.h"
#include "lunsen/cli/formula_warnings.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/report/report.h"
#include "lunsen/cli/saved_run.h"
#include "lunsen/cli/story_json.h"
#include "lunsen/cli/story_text.h"
#include "lunsen/compiler/driver/claims.h"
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

/// A modal formula never assumes fairness, which needs saying only where the user asked for it.
std::optional<ltl::Fairness> fairnessOf(const Property& property, const Options& options) {
  if (property.kind == Property::Kind::Linear) {
    return options.fair ? ltl::Fairness::Weak : ltl::Fairness::None;
  }
  const bool needsSaying = property.kind == Property::Kind::Modal && options.fair;
  return needsSaying ? std::optional(ltl::Fairness::None) : std::nullopt;
}

Finding findingOf(const Verdict& verdict, Model& model, Invocation& invocation) {
  Finding finding{.name = verdict.name, .holds = verdict.holds, .subject = &model};
  if (!verdict.evidence) {
    return finding;
  }
  try {
    Narrator& narrator = model.narrator();
    finding.evidence =
        replay(*verdict.evidence, model.space().labels(), narrator, invocation.workspace.budget);
    finding.story = tell(*finding.evidence, narrator.space().initial(), narrator);
  } catch (const LimitReached& limit) {
    finding.evidence.reset();
    invocation.console.err << fmt::format("lunsen: the run for '{}' is not shown: {}\n",
                                          verdict.name, limit.what());
  }
  return finding;
}

std::string summaryOf(const CheckOutcome& outcome) {
  const std::string states = counted(outcome.states, "state");
  if (!outcome.limit.empty()) {
    return fmt::format("inconclusive: {}, after {}", outcome.limit, states);
  }
  if (outcome.states == 0) {
    return "decided with no search";
  }
  if (outcome.sawEveryState && outcome.wasReduced) {
    return fmt::format("searched {}, with partial-order reduction", states);
  }
  return fmt::format("{} {}", outcome.sawEveryState ? "searched all" : "stopped after", states);
}

std::string findingsAsText(const std::vector<Finding>& findings, const Invocation& invocation) {
  const Options& options = invocation.options;
  std::string text;
  for (const Finding& finding : findings) {
    text += fmt::format("{}: {}\n", finding.name, finding.sentence(invocation.console.paintOut));
    text += indented(finding.reasons, 2);
    const std::string run =
        finding.story ? StoryWriter(finding.subject->narrator()).write(*finding.story) : "";
    const bool lacksWitness = run.empty() && options.witness && finding.holds == true;
    text += lacksWitness ? "  No single run shows this: it is true of them all.\n" : run;
  }
  return text;
}

Json findingsAsJson(const std::vector<Finding>& findings, const CheckOutcome& outcome,
                    const Options& options) {
  Json json = savedRunHeader(options);
  json["states"] = outcome.states;
  if (outcome.wasReduced) {
    json["reduced"] = true;
  }
  if (!outcome.limit.empty()) {
    json["inconclusive"] = outcome.limit;
  }
  for (const Finding& finding : findings) {
    Json result{{"name", finding.name},
                {"holds", finding.holds ? Json(*finding.holds) : Json()},
                {"fairness", finding.fairness == ltl::Fairness::Weak ? "weak" : "none"}};
    if (finding.story) {
      result[*finding.holds ? "witness" : "counterexample"] =
          storyAsJson(*finding.story, *finding.evidence, finding.subject->narrator());
    }
    if (!finding.reasons.empty()) {
      result["reasons"] = finding.reasons;
    }
    if (!finding.agent.empty()) {
      result["agent"] = finding.agent;
    }
    json["results"].push_back(std::move(result));
  }
  return json;
}

Exit exitFor(const std::vector<Finding>& findings) {
  const auto anyIs = [&](std::optional<bool> holds) {
    return llvm::any_of(findings, [&](const Finding& finding) { return finding.holds == holds; });
  };
  if (anyIs(false)) {
    return Exit::Fails;
  }
  return anyIs(std::nullopt) ? Exit::Inconclusive : Exit::Success;
}

Problem loadProblem(Invocation& invocation) {
  FormulaSources sources = invocation.options.formulas;
  sources.fromModel = true;
  Problem problem = invocation.load(sources);
  if (invocation.cluster != nullptr) {
    requireSharable(problem, invocation);
  }
  matchActions(problem);
  warnAboutStrongModalities(problem, invocation.workspace.diagnostics);
  invocation.printWarnings();
  return problem;
}

struct Results {
  CheckOutcome outcome;
  std::vector<Finding> findings;
  /// They own the subjects of the findings.
  std::vector<Claim> claims;
};

Results checkProperties(const Problem& problem, Invocation& invocation) {
  const Options& options = invocation.options;
  Model& model = *problem.model;
  const std::vector<Property> properties = propertiesOf(problem, options);
  const CheckSettings settings{.renaming = hiding(options, {&model}),
                               .fairness = options.fair ? ltl::Fairness::Weak : ltl::Fairness::None,
                               .wantsWitnesses = options.witness,
                               .threads = options.threads,
                               .reduces = options.reduces,
                               .cluster = invocation.cluster};
  Results results{lunsen::check(model.space(), properties, settings, invocation.workspace.budget)};
  invocation.log("checked");
  if (results.outcome.actions) {
    warnAboutUnknownActions(problem, *results.outcome.actions, invocation.workspace.diagnostics);
    invocation.printWarnings();
  }
  // The search may have used up the limits, and what it found is still worth telling.
  invocation.workspace.budget = Budget();
  for (const auto& [property, verdict] : llvm::zip(properties, results.outcome.verdicts)) {
    results.findings.push_back(findingOf(verdict, model, invocation));
    results.findings.back().fairness = fairnessOf(property, options);
  }
  return results;
}

Results checkOwnClaims(const std::vector<Claim>& claims, Model& model, Invocation& invocation) {
  Results results{checkClaims(claims, invocation.workspace.budget), {}, claims};
  invocation.log("checked");
  invocation.workspace.budget = Budget();
  for (const auto& [claim, verdict] : llvm::zip(claims, results.outcome.verdicts)) {
    Model& subject = claim.subject ? *claim.subject : model;
    results.findings.push_back(claim.givesRuns || !verdict.evidence
                                   ? findingOf(verdict, subject, invocation)
                                   : Finding{.name = verdict.name,
                                             .holds = false,
                                             .subject = &subject,
                                             .reasons = verdict.evidence->remarks});
    results.findings.back().agent = claim.agent;
  }
  return results;
}

Results checkAll(const Problem& problem, Invocation& invocation) {
  Model& model = *problem.model;
  const Options& options = invocation.options;
  const bool takesOwn = options.formulas.empty() && problem.claims.empty();
  const std::vector<Claim> claims = takesOwn ? model.claims(options.reduces) : problem.claims;
  if (claims.empty()) {
    return checkProperties(problem, invocation);
  }
  const bool checksMore = problem.claimsAreExtra || !problem.formulas.empty();
  if (!checksMore && !options.hidden.empty()) {
    throw InputError({"--hide"}, "this has no effect on what the file itself claims");
  }
  Results results = checkOwnClaims(claims, model, invocation);
  if (checksMore) {
    invocation.renewBudget();
    Results more = checkProperties(problem, invocation);
    llvm::append_range(results.findings, more.findings);
    results.outcome = results.outcome.limit.empty() ? more.outcome : results.outcome;
  }
  return results;
}

}  // namespace

Exit check(Invocation& invocation) {
  const Options& options = invocation.options;
  requireOutput(invocation, {".html", ".json"});
  const Problem problem = loadProblem(invocation);
  const auto [outcome, findings, claims] = checkAll(problem, invocation);

  const bool savesJson = extensionOf(options.output) == ".json";
  const Json json = options.json || savesJson ? findingsAsJson(findings, outcome, options) : Json();
  invocation.answer(json, findingsAsText(findings, invocation) + summaryOf(outcome) + "\n");
  if (!options.output.empty()) {
    writeFile(options.output,
              savesJson ? textOf(json) : reportOf(findings, summaryOf(outcome), options),
              invocation);
  }
  return exitFor(findings);
}

}  // namespace lunsen::cli
