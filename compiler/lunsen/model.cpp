#include "lunsen/compiler/lunsen/model.h"

#include "lunsen/compiler/lunsen/check/check.h"
#include "lunsen/compiler/lunsen/check/properties.h"
#include "lunsen/compiler/lunsen/expand/basic_ccs.h"
#include "lunsen/compiler/lunsen/expand/propositions.h"
#include "lunsen/compiler/lunsen/lower/lower.h"
#include "lunsen/compiler/lunsen/narrate/coverage.h"
#include "lunsen/compiler/lunsen/narrate/narrator.h"
#include "lunsen/compiler/lunsen/optimise/optimise.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"
#include "lunsen/compiler/lunsen/warnings/warnings.h"

namespace lunsen {
namespace {

/// A TCCS program with its state space.
struct Running {
  std::shared_ptr<tccs::Expansion> expansion;
  std::unique_ptr<NetworkSpace> space;
};

class LunsenModel : public Model {
public:
  LunsenModel(Compilation compilation, Budget& budget)
      : compilation_(std::move(compilation)),
        budget_(budget),
        searched_(start(compilation_.final)) {}

  Language language() const override { return Language::Lunsen; }
  std::string name() const override { return compilation_.final->name; }
  StateSpace& space() override { return *searched_.space; }
  std::vector<std::string> alphabet() const override { return searched_.expansion->alphabet(); }

  std::vector<std::string> constants() const override { return compilation_.source->constantNames; }

  Narrator& narrator() override {
    if (!narrator_) {
      told_ = start(compilation_.lowered);
      narrator_ =
          makeNarrator(*told_.space, *told_.expansion, *compilation_.source, *compilation_.final);
    }
    return *narrator_;
  }

  std::vector<Property> invariants() const override { return invariantsOf(*compilation_.source); }

  std::vector<MentionedLabel> labelsInProperties() const override {
    return checked::labelsInProperties(*compilation_.source);
  }

  NameKind kindOfName(const std::string& name) const override {
    const checked::Program& source = *compilation_.source;
    return checked::kindOfName(name, source.procedures[checked::ProcedureId::Main].variables,
                               source);
  }

  bool hasThreads() const override { return true; }

  std::vector<SourceRange> statementsThatNeverRun(Budget& budget) override {
    return tccs::statementsThatNeverRun(*compilation_.source, *compilation_.lowered, budget);
  }

  std::optional<ccs::System> toCcs(const Spelling& spell) override {
    return toBasicCcs(*searched_.expansion, spell, budget_);
  }

private:
  Running start(const std::shared_ptr<const tccs::Program>& program) const {
    auto expansion = std::make_shared<tccs::Expansion>(program, budget_);
    Network network = expansion->network();
    addPropositions(network, compilation_.source, expansion);
    return {expansion, makeStateSpace(std::move(network))};
  }

  Compilation compilation_;
  Budget& budget_;
  Running searched_;
  Running told_;
  std::unique_ptr<Narrator> narrator_;
};

}  // namespace

CheckOptions checkOptionsFor(std::span<const SourceRange> predicates, const LoadOptions& options,
                             Workspace& workspace) {
  CheckOptions checking{options.strict};
  for (const std::string& define : options.defines) {
    const auto [name, value] = parseDefine(define, workspace.sources);
    checking.overrides.push_back(
        {{std::string(name.text()), name}, parseExpression(value, workspace.diagnostics)});
  }
  for (const SourceRange predicate : predicates) {
    checking.predicates.push_back(parseExpression(predicate, workspace.diagnostics));
  }
  return checking;
}

Compilation compileLunsen(const SourceFile& file, std::span<const SourceRange> predicates,
                          const LoadOptions& options, Workspace& workspace) {
  Diagnostics& diagnostics = workspace.diagnostics;
  const ast::Program syntax = parseProgram(file.whole(), diagnostics);
  const CheckOptions checking = checkOptionsFor(predicates, options, workspace);
  const auto source =
      std::make_shared<const checked::Program>(checkProgram(syntax, checking, diagnostics));
  const auto lowered = std::make_shared<const tccs::Program>(lower(*source, workspace.budget));
  warnAboutProgram(*source, *lowered, diagnostics);
  if (!options.optimise) {
    return {source, lowered, lowered};
  }
  return {source, lowered,
          std::make_shared<const tccs::Program>(optimise(*lowered, workspace.budget))};
}

std::unique_ptr<Model> makeModel(Compilation compilation, Budget& budget) {
  return std::make_unique<LunsenModel>(std::move(compilation), budget);
}

}  // namespace lunsen
