#include "lunsen/compiler/driver/claims.h"

#include <llvm/ADT/APInt.h>
#include <llvm/ADT/StringExtras.h>

namespace lunsen {
namespace {

/// Nothing unless diagrams decided every claim.
std::string exactStatesOf(std::span<const Claim> claims) {
  llvm::APInt sum;
  for (const Claim& claim : claims) {
    if (!claim.search || claim.search->exactStates.empty()) {
      return "";
    }
    const std::string& digits = claim.search->exactStates;
    const unsigned bits = std::max(sum.getBitWidth(), llvm::APInt::getBitsNeeded(digits, 10)) + 1;
    sum = sum.zext(bits) + llvm::APInt(bits, digits, 10);
  }
  return claims.empty() ? "" : toString(sum, 10, false);
}

void addFacts(const CheckOutcome& search, CheckOutcome& all) {
  all.wasReduced |= search.wasReduced;
  all.countsZones |= search.countsZones;
  all.actions = search.actions ? search.actions : all.actions;
  all.unreached = search.unreached.empty() ? all.unreached : search.unreached;
}

}  // namespace

CheckOutcome checkClaims(std::span<const Claim> claims, Budget& budget,
                         const VerdictListener& onVerdict, const ErrorListener& onError) {
  CheckOutcome outcome{.sawEveryState = true};
  for (const Claim& claim : claims) {
    Verdict& verdict = outcome.verdicts.emplace_back(Verdict{claim.name});
    try {
      budget.admitStates(0);
      verdict.evidence = claim.refute(budget);
      verdict.holds = !verdict.evidence;
      if (claim.search && !claim.search->exactStates.empty()) {
        verdict.engine = Engine::Symbolic;
      }
      if (onVerdict) {
        onVerdict(outcome.verdicts.size() - 1, verdict);
      }
    } catch (const LimitReached& limit) {
      outcome.limit = limit.what();
    } catch (const InputError& error) {
      if (!onError) {
        throw;
      }
      onError(outcome.verdicts.size() - 1, error);
    }
    outcome.states +=
        claim.search && claim.search->countsZones ? claim.search->states : budget.states();
    outcome.sawEveryState &= claim.search ? claim.search->sawEveryState : verdict.holds == true;
    if (claim.search) {
      addFacts(*claim.search, outcome);
    }
  }
  outcome.exactStates = exactStatesOf(claims);
  return outcome;
}

}  // namespace lunsen
