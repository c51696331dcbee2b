#include "lunsen/runtime/check/reductions.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

constexpr State fewestToTell = 1000;
constexpr State mostTried = 20'000;
constexpr double worthwhileShare = 0.9;

double shareKeptBy(StateSpace& reduced, const Search& sample) {
  Successors all(sample.initial().size());
  Successors kept(sample.initial().size());
  for (State state = 0; state < std::min(sample.batchEnd(), mostTried); ++state) {
    const PackedState words = sample.copyOf(state);
    sample.space().expand(words, all);
    reduced.expand(words, kept);
  }
  return static_cast<double>(kept.size()) / std::max(all.size(), 1U);
}

}  // namespace

bool isWorthUsing(StateSpace& reduced, const Search& sample) {
  return sample.batchEnd() < fewestToTell || shareKeptBy(reduced, sample) < worthwhileShare;
}

Preserving reductionForSafety(const Search& sample, bool mayStutter) {
  if (sample.batchEnd() < fewestToTell) {
    return Preserving::Safety;
  }
  const double stubborn = shareKeptBy(*sample.space().view(Preserving::Safety), sample);
  if (const Focused focused = sample.space().focusedOn({}); mayStutter && focused.space) {
    const double ample = shareKeptBy(*focused.space->view(Preserving::Stuttering), sample);
    if (ample < stubborn * worthwhileShare) {
      return Preserving::Stuttering;
    }
  }
  return stubborn < worthwhileShare ? Preserving::Safety : Preserving::Everything;
}

void noteSymmetry(const Focused& focused, const CheckSettings& settings, CheckOutcome& outcome) {
  outcome.usedSymmetry = outcome.usedSymmetry || focused.unfold;
  if (settings.onNote) {
    llvm::for_each(focused.notes, settings.onNote);
  }
}

}  // namespace lunsen
