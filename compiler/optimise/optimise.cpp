#include "lunsen/compiler/optimise/optimise.h"

#include "lunsen/compiler/optimise/passes.h"

namespace lunsen {

using namespace tccs;

Program optimise(Program program, Budget& budget, const PassObserver& afterPass) {
  constexpr int mostRounds = 4;
  const auto finished = [&](std::string_view pass) {
    if (afterPass) {
      afterPass(pass, program);
    }
  };
  const auto run = [&](std::string_view name, void (*pass)(Program&, Budget&)) {
    pass(program, budget);
    finished(name);
  };

  program.optimised = true;
  for (Agent& agent : program.agents) {
    if (agent.fault) {
      agent.fault->value = ExprId::Unit;
    }
  }
  // A parameter found constant can show that each thread keeps to its own element of an array.
  run("propagate constants", propagateConstants);
  for (int round = 0; round < mostRounds && removePrivateRegisters(program, budget); ++round) {
    finished("remove private registers");
    run("propagate constants", propagateConstants);
  }
  run("remove taus", removeTaus);
  run("shorten calls", shortenCalls);
  run("start threads early", startThreadsEarly);
  run("merge equal agents", mergeEqualAgents);
  return program;
}

}  // namespace lunsen
