#include "lunsen/compiler/driver/jobs/check.h"

#include <utility>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/buffer_bounds.h"
#include "lunsen/compiler/driver/claims.h"
#include "lunsen/compiler/driver/formula_warnings.h"
#include "lunsen/runtime/evidence/replay.h"

namespace lunsen {
namespace {

Problem problemOf(const CheckJob& job, Workspace& workspace, const CheckListener& listener) {
  FormulaSources sources = job.formulas;
  sources.fromModel = true;
  sources.skipsDeclared = job.cluster != nullptr;
  LoadOptions options = job.load;
  options.watchesRaces = job.wantsRaceFree;
  options.watchesProgress = job.wantsLockFree;
  if (job.wantsRaceFree && options.memory != MemoryModel::Sc) {
    throw InputError({"--also"},
                     "'race-free' is a property of the runs under sequential consistency",
                     "leave out --memory");
  }
  Problem problem = loadAlone(job.path, sources, options, workspace);
  notify(listener.onPhase, "loaded");
  notify(listener.onLoaded, problem);
  if (job.wantsRaceFree && !problem.model->raceFreedom()) {
    throw InputError({"--also"}, "'race-free' needs a Lunsen program",
                     "for guarded commands, 'lunsen races' shows whether the schedule matters");
  }
  if (job.wantsLockFree &&
      !llvm::is_contained(llvm::map_range(problem.claims, std::mem_fn(&Claim::name)),
                          "lock-free")) {
    throw InputError({"--also"}, "'lock-free' needs a Lunsen procedure that implements another");
  }
  if ((job.wantsCoverage || job.wantsNeverStuck) && !problem.model->hasThreads()) {
    throw InputError({job.wantsCoverage ? "--coverage" : "--also"},
                     "this needs a program with threads and statements",
                     "those are the languages .lun, .gcl and .crsm");
  }
  matchActions(problem);
  if (job.formulas.empty() && problem.claims.empty()) {
    problem.claims = problem.model->claimsUnder(
        {.threads = job.threads, .reduces = job.reduces, .engine = job.engine});
  }
  return problem;
}

std::vector<Property> propertiesOf(const Problem& problem, const CheckJob& job) {
  std::vector<Property> properties = problem.formulas;
  llvm::append_range(properties, problem.model->invariants());
  if (job.formulas.empty()) {
    properties.push_back({Property::Kind::DeadlockFree, "deadlock-free"});
  }
  properties.push_back({Property::Kind::FaultFree, "fault-free"});
  if (job.wantsNeverStuck) {
    properties.push_back({Property::Kind::NeverStuck, "never-stuck"});
  }
  if (job.wantsRaceFree) {
    properties.push_back({Property::Kind::RaceFree, "race-free", *problem.model->raceFreedom()});
  }
  return properties;
}

ltl::Fairness fairnessOf(const CheckJob& job) {
  const ltl::Fairness ifFair = job.isStronglyFair ? ltl::Fairness::Strong : ltl::Fairness::Weak;
  return job.fair ? ifFair : ltl::Fairness::None;
}

/// A modal formula never assumes fairness, which needs saying only where the user asked for it.
std::optional<ltl::Fairness> fairnessOf(const Property& property, const Problem& problem,
                                        const CheckJob& job) {
  if (property.kind == Property::Kind::Linear) {
    return property.fairness.value_or(fairnessOf(job));
  }
  const auto statesFairness = [](const Property& other) { return other.fairness.has_value(); };
  const bool needsSaying = property.kind == Property::Kind::Modal &&
                           (job.fair || llvm::any_of(problem.formulas, statesFairness));
  return needsSaying ? std::optional(ltl::Fairness::None) : std::nullopt;
}

/// The grounds of a predicate name variables, and not the values that quantifiers gave it.
void nameInstances(Evidence& evidence, const workbench::Mentions& mentions) {
  std::vector<std::string> remarks;
  for (const Fact& fact : evidence.facts) {
    if (const auto found = mentions.instances.find(fact.proposition);
        found != mentions.instances.end()) {
      remarks.push_back(fmt::format("{{{}}} is {} for {}",
                                    mentions.predicates[fact.proposition].oneLine(), fact.holds,
                                    describe(found->second)));
    }
  }
  evidence.remarks.insert(evidence.remarks.begin(), remarks.begin(), remarks.end());
  for (Evidence& branch : evidence.branches) {
    nameInstances(branch, mentions);
  }
}

std::shared_ptr<const ReplayedRun> replayed(const Evidence& found, Model& subject, Budget& budget) {
  SourceMap& sourceMap = subject.sourceMap();
  auto run = std::make_shared<ReplayedRun>();
  run->evidence = replay(found, subject.space().labels(), sourceMap, budget);
  run->trace = buildTrace(run->evidence, sourceMap.space().initial(), sourceMap);
  return run;
}

/// Checks a model's claims and then its properties, and numbers them in that order.
class Checker {
public:
  Checker(Problem& problem, const CheckJob& job, Workspace& workspace,
          const CheckListener& listener)
      : problem_(problem),
        model_(*problem.model),
        claims_(problem.claims),
        job_(job),
        listener_(listener),
        diagnostics_(workspace.diagnostics),
        budget_(workspace.budget),
        queries_(job.formulas.empty() ? model_.queries() : problem.queries) {
    const bool onlyAsks = !queries_.empty() && (!model_.hasSpace() || !job.formulas.empty());
    if ((claims_.empty() && !onlyAsks) || problem.claimsAreExtra || !problem.formulas.empty() ||
        job_.wantsNeverStuck) {
      properties_ = propertiesOf(problem, job_);
    } else if (!job_.hidden.empty()) {
      throw InputError({"--hide"}, "this has no effect on what the file itself claims");
    }
    for (const Claim& claim : claims_) {
      Model* const subject = claim.subject ? claim.subject.get() : &model_;
      findings_.verdicts.push_back(
          {.name = claim.name, .subject = subject, .agent = claim.agent, .saved = claim.saved});
    }
    for (const Property& property : properties_) {
      findings_.verdicts.push_back({.name = property.name,
                                    .fairness = fairnessOf(property, problem, job_),
                                    .subject = &model_});
    }
    preferExactClaims();
    for (Finding& finding : findings_.verdicts) {
      finding.memory = job.load.memory;
    }
  }

  Findings run() && {
    std::vector<Verdict> verdicts;
    if (!claims_.empty()) {
      const auto onError = [&](std::size_t index, const InputError& error) {
        findingFor(index).error = error;
      };
      CheckOutcome outcome = checkClaims(claims_, budget_, listenerFrom(0), onError);
      warnAboutIdleProperties(problem_, outcome, diagnostics_);
      noteSearch(std::move(outcome), verdicts);
    }
    if (!properties_.empty()) {
      noteSearch(checkProperties(), verdicts);
    }
    for (const Query& query : queries_) {
      answer(query);
    }
    if (job_.wantsCoverage && findings_.search.limit.empty()) {
      findStatementsThatNeverRun();
    }
    if (!findings_.search.limit.empty()) {
      // What was found is still worth showing, and a replay is short.
      budget_ = Budget();
    }
    for (std::size_t index = 0; index < verdicts.size(); ++index) {
      if (const std::optional<std::string> limit = noteVerdict(index, verdicts[index])) {
        findingFor(index).reasons = {"Its run is not shown: " + *limit + "."};
      }
    }
    if (findings_.search.limit.empty()) {
      findings_.search.limit = noteOnBound_;
    }
    return std::move(findings_);
  }

private:
  CheckSettings settings() const {
    CheckSettings settings{.renaming = hiding(job_.hidden, {&model_}),
                           .fairness = fairnessOf(job_),
                           .wantsWitnesses = job_.wantsWitnesses,
                           .threads = job_.threads,
                           .reduces = job_.reduces,
                           .cluster = job_.cluster,
                           .onNote = listener_.onPhase,
                           .engine = job_.engine};
    for (const MentionedLabel& label : model_.labelsInProperties()) {
      settings.goals.push_back(label.isReached);
    }
    return settings;
  }

  /// A property that becomes a claim keeps its place among the findings.
  void preferExactClaims() {
    std::vector<std::optional<Claim>> exact;
    if (!properties_.empty()) {
      exact = model_.exactClaimsFor(properties_, settings());
    }
    exact.resize(properties_.size());
    std::size_t place = 0;
    for (; place < claims_.size(); ++place) {
      places_.push_back(place);
    }
    std::vector<std::size_t> laterPlaces;
    std::vector<Property> asked = std::exchange(properties_, {});
    for (auto [property, claim] : llvm::zip(asked, exact)) {
      if (claim) {
        findings_.verdicts[place].subject = claim->subject.get();
        claims_.push_back(std::move(*claim));
      } else {
        properties_.push_back(std::move(property));
      }
      (claim ? places_ : laterPlaces).push_back(place++);
    }
    llvm::append_range(places_, laterPlaces);
  }

  Finding& findingFor(std::size_t index) { return findings_.verdicts[places_[index]]; }

  CheckOutcome checkProperties() {
    CheckSettings own = settings();
    own.onVerdict = listenerFrom(claims_.size());
    own.onLargeSpace = [this] { notify(listener_.onLongSearch, findings_); };
    if (findings_.search.countsZones) {
      // Ticks may miss a label that the zones have reached.
      own.goals.clear();
    }
    CheckOutcome outcome = check(model_.space(), properties_, own, budget_);
    warnAboutIdleProperties(problem_, outcome, diagnostics_);
    return outcome;
  }

  void answer(const Query& query) {
    Answer& answer = findings_.answers.emplace_back(Answer{query.name});
    try {
      answer.value = query.answer();
    } catch (const InputError& error) {
      answer.error = error;
    } catch (const LimitReached& limit) {
      findings_.search.limit = limit.what();
    }
    if (query.search && findings_.verdicts.empty()) {
      findings_.search.states = query.search->states;
      findings_.search.countsZones = query.search->countsZones;
      findings_.search.sawEveryState = findings_.search.limit.empty();
    }
  }

  void findStatementsThatNeverRun() {
    try {
      if (const std::optional<std::string> note = boundInTheWayOf(model_, budget_)) {
        findings_.search.limit = *note;
        return;
      }
      findings_.neverRun = model_.statementsThatNeverRun(budget_);
    } catch (const LimitReached& limit) {
      findings_.search.limit = fmt::format("{} in the search for --coverage", limit.what());
    }
  }

  void noteSearch(CheckOutcome outcome, std::vector<Verdict>& verdicts) {
    notify(listener_.onPhase, "checked");
    std::ranges::move(std::exchange(outcome.verdicts, {}), std::back_inserter(verdicts));
    if (findings_.search.limit.empty()) {
      findings_.search = std::move(outcome);
    }
  }

  /// Each verdict is passed on at once, so that it stands even if the process is ended.
  VerdictListener listenerFrom(std::size_t first) {
    return [this, first](std::size_t index, const Verdict& verdict) {
      noteVerdict(first + index, verdict);
    };
  }

  /// Returns the limit that kept its run from being replayed, if one did.
  std::optional<std::string> noteVerdict(std::size_t index, const Verdict& verdict) {
    Finding& finding = findingFor(index);
    const bool givesRuns = index >= claims_.size() || claims_[index].givesRuns;
    if (verdict.holds && !finding.holds && !survivesBound(index, *verdict.holds)) {
      return std::nullopt;
    }
    if (finding.holds != verdict.holds) {
      finding.holds = verdict.holds;
      finding.engine = verdict.engine;
      finding.needsWholeDurations = model_.hasWholeDurations() && needsAllRuns(index, verdict);
      notify(listener_.onFinding, findings_);
    }
    if (!verdict.evidence || finding.run) {
      return std::nullopt;
    }
    if (!givesRuns) {
      finding.reasons = verdict.evidence->remarks;
      return std::nullopt;
    }
    try {
      Evidence evidence = *verdict.evidence;
      nameInstances(evidence, problem_.mentions);
      finding.run = replayed(evidence, *finding.subject, budget_);
      notify(listener_.onFinding, findings_);
    } catch (const LimitReached& limit) {
      finding.run = nullptr;
      return limit.what();
    }
    return std::nullopt;
  }

  /// To find out can take a search. If that reaches a limit, the verdict stays unknown.
  bool survivesBound(std::size_t index, bool holds) {
    Finding& finding = findingFor(index);
    const bool isClaim = index < claims_.size();
    if (isClaim ? !holds : standsWithMoreRuns(properties_[index - claims_.size()], holds)) {
      return true;
    }
    if (!doubted_.insert(index).second) {
      return false;
    }
    const std::optional<std::string> note = boundInTheWayOf(*finding.subject, budget_);
    noteOnBound_ = note.value_or(noteOnBound_);
    finding.dependsOnBound = note.has_value();
    return !finding.dependsOnBound;
  }

  /// A run that refutes a property of all runs does so whatever other runs there are. No claim
  /// leaves out any.
  bool needsAllRuns(std::size_t index, const Verdict& verdict) const {
    return index >= claims_.size() &&
           (properties_[index - claims_.size()].needsGraph() || verdict.holds != false);
  }

  const Problem& problem_;
  Model& model_;
  std::vector<Claim>& claims_;
  const CheckJob& job_;
  const CheckListener& listener_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::vector<Query> queries_;
  std::vector<Property> properties_;
  Findings findings_;
  /// Of the finding for each claim and property.
  std::vector<std::size_t> places_;
  /// Why some verdicts are left unknown, if a bound has cut runs short.
  std::string noteOnBound_;
  /// The verdicts that have been held against such bounds.
  std::set<std::size_t> doubted_;
};

}  // namespace

std::vector<Diagnostic> Findings::errors() const {
  std::vector<Diagnostic> all;
  std::set<std::string> seen;
  const auto add = [&](const std::optional<InputError>& error) {
    if (error && seen.insert(render(error->diagnostics())).second) {
      llvm::append_range(all, error->diagnostics());
    }
  };
  for (const Finding& finding : verdicts) {
    add(finding.error);
  }
  for (const Answer& answer : answers) {
    add(answer.error);
  }
  return all;
}

std::optional<bool> Findings::allHold() const {
  const auto anyIs = [&](std::optional<bool> holds) {
    return llvm::any_of(verdicts, [&](const Finding& finding) { return finding.holds == holds; });
  };
  if (anyIs(false)) {
    return false;
  }
  return anyIs(std::nullopt) || !search.limit.empty() ? std::nullopt : std::optional(true);
}

CheckResult runJob(const CheckJob& job, Workspace& workspace, const CheckListener& listener) {
  CheckResult result{problemOf(job, workspace, listener)};
  result.findings = Checker(result.problem, job, workspace, listener).run();
  return result;
}

}  // namespace lunsen
