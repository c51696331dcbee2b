#include "lunsen/compiler/lunsen/optimise/optimise.h"

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen {

using namespace tccs;

namespace {

class Optimiser {
public:
  Optimiser(Program program, Budget& budget, PassObserver afterPass)
      : program_(std::move(program)), budget_(budget), afterPass_(std::move(afterPass)) {
    program_.optimised = true;
    for (Agent& agent : program_.agents) {
      if (agent.fault) {
        agent.fault->value = ExprId::Unit;
      }
    }
  }

  /// A parameter found constant can show that each thread keeps to its own element of an array.
  void simplifyData() {
    constexpr int mostRounds = 4;
    run("propagate constants", propagateConstants);
    for (int round = 0; round < mostRounds && removePrivateRegisters(program_, budget_); ++round) {
      finished("remove private registers");
      run("propagate constants", propagateConstants);
    }
  }

  void simplifyControl() {
    if (reconstructControlFlow(program_, budget_)) {
      finished("reconstruct control flow");
      run("propagate constants", propagateConstants);
    }
    run("remove taus", removeTaus);
    run("shorten calls", shortenCalls);
    run("start threads early", startThreadsEarly);
    run("merge equal agents", mergeEqualAgents);
  }

  /// The passes leave the agents' parameters out of date.
  Program result() && {
    keepLiveVariables(program_, budget_);
    return std::move(program_);
  }

private:
  void run(std::string_view name, void (*pass)(Program&, Budget&)) {
    pass(program_, budget_);
    finished(name);
  }

  void finished(std::string_view pass) {
    if (afterPass_) {
      keepLiveVariables(program_, budget_);
      afterPass_(pass, program_);
    }
  }

  Program program_;
  Budget& budget_;
  PassObserver afterPass_;
};

}  // namespace

Program optimiseData(Program program, Budget& budget) {
  Optimiser optimiser(std::move(program), budget, {});
  optimiser.simplifyData();
  return std::move(optimiser).result();
}

Program optimise(Program program, Budget& budget, const PassObserver& afterPass) {
  Optimiser optimiser(std::move(program), budget, afterPass);
  optimiser.simplifyData();
  optimiser.simplifyControl();
  return std::move(optimiser).result();
}

}  // namespace lunsen
