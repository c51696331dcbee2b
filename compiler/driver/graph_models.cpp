#include "lunsen/compiler/driver/graph_models.h"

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
        narrator_(*space_) {}

  Language language() const override { return Language::Workbench; }
  std::string name() const override { return show(agent_.system, agent_.root); }
  StateSpace& space() override { return *space_; }
  Narrator& narrator() override { return narrator_; }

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
  Narrator narrator_;
};

class LtsModel : public Model {
public:
  LtsModel(Lts lts, std::string name)
      : lts_(std::move(lts)), name_(std::move(name)), space_(lts_), narrator_(space_) {}

  Language language() const override { return Language::Aldebaran; }
  std::string name() const override { return name_; }
  StateSpace& space() override { return space_; }
  Narrator& narrator() override { return narrator_; }

  std::vector<std::string> alphabet() const override { return lts_.labels.visibleNames(); }

private:
  Lts lts_;
  std::string name_;
  LtsSpace space_;
  Narrator narrator_;
};

}  // namespace

std::unique_ptr<Model> makeModel(workbench::ResolvedAgent agent, Budget& budget) {
  return std::make_unique<CcsModel>(std::move(agent), budget);
}

std::unique_ptr<Model> makeModel(Lts lts, std::string name) {
  return std::make_unique<LtsModel>(std::move(lts), std::move(name));
}

}  // namespace lunsen
