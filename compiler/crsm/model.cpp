#include "lunsen/compiler/crsm/model.h"

#include <utility>

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Regex.h>

#include "lunsen/compiler/crsm/dense/claims.h"
#include "lunsen/compiler/crsm/parse.h"
#include "lunsen/compiler/crsm/source_map.h"
#include "lunsen/compiler/crsm/static_rules.h"
#include "lunsen/compiler/crsm/well_formed.h"
#include "lunsen/compiler/driver/loader.h"
#include "lunsen/compiler/lunsen/check/properties.h"
#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

class CrsmModel : public crsm::Stage {
public:
  CrsmModel(std::shared_ptr<const crsm::System> system, std::vector<Time> instants, Budget& budget)
      : shared_(std::move(system)),
        system_(*shared_),
        instants_(std::move(instants)),
        budget_(budget),
        dense_(
            system_, [this] { return std::make_shared<CrsmModel>(shared_, instants_, budget_); },
            budget) {}

  Language language() const override { return Language::Crsm; }
  std::string name() const override { return system_.name; }
  std::vector<std::string> constants() const override { return system_.declared.constantNames; }
  std::vector<Property> invariants() const override { return invariantsOf(system_.declared); }
  bool hasThreads() const override { return true; }
  bool hasWholeDurations() const override { return true; }

  std::vector<MentionedLabel> labelsInProperties() const override {
    return checked::labelsInProperties(system_.declared);
  }

  NameKind kindOfName(const std::string& name) const override {
    std::vector<checked::VariableId> variables;
    for (const crsm::Machine& machine : system_.machines) {
      llvm::append_range(variables, machine.variables);
    }
    return checked::kindOfName(name, variables, system_.declared);
  }

  std::vector<SourceRange> statementsThatNeverRun(Budget& budget) override {
    return dense_.transitionsThatNeverRun(budget);
  }

  /// Zones are no work for decision diagrams, which say so when they are given the ticks.
  std::vector<std::optional<Claim>> exactClaimsFor(std::span<const Property> properties,
                                                   const CheckSettings& settings) override {
    return settings.engine == Engine::Symbolic ? std::vector<std::optional<Claim>>{}
                                               : dense_.claimsFor(properties, settings);
  }

  crsm::TickSpace& space() override {
    return space_ ? *space_ : space_.emplace(system_, std::vector<Time>{}, budget_);
  }

  SourceMap& sourceMap() override {
    return sourceMap_ ? *sourceMap_ : sourceMap_.emplace(shownSpace());
  }

  Evidence show(crsm::TimedEvidence found) override {
    const auto& [occurrences, end] = found.timetable;
    instants_ = {end};
    llvm::transform(occurrences, std::back_inserter(instants_),
                    std::mem_fn(&crsm::Occurrence::time));
    sortUnique(instants_);
    sourceMap_.reset();
    shown_.reset();
    Evidence& evidence = found.evidence;
    evidence.steps = shownSpace().stepsAlong(occurrences);
    for (Step& step : evidence.steps) {
      step.label = space().labelLike(step.label, shown_->labels());
    }
    evidence.loopStart = shown_->stepsUpTo(evidence.loopStart, evidence.steps);
    return std::move(evidence);
  }

  std::vector<std::string> alphabet() const override {
    std::vector<std::string> actions =
        space_ ? space_->labels().visibleNames() : std::vector<std::string>{};
    actions.emplace_back(tickAction);
    for (const crsm::Transition& transition : system_.transitions) {
      if (transition.label) {
        actions.push_back(transition.activity);
      }
    }
    for (const crsm::ChannelId channel : system_.channels.ids()) {
      addActionsOn(channel, actions);
    }
    sortUnique(actions);
    return actions;
  }

  bool learnsActions() const override {
    return llvm::any_of(system_.channels,
                        [&](const crsm::Channel& channel) { return isWide(channel); });
  }

  bool mightPerform(const std::string& action) const override {
    const auto carries = [&](const crsm::Channel& channel) {
      return isWide(channel) && action.starts_with(channel.name + "!");
    };
    return llvm::any_of(system_.channels, carries) || Model::mightPerform(action);
  }

  crsm::DenseClaims& dense() { return dense_; }

private:
  crsm::TickSpace& shownSpace() {
    if (instants_.empty()) {
      return space();
    }
    return shown_ ? *shown_ : shown_.emplace(system_, instants_, budget_);
  }

  /// It has too many values to list, so they are learnt as they are met.
  bool isWide(const crsm::Channel& channel) const {
    constexpr std::uint64_t mostListed = 4096;
    return system_.declared.types.valueCount(channel.type) > mostListed;
  }

  void addActionsOn(crsm::ChannelId id, std::vector<std::string>& actions) const {
    const crsm::Channel& channel = system_.channels[id];
    const Type& type = system_.declared.types[channel.type];
    for (Wide value = type.low; value <= (isWide(channel) ? type.low : type.high); ++value) {
      const auto message = channel.type == TypeId::Unit ? std::nullopt : narrow(value);
      actions.push_back(system_.actionOn(id, message));
    }
  }

  std::shared_ptr<const crsm::System> shared_;
  const crsm::System& system_;
  /// Of the run that its source map shows. With none, that shows the ticks.
  std::vector<Time> instants_;
  Budget& budget_;
  crsm::DenseClaims dense_;
  std::optional<crsm::TickSpace> space_;
  std::optional<crsm::TickSpace> shown_;
  std::optional<crsm::MachineSourceMap> sourceMap_;
};

std::vector<Time> instantsIn(const LoadOptions& options) {
  std::vector<Time> instants;
  for (const std::string& text : options.instants) {
    const std::optional<Time> time = parseTime(text);
    if (!time) {
      throw InputError({"--replay"}, formOfTimes);
    }
    instants.push_back(*time);
  }
  sortUnique(instants);
  return instants;
}

Claim claimOfForm(std::vector<std::string> flaws) {
  const auto refute = [flaws = std::move(flaws)](Budget& /*budget*/) {
    return flaws.empty() ? std::nullopt : std::optional(Evidence{.remarks = flaws});
  };
  return {.name = "well-formed", .refute = refute, .givesRuns = false};
}

std::vector<std::string> takeDeadlines(FormulaSources& formulas) {
  const llvm::Regex deadline("[! ]follows[[:space:]]");
  std::vector<std::string> deadlines;
  for (std::string& text : std::exchange(formulas.texts, {})) {
    (deadline.match(text) ? deadlines : formulas.texts).push_back(std::move(text));
  }
  return deadlines;
}

/// The claims are the deadlines, and that the history is well formed if there is one.
void loadMachines(Loader& loader) {
  Workspace& workspace = loader.workspace;
  FormulaSources& formulas = loader.formulas;
  Problem& problem = loader.problem;
  const std::string history = std::exchange(formulas.history, "");
  MachineQuestions questions{.delays = std::exchange(formulas.delays, {})};
  problem.claimsAreExtra = (history.empty() && questions.delays.empty()) || !formulas.empty();
  questions.deadlines = takeDeadlines(formulas);
  questions.predicates = loader.readFormulas();
  const auto system = std::make_shared<const crsm::System>(
      compileMachines(loader.source(), questions, loader.options, workspace));
  auto model = std::make_unique<CrsmModel>(system, instantsIn(loader.options), workspace.budget);
  problem.queries = model->dense().delays();
  if (problem.claimsAreExtra) {
    problem.claims = model->dense().deadlines();
  }
  if (!history.empty()) {
    const SourceRange text = workspace.sources.read(history).whole();
    problem.claims.push_back(
        claimOfForm(flawsOf(crsm::parseHistory(text, workspace.diagnostics), *system)));
  }
  problem.model = std::move(model);
}

}  // namespace

FrontEnd crsmFrontEnd() {
  return {.language = Language::Crsm,
          .extensions = {"crsm"},
          .load = loadMachines,
          .hasVariables = true,
          .isTimed = true};
}

crsm::System compileMachines(const SourceFile& file, const MachineQuestions& questions,
                             const LoadOptions& options, Workspace& workspace) {
  Diagnostics& diagnostics = workspace.diagnostics;
  crsm::SystemSyntax syntax = crsm::parseSystem(file.whole(), diagnostics);
  for (const std::string& text : questions.deadlines) {
    syntax.deadlines.push_back(
        crsm::parseDeadline(workspace.sources.add("-f", text).whole(), diagnostics));
  }
  for (const std::string& text : questions.delays) {
    syntax.delays.push_back(
        crsm::parseSuccession(workspace.sources.add("--bounds", text).whole(), diagnostics));
  }
  if (!options.delta.empty()) {
    syntax.delta =
        parseExpression(workspace.sources.add("--delta", options.delta).whole(), diagnostics);
  }
  return checkSystem(syntax, checkOptionsFor(questions.predicates, options, workspace),
                     diagnostics);
}

MachineRun machineRunOf(Model& model, std::span<const Step> steps, Budget& budget) {
  const crsm::TickSpace& space = dynamic_cast<crsm::MachineSourceMap&>(model.sourceMap()).ticks();
  const auto [occurrences, end] = space.occurrencesIn(steps);
  return {space.system(), runAlong(occurrences, end, space.system(), budget)};
}

}  // namespace lunsen
