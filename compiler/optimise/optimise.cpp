#include "lunsen/compiler/optimise/optimise.h"

#include "lunsen/compiler/optimise/passes.h"

namespace lunsen {

using namespace tccs;

namespace {

void runPass(std::string_view name, void (*pass)(Program&, Budget&), Program& program,
             Budget& budget, const PassObserver& afterPass) {
  pass(program, budget);
  if (afterPass) {
    afterPass(name, program);
  }
}

}  // namespace

Program optimiseData(Program program, Budget& budget, const PassObserver& afterPass) {
  constexpr int mostRounds = 4;
  program.optimised = true;
  for (Agent& agent : program.agents) {
    if (agent.fault) {
      agent.fault->value = ExprId::Unit;
    }
  }
  // A parameter found constant can show that each thread keeps to its own element of an array.
  runPass("propagate constants", propagateConstants, program, budget, afterPass);
  for (int round = 0; round < mostRounds && removePrivateRegisters(program, budget); ++round) {
    if (afterPass) {
      afterPass("remove private registers", program);
    }
    runPass("propagate constants", propagateConstants, program, budget, afterPass);
  }
  return program;
}

Program optimise(Program program, Budget& budget, const PassObserver& afterPass) {
  program = optimiseData(std::move(program), budget, afterPass);
  runPass("remove taus", removeTaus, program, budget, afterPass);
  runPass("shorten calls", shortenCalls, program, budget, afterPass);
  runPass("start threads early", startThreadsEarly, program, budget, afterPass);
  runPass("merge equal agents", mergeEqualAgents, program, budget, afterPass);
  return program;
}

}  // namespace lunsen
