#include "lunsen/compiler/csp/model.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/assertions.h"
#include "lunsen/compiler/csp/names/resolve.h"
#include "lunsen/compiler/csp/runs/source_map.h"
#include "lunsen/compiler/csp/runs/tracking.h"
#include "lunsen/compiler/csp/syntax/parse.h"
#include "lunsen/compiler/driver/loader.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

/// What the processes of one file share.
struct CspFile {
  CspFile(csp::Specification resolved, Workspace& workspace)
      : specification(std::move(resolved)),
        searched(std::make_shared<csp::Processes>(specification, false, workspace.diagnostics,
                                                  workspace.budget)),
        traced(std::make_shared<csp::Processes>(specification, true, workspace.diagnostics,
                                                workspace.budget)) {}

  csp::Specification specification;
  std::shared_ptr<csp::Processes> searched;
  std::shared_ptr<csp::Processes> traced;
};

class CspModel : public Model {
public:
  CspModel(std::shared_ptr<CspFile> file, std::optional<csp::NodeId> root, bool hasClaims)
      : file_(std::move(file)), specification_(file_->specification), hasClaims_(hasClaims) {
    if (root) {
      searched_.emplace(file_->searched, *root);
      traced_.emplace(file_->traced, *root);
    }
  }

  Language language() const override { return Language::Csp; }
  std::string name() const override {
    return searched_ ? specification_[searched_->root()].range.oneLine() : "MAIN";
  }

  StateSpace& space() override {
    if (!searched_) {
      throw InputError({specification_.text.file->name(), 1, 1},
                       "this file defines no process MAIN", "name another with --agent");
    }
    return *searched_;
  }

  csp::ProcessSourceMap& sourceMap() override {
    space();
    return sourceMap_ ? *sourceMap_ : sourceMap_.emplace(*traced_);
  }

  /// The events of a loose channel, or of one that has very many, are known once they are met.
  std::vector<std::string> alphabet() const override {
    std::vector<std::string> actions{std::string(terminationAction)};
    for (const csp::TagId channel : channels()) {
      const csp::Value& events = evaluator().values()[eventsOf(channel)];
      if (events.isUnlistedSet()) {
        actions.push_back(specification_.tags[channel].name);
        continue;
      }
      for (const csp::ValueId event : events.parts) {
        actions.push_back(evaluator().values().show(event));
      }
    }
    if (searched_) {
      llvm::append_range(actions, searched_->labels().visibleNames());
    }
    sortUnique(actions);
    return actions;
  }

  bool learnsActions() const override {
    return llvm::any_of(channels(), [&](csp::TagId channel) { return isOpen(channel); });
  }

  bool mightPerform(const std::string& action) const override {
    const auto carries = [&](csp::TagId channel) {
      return action.starts_with(specification_.tags[channel].name + ".") && isOpen(channel);
    };
    return llvm::any_of(channels(), carries) || Model::mightPerform(action);
  }

  std::vector<std::string> constants() const override {
    std::vector<std::string> names;
    for (const csp::Definition& definition : specification_.definitions) {
      if (definition.isGlobal && !definition.isProcess && definition.arities.empty() &&
          specification_[specification_[definition.clauses.front()].operands.back()].kind !=
              csp::NodeKind::Select) {
        names.push_back(definition.name);
      }
    }
    return names;
  }

  std::vector<Claim> claims(bool reduces) override { return claimsUnder({.reduces = reduces}); }

  std::vector<Claim> claimsUnder(const CheckSettings& settings) override {
    const csp::AssertionSettings own{settings.reduces, settings.threads, settings.engine};
    std::vector<Claim> claims;
    for (const csp::Assertion& assertion :
         hasClaims_ ? specification_.assertions : std::vector<csp::Assertion>{}) {
      const auto subject = std::make_shared<CspModel>(file_, assertion.subject, false);
      const auto search = std::make_shared<CheckOutcome>();
      const auto refute = [=](Budget& budget) {
        return csp::refute(assertion, *subject->searched_, own, *search, budget);
      };
      claims.push_back({.name = assertion.range.oneLine(),
                        .refute = refute,
                        .subject = subject,
                        .agent = subject->name(),
                        .search = search});
    }
    return claims;
  }

  std::vector<Query> queries() override {
    std::vector<Query> queries;
    for (const csp::NodeId id : hasClaims_ ? specification_.prints : std::vector<csp::NodeId>{}) {
      const auto answer = [this, id] {
        return evaluator().values().show(evaluator().valueOf(id, {}));
      };
      queries.push_back({"print " + specification_[id].range.oneLine(), answer});
    }
    return queries;
  }

  bool hasSpace() const override { return searched_.has_value(); }

  Track trackOf(std::span<const Step> run) override {
    const csp::Positions& positions = sourceMap().positions();
    return csp::trackOf(run, *traced_, positions);
  }

private:
  csp::Evaluator& evaluator() const { return file_->searched->semantics.evaluator(); }

  std::vector<csp::TagId> channels() const {
    std::vector<csp::TagId> ids;
    for (const csp::TagId tag : specification_.tags.ids()) {
      if (specification_.tags[tag].isChannel()) {
        ids.push_back(tag);
      }
    }
    return ids;
  }

  csp::ValueId eventsOf(csp::TagId channel) const {
    return evaluator().tags().productionsOf(evaluator().values().tag(channel), specification_.text);
  }

  /// Whether it has events that are not in the alphabet until they are met.
  bool isOpen(csp::TagId channel) const {
    return specification_.tags[channel].isLoose ||
           evaluator().values()[eventsOf(channel)].isUnlistedSet();
  }

  std::shared_ptr<CspFile> file_;
  const csp::Specification& specification_;
  bool hasClaims_;
  std::optional<csp::ProcessSpace> searched_;
  std::optional<csp::ProcessSpace> traced_;
  std::optional<csp::ProcessSourceMap> sourceMap_;
};

bool definesConstant(const csp::Declaration& declaration, std::string_view name) {
  return declaration.kind == csp::Declaration::Kind::Clause && declaration.arities.empty() &&
         declaration.word.range.text() == name;
}

void applyDefine(const Define& define, csp::Script& script, Diagnostics& diagnostics) {
  for (csp::Declaration& declaration : script.top) {
    if (definesConstant(declaration, define.name.text())) {
      csp::Node clause = script.nodes[declaration.parts.front()];
      clause.operands = {parseExpression(define.value, script, diagnostics)};
      declaration.parts = {script.nodes.add(std::move(clause))};
    }
  }
}

csp::Script scriptOf(const SourceFile& file, const LoadOptions& options, Workspace& workspace) {
  csp::Script script = csp::parseScript(file.whole(), workspace);
  for (const std::string& define : options.defines) {
    applyDefine(parseDefine(define, workspace.sources), script, workspace.diagnostics);
  }
  const auto isMain = [](const csp::Declaration& each) { return definesConstant(each, "MAIN"); };
  if (!options.agent.empty() || llvm::any_of(script.top, isMain)) {
    const SourceFile& agent =
        workspace.sources.add("--agent", options.agent.empty() ? "MAIN" : options.agent);
    script.root = parseExpression(agent.whole(), script, workspace.diagnostics);
  }
  return script;
}

void loadProcesses(Loader& loader) {
  loader.readFormulas();
  loader.problem.model = loadCsp(loader.source(), loader.options, loader.workspace);
}

}  // namespace

FrontEnd cspFrontEnd() {
  return {.language = Language::Csp,
          .extensions = {"csp", "cspm", "fdr2"},
          .load = loadProcesses,
          .actions = ActionStyle::Events};
}

std::unique_ptr<Model> loadCsp(const SourceFile& file, const LoadOptions& options,
                               Workspace& workspace) {
  const auto shared = std::make_shared<CspFile>(
      resolve(scriptOf(file, options, workspace), workspace.diagnostics, workspace.budget),
      workspace);
  for (const csp::TagId tag : shared->specification.tags.ids()) {
    if (shared->specification.tags[tag].isChannel()) {
      shared->searched->semantics.evaluator().tags().typeOf(tag);
    }
  }
  return std::make_unique<CspModel>(shared, shared->specification.root, options.agent.empty());
}

}  // namespace lunsen
