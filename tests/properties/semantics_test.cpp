#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/compiler/ccs/parse.h"
#include "lunsen/compiler/driver/graph_models.h"
#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/optimise/optimise.h"
#include "lunsen/compiler/lunsen/tccs/print.h"
#include "lunsen/compiler/lunsen/tccs/verify.h"
#include "lunsen/cwb-export/agents.h"
#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/tests/support/interpreter.h"
#include "lunsen/tests/support/random_programs.h"

namespace lunsen::tests {
namespace {

constexpr unsigned shards = 4;

/// The behaviour, with faults, deadlocks and the value of each proposition shown as loops.
Lts annotatedBehaviour(StateSpace& space, std::size_t propositions, Budget& budget) {
  Search search(space, budget);
  Lts lts;
  while (search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      for (std::size_t index = 0; index < search.edgeCount(state); ++index) {
        const auto [label, target] = search.edge(state, index);
        lts.addEdge(label == Label::Tau ? label : lts.labels.visible(space.labels()[label]),
                    target);
      }
      if (const Condition condition = search.condition(state); condition >= Condition::Deadlocked) {
        lts.addEdge(lts.labels.visible(condition == Condition::Faulted ? "<fault>" : "<deadlock>"),
                    state);
      }
      for (const Proposition proposition : IdRange<Proposition>{propositions}) {
        const bool holds = space.satisfies(search[state], proposition);
        lts.addEdge(lts.labels.visible(fmt::format("<{}:{}>", indexOf(proposition), holds)), state);
      }
      lts.endState();
    }
  }
  return lts;
}

Lts rereadExport(Model& model, Workspace& workspace) {
  const cwb::ActionNames names(model.alphabet());
  std::ostringstream text;
  cwb::writeAgents(
      text, *model.toCcs([&](const std::string& action) { return *names.spellingOf(action); }));
  workbench::Definitions definitions;
  parseCommands(workspace.sources.add("export.cwb", text.str()).whole(), definitions, {},
                workspace.diagnostics);
  const auto reread = makeModel(
      resolveAgent(definitions, definitions.lastAgent, workspace.diagnostics), workspace.budget);
  return rename(reread->toLts(workspace.budget),
                [&](const std::string& name) { return names.actionSpelt(name).value(); });
}

class RandomPrograms : public testing::TestWithParam<unsigned> {};

TEST_P(RandomPrograms, MeanTheSameDirectlyAtBothLevelsAndExported) {
  forEachProgram(
      GetParam(), 80, [](const Compilation& compilation, Workspace& workspace, Dice& /*dice*/) {
        Budget& budget = workspace.budget;
        Budget small({.states = mostDirectStates});
        const std::size_t propositions = propertiesOf(*compilation.source).size();
        const Lts direct =
            annotatedBehaviour(*direct::interpret(*compilation.source), propositions, small);
        for (const auto& level : {compilation.final, compilation.lowered}) {
          SCOPED_TRACE(level->optimised ? "-O1" : "-O0");
          const auto model = makeModel({compilation.source, compilation.lowered, level}, budget);
          EXPECT_TRUE(equivalent(direct, annotatedBehaviour(model->space(), propositions, budget),
                                 Equivalence::DivergenceBranching, budget));
          EXPECT_TRUE(equivalent(explore(model->spaceAsExported(), budget),
                                 rereadExport(*model, workspace), Equivalence::Strong, budget));
        }
      });
}

TEST_P(RandomPrograms, AreWellTypedAfterEveryPass) {
  forEachProgram(
      GetParam(), 200, [](const Compilation& compilation, Workspace& workspace, Dice& /*dice*/) {
        EXPECT_THAT(verify(*compilation.lowered), testing::IsEmpty());
        optimise(*compilation.lowered, workspace.budget,
                 [](std::string_view pass, const tccs::Program& result) {
                   std::ostringstream text;
                   print(text, result);
                   EXPECT_THAT(verify(result), testing::IsEmpty()) << "after: " << pass << '\n'
                                                                   << text.str();
                 });
      });
}

INSTANTIATE_TEST_SUITE_P(Shards, RandomPrograms, testing::Range(0U, shards));

}  // namespace
}  // namespace lunsen::tests
