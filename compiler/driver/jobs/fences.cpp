#include "lunsen/compiler/driver/jobs/fences.h"

#include <numeric>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/registry.h"
#include "lunsen/compiler/lunsen/memory/culprits.h"
#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/runtime/evidence/replay.h"
#include "lunsen/runtime/support/hitting_set.h"

namespace lunsen {
namespace {

using Numbers = std::vector<std::size_t>;

/// Why some fences will not do.
struct Setback {
  std::string property;
  std::set<std::size_t> culprits;
  /// Otherwise the property is only unknown.
  bool isFailure = true;
};

/// Each counterexample gives some places, one of which needs a fence. So it tries a smallest set
/// that meets them all, until that passes. See Abdulla, Atig, Chen, Leonardsson and Rezine,
/// "Counter-Example Guided Fence Insertion under TSO".
class FenceSearch {
public:
  FenceSearch(const CheckJob& job, Workspace& workspace, const PhaseListener& onPhase)
      : job_(job),
        workspace_(workspace),
        onPhase_(onPhase),
        file_(workspace.sources.read(job.path)),
        places_(fencePlacesIn(readProgram(file_, workspace))) {}

  FencesResult run() && {
    CheckJob consistent = job_;
    consistent.load.memory = MemoryModel::Sc;
    if (const auto setback = firstSetbackOf(consistent, textWith({}), workspace_)) {
      return {.failure = setback->property, .failsUnderSc = true};
    }
    for (std::vector<Numbers> needs;;) {
      Numbers chosen = smallestHittingSet(needs, workspace_.budget);
      std::ranges::sort(chosen);
      notify(onPhase_, "trying " + counted(chosen.size(), "fence"));
      const std::optional<Setback> setback = setbackWith(chosen);
      if (!setback) {
        return resultWith(chosen);
      }
      isSmallest_ = isSmallest_ && setback->isFailure;
      if (needs.emplace_back(furtherPlaces(*setback, chosen)).empty()) {
        return withNoHelpFor(*setback);
      }
    }
  }

private:
  FencedText textWith(const Numbers& chosen) const {
    std::vector<FencePlace> places;
    for (const std::size_t number : chosen) {
      places.push_back(places_[number]);
    }
    return {file_, places};
  }

  /// To learn how large the buffers should be takes searches, which a failure does not need.
  std::optional<Setback> setbackWith(const Numbers& chosen) const {
    const auto attempt = [&](unsigned bufferSize) {
      CheckJob job = job_;
      job.load.bufferSize = bufferSize;
      Workspace scratch{.budget = workspace_.budget};
      return firstSetbackOf(job, textWith(chosen), scratch);
    };
    if (job_.load.bufferSize != 0) {
      return attempt(job_.load.bufferSize);
    }
    const std::optional<Setback> setback = attempt(usualBufferSizes.front());
    return setback && !setback->isFailure ? attempt(0) : setback;
  }

  std::optional<Setback> firstSetbackOf(CheckJob job, const FencedText& text,
                                        Workspace& workspace) const {
    job.load.text = text.text();
    const auto stopAtFailure = [&](const Findings& known) {
      for (const Finding& finding : known.verdicts) {
        if (finding.holds == false && finding.run) {
          SourceMap& sourceMap = finding.subject->sourceMap();
          throw Setback{finding.name, culpritsIn(finding.run->evidence, sourceMap, text, places_)};
        }
      }
    };
    try {
      const CheckResult result = runJob(job, workspace, {.onFinding = stopAtFailure});
      return setbackOfUnknown(result.findings, text, workspace.budget);
    } catch (const Setback& setback) {
      return setback;
    }
  }

  /// Fences that keep the buffers from filling up let the verdicts be known.
  std::optional<Setback> setbackOfUnknown(const Findings& findings, const FencedText& text,
                                          Budget& budget) const {
    const auto open = llvm::find_if(findings.verdicts,
                                    [](const Finding& finding) { return finding.holds != true; });
    if (open == findings.verdicts.end()) {
      return std::nullopt;
    }
    if (!open->dependsOnBound || !open->subject->runThatFillsBuffer(budget)) {
      throw LimitReached(findings.search.limit);
    }
    Model& subject = *open->subject;
    const Evidence run = replay(*subject.runThatFillsBuffer(budget), subject.space().labels(),
                                subject.sourceMap(), budget);
    return Setback{open->name, culpritsIn(run, subject.sourceMap(), text, places_), false};
  }

  /// The best first. If the run blames no new place, any may be the one.
  Numbers furtherPlaces(const Setback& setback, const Numbers& chosen) const {
    Numbers blamed;
    Numbers others;
    for (std::size_t number = places_.size(); number-- > 0;) {
      if (!llvm::is_contained(chosen, number)) {
        (setback.culprits.contains(number) ? blamed : others).push_back(number);
      }
    }
    Numbers further = blamed.empty() && mightAllFencesDo() ? others : blamed;
    std::stable_partition(further.begin(), further.end(),
                          [&](std::size_t number) { return places_[number].followsAssignment; });
    return further;
  }

  bool mightAllFencesDo() const {
    Numbers all(places_.size());
    std::iota(all.begin(), all.end(), 0);
    return !setbackWith(all);
  }

  static FencesResult withNoHelpFor(const Setback& setback) {
    if (!setback.isFailure) {
      throw LimitReached("no fences keep the store buffers from filling up");
    }
    return {.failure = setback.property};
  }

  FencesResult resultWith(const Numbers& chosen) const {
    std::vector<Fence> fences;
    for (const std::size_t number : chosen) {
      const FencePlace& place = places_[number];
      fences.push_back(
          {place.previous ? *place.previous : *place.next, place.previous.has_value()});
    }
    return {.fences = fences, .text = textWith(chosen).text(), .isSmallest = isSmallest_};
  }

  const CheckJob& job_;
  Workspace& workspace_;
  const PhaseListener& onPhase_;
  const SourceFile& file_;
  std::vector<FencePlace> places_;
  bool isSmallest_ = true;
};

}  // namespace

FencesResult runJob(const FencesJob& job, Workspace& workspace, const PhaseListener& onPhase) {
  if (frontEndOf(job.check.path, job.check.load).language != Language::Lunsen) {
    throw InputError({shownName(job.check.path)}, "'fences' needs a Lunsen program");
  }
  return FenceSearch(job.check, workspace, onPhase).run();
}

}  // namespace lunsen
