#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/commands.h"
#include "lunsen/cli/distributed.h"
#include "lunsen/cli/findings.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/report/report.h"
#include "lunsen/cli/trace_json.h"
#include "lunsen/cli/trace_text.h"
#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/claims.h"
#include "lunsen/compiler/driver/formula_warnings.h"
#include "lunsen/runtime/evidence/replay.h"

namespace lunsen::cli {
namespace {

Problem loadProblem(Invocation& invocation) {
  const Options& options = invocation.options;
  FormulaSources sources = options.formulas;
  sources.fromModel = true;
  Problem problem = invocation.load(sources);
  if (invocation.cluster != nullptr) {
    requireSharable(problem, invocation);
  }
  if ((options.coverage || !options.also.empty()) && !problem.model->hasThreads()) {
    throw InputError({options.coverage ? "--coverage" : "--also"},
                     "this needs a program with threads and statements",
                     "those are the languages .lun, .gcl and .crsm");
  }
  matchActions(problem);
  return problem;
}

std::vector<Property> propertiesOf(const Problem& problem, const Options& options) {
  std::vector<Property> properties = problem.formulas;
  llvm::append_range(properties, problem.model->invariants());
  if (options.formulas.empty()) {
    properties.push_back({Property::Kind::DeadlockFree, "deadlock-free"});
  }
  properties.push_back({Property::Kind::FaultFree, "fault-free"});
  if (llvm::is_contained(options.also, "never-stuck")) {
    properties.push_back({Property::Kind::NeverStuck, "never-stuck"});
  }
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

/// Checks a model's claims and then its properties, with a finding for each in that order.
class CheckJob {
public:
  CheckJob(const Problem& problem, Invocation& invocation)
      : problem_(problem),
        model_(*problem.model),
        invocation_(invocation),
        options_(invocation.options),
        budget_(invocation.workspace.budget) {
    const bool takesOwn = options_.formulas.empty() && problem.claims.empty();
    claims_ = takesOwn ? model_.claims(options_.reduces) : problem.claims;
    if (claims_.empty() || problem.claimsAreExtra || !problem.formulas.empty() ||
        !options_.also.empty()) {
      properties_ = propertiesOf(problem, options_);
    } else if (!options_.hidden.empty()) {
      throw InputError({"--hide"}, "this has no effect on what the file itself claims");
    }
    for (const Claim& claim : claims_) {
      Model* const subject = claim.subject ? claim.subject.get() : &model_;
      findings_.verdicts.push_back({.name = claim.name, .subject = subject, .agent = claim.agent});
    }
    for (const Property& property : properties_) {
      findings_.verdicts.push_back(
          {.name = property.name, .fairness = fairnessOf(property, options_), .subject = &model_});
    }
  }

  /// The findings last as long as the job.
  const Findings& run() {
    std::vector<Verdict> verdicts;
    if (!claims_.empty()) {
      noteSearch(checkClaims(claims_, budget_, listenerFrom(0)), verdicts);
    }
    if (!properties_.empty()) {
      noteSearch(checkProperties(), verdicts);
    }
    if (options_.coverage && findings_.search.limit.empty()) {
      findStatementsThatNeverRun();
    }
    if (!findings_.search.limit.empty()) {
      // What was found is still worth telling, in the moment that the watchdog leaves for it.
      budget_ = Budget();
    }
    for (std::size_t index = 0; index < verdicts.size(); ++index) {
      if (const std::optional<std::string> limit = noteVerdict(index, verdicts[index])) {
        findings_.verdicts[index].reasons = {"Its run is not shown: " + *limit + "."};
      }
    }
    return findings_;
  }

private:
  CheckOutcome checkProperties() {
    CheckSettings settings{.renaming = hiding(options_, {&model_}),
                           .fairness = options_.fair ? ltl::Fairness::Weak : ltl::Fairness::None,
                           .wantsWitnesses = options_.witness,
                           .threads = options_.threads,
                           .reduces = options_.reduces,
                           .cluster = invocation_.cluster,
                           .onVerdict = listenerFrom(claims_.size())};
    for (const MentionedLabel& label : model_.labelsInProperties()) {
      settings.goals.push_back(label.isReached);
    }
    CheckOutcome outcome = lunsen::check(model_.space(), properties_, settings, budget_);
    warnAboutIdleProperties(problem_, outcome, invocation_.workspace.diagnostics);
    invocation_.printWarnings();
    return outcome;
  }

  void findStatementsThatNeverRun() {
    try {
      findings_.neverRun = model_.statementsThatNeverRun(budget_);
    } catch (const LimitReached& limit) {
      findings_.search.limit = fmt::format("{} in the search for --coverage", limit.what());
    }
  }

  void noteSearch(CheckOutcome outcome, std::vector<Verdict>& verdicts) {
    invocation_.log("checked");
    std::ranges::move(std::exchange(outcome.verdicts, {}), std::back_inserter(verdicts));
    if (findings_.search.limit.empty()) {
      findings_.search = std::move(outcome);
    }
  }

  /// Each verdict is told at once, so that it stands even if the watchdog ends the process.
  VerdictListener listenerFrom(std::size_t first) {
    return [this, first](std::size_t index, const Verdict& verdict) {
      noteVerdict(first + index, verdict);
    };
  }

  /// Returns the limit that kept its run from being told, if one did.
  std::optional<std::string> noteVerdict(std::size_t index, const Verdict& verdict) {
    Finding& finding = findings_.verdicts[index];
    const bool givesRuns = index >= claims_.size() || claims_[index].givesRuns;
    if (finding.holds != verdict.holds) {
      finding.holds = verdict.holds;
      finding.needsWholeDurations = givesRuns && model_.hasWholeDurations() && !hasRealRun(index);
      publish();
    }
    if (!verdict.evidence || finding.run) {
      return std::nullopt;
    }
    if (!givesRuns) {
      finding.reasons = verdict.evidence->remarks;
      return std::nullopt;
    }
    try {
      finding.run = show(*verdict.evidence, *finding.subject);
    } catch (const LimitReached& limit) {
      return limit.what();
    }
    publish();
    return std::nullopt;
  }

  /// A run that refutes a property of all runs does so whatever other runs there are.
  bool hasRealRun(std::size_t index) const {
    const bool speaksOfAllRuns =
        index < claims_.size() || !properties_[index - claims_.size()].needsGraph();
    return speaksOfAllRuns && findings_.verdicts[index].holds == false;
  }

  std::shared_ptr<const ShownRun> show(const Evidence& found, Model& subject) const {
    Narrator& narrator = subject.narrator();
    const Evidence evidence = replay(found, subject.space().labels(), narrator, budget_);
    auto run = std::make_shared<ShownRun>();
    run->trace = buildTrace(evidence, narrator.space().initial(), narrator);
    run->text = TraceFormatter(narrator).write(run->trace);
    if (options_.json || extensionOf(options_.output) == ".json") {
      run->json = traceAsJson(run->trace, evidence, narrator);
    }
    return run;
  }

  void publish() const {
    invocation_.setFarewell(
        [known = findings_, &invocation = invocation_](const std::string& reason) {
          Findings last = known;
          last.search = {.states = invocation.statesSoFar(), .limit = reason};
          const Options& options = invocation.options;
          return LastWords{.out = options.json ? textOf(last.json(options))
                                               : last.text(options, invocation.console.paintOut),
                           .exit = last.exit()};
        });
  }

  const Problem& problem_;
  Model& model_;
  Invocation& invocation_;
  const Options& options_;
  Budget& budget_;
  /// They own the subjects of the findings.
  std::vector<Claim> claims_;
  std::vector<Property> properties_;
  Findings findings_;
};

}  // namespace

Exit check(Invocation& invocation) {
  const Options& options = invocation.options;
  requireOutput(invocation, {".html", ".json"});
  const Problem problem = loadProblem(invocation);
  CheckJob job(problem, invocation);
  const Findings& findings = job.run();

  const bool savesJson = extensionOf(options.output) == ".json";
  const Json json = options.json || savesJson ? findings.json(options) : Json();
  invocation.answer(json, findings.text(options, invocation.console.paintOut));
  if (!options.output.empty()) {
    writeFile(options.output, savesJson ? textOf(json) : reportOf(findings, invocation),
              invocation);
  }
  return invocation.finish(findings.exit());
}

}  // namespace lunsen::cli
