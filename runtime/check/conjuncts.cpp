#include "lunsen/runtime/check/conjuncts.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

/// A run that refutes a formula whatever follows is simpler than any other.
std::pair<bool, std::size_t> complexityOf(const Evidence& evidence) {
  return {evidence.ending != Ending::Open, evidence.steps.size()};
}

/// What is said of a tree stands at the end of each of its runs.
void addRemark(Evidence& evidence, const std::string& remark) {
  if (evidence.branches.empty()) {
    evidence.remarks.push_back(remark);
  }
  for (Evidence& branch : evidence.branches) {
    addRemark(branch, remark);
  }
}

void keepIfSimpler(Evidence counterexample, const std::string& instance, Verdict& verdict) {
  if (!instance.empty()) {
    addRemark(counterexample, "the formula fails for " + instance);
  }
  if (!verdict.evidence || complexityOf(counterexample) < complexityOf(*verdict.evidence)) {
    verdict.evidence = std::move(counterexample);
  }
}

/// All the instances of a quantifier together may be too much for one automaton.
std::optional<Evidence> witnessOf(std::span<const std::string> conjuncts, PartJudge judge) {
  const auto instance = llvm::find_if(conjuncts, std::not_fn(&std::string::empty));
  Verdict part;
  if (instance == conjuncts.end()) {
    judge(std::nullopt, true, part);
    return std::move(part.evidence);
  }
  judge(instance - conjuncts.begin(), true, part);
  if (part.evidence) {
    addRemark(*part.evidence, "this shows the formula for " + *instance);
  }
  return std::move(part.evidence);
}

}  // namespace

void judgeByConjuncts(std::span<const std::string> conjuncts, PartJudge judge, bool wantsWitness,
                      Verdict& verdict) {
  if (conjuncts.empty()) {
    judge(std::nullopt, wantsWitness, verdict);
    return;
  }
  bool allHold = true;
  for (std::size_t index = 0; index < conjuncts.size(); ++index) {
    Verdict part;
    judge(index, false, part);
    allHold = allHold && part.holds == true;
    if (part.holds == false) {
      verdict.holds = false;
    }
    if (part.evidence) {
      keepIfSimpler(std::move(*part.evidence), conjuncts[index], verdict);
    }
  }
  if (allHold) {
    verdict.holds = true;
    verdict.evidence = wantsWitness ? witnessOf(conjuncts, judge) : std::nullopt;
  }
}

}  // namespace lunsen
