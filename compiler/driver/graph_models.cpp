#include "lunsen/compiler/driver/graph_models.h"

#include <filesystem>

#include <fmt/format.h>

#include "lunsen/compiler/ccs/commands.h"
#include "lunsen/compiler/driver/aut_file.h"
#include "lunsen/compiler/driver/caal_project.h"
#include "lunsen/compiler/driver/loader.h"
#include "lunsen/runtime/ccs/print.h"
#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/ccs/to_network.h"
#include "lunsen/runtime/network/network_space.h"
#include "lunsen/runtime/space/lts_space.h"

namespace lunsen {
namespace {

class CcsModel : public Model {
public:
  CcsModel(workbench::ResolvedAgent agent, Budget& budget)
      : agent_(std::move(agent)),
        space_(makeStateSpace(toNetwork(agent_.system, agent_.root, budget))),
        sourceMap_(*space_) {}

  Language language() const override { return Language::Workbench; }
  std::string name() const override { return show(agent_.system, agent_.root); }
  StateSpace& space() override { return *space_; }
  SourceMap& sourceMap() override { return sourceMap_; }

  std::vector<std::string> alphabet() const override {
    std::vector<std::string> actions;
    for (const Label name : agent_.system.names.ids()) {
      if (name != Label::Tau) {
        actions.push_back(agent_.system.spell({name, false}));
        actions.push_back(agent_.system.spell({name, true}));
      }
    }
    return actions;
  }

  /// The agent that was asked for has to stand last, so it is named once more.
  std::optional<ccs::System> toCcs(const Spelling& /*spell*/) override {
    ccs::System system = agent_.system;
    if (std::ranges::any_of(system.agents, &ccs::Agent::isCutOff)) {
      throw LimitReached(*describeGrowth(system, agent_.root));
    }
    system.agents.add({name(), agent_.root});
    return system;
  }

private:
  workbench::ResolvedAgent agent_;
  std::unique_ptr<StateSpace> space_;
  SourceMap sourceMap_;
};

class LtsModel : public Model {
public:
  LtsModel(Lts lts, std::string name)
      : lts_(std::move(lts)), name_(std::move(name)), space_(lts_), sourceMap_(space_) {}

  Language language() const override { return Language::Aldebaran; }
  std::string name() const override { return name_; }
  StateSpace& space() override { return space_; }
  SourceMap& sourceMap() override { return sourceMap_; }

  std::vector<std::string> alphabet() const override { return lts_.labels.visibleNames(); }

private:
  Lts lts_;
  std::string name_;
  LtsSpace space_;
  SourceMap sourceMap_;
};

void loadWorkbench(Loader& loader) {
  const std::string& path = loader.path;
  Workspace& workspace = loader.workspace;
  workbench::Definitions& definitions = loader.definitions;
  const std::string extension = modelExtensionOf(path, loader.options.language);
  if (extension == "caal") {
    const bool wantsClaims =
        loader.formulas.fromModel && loader.formulas.empty() && loader.options.agent.empty();
    loader.problem.claims = readCaalProject(loader, wantsClaims);
  } else {
    definitions.speaksCaal = extension == "ccs";
    readDefinitions(path, definitions, workspace.sources, workspace.diagnostics);
  }
  const std::string name =
      loader.options.agent.empty() ? definitions.lastAgent : loader.options.agent;
  if (name.empty()) {
    throw InputError({shownName(path), 1, 1}, "this file defines no agent without parameters");
  }
  if (!definitions.agents.contains(name)) {
    throw InputError({shownName(path)}, fmt::format("there is no agent named '{}'", name),
                     suggestion(name, namesIn(definitions.agents)));
  }
  loader.problem.model =
      makeModel(resolveAgent(definitions, name, workspace.diagnostics), workspace.budget);
  loader.readFormulas();
}

void loadAldebaran(Loader& loader) {
  loader.readFormulas();
  loader.problem.model = makeModel(loadAut(loader.path, loader.options, loader.workspace),
                                   std::filesystem::path(shownName(loader.path)).stem());
}

}  // namespace

std::unique_ptr<Model> makeModel(workbench::ResolvedAgent agent, Budget& budget) {
  return std::make_unique<CcsModel>(std::move(agent), budget);
}

std::unique_ptr<Model> makeModel(Lts lts, std::string name) {
  return std::make_unique<LtsModel>(std::move(lts), std::move(name));
}

FrontEnd workbenchFrontEnd() {
  return {.language = Language::Workbench,
          .extensions = {"cwb", "ccs", "caal"},
          .load = loadWorkbench,
          .actions = ActionStyle::Ccs,
          .isSharable = true,
          .spellsOutThreads = true};
}

FrontEnd aldebaranFrontEnd() {
  return {.language = Language::Aldebaran, .extensions = {"aut"}, .load = loadAldebaran};
}

}  // namespace lunsen
