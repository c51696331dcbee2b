#include "lunsen/compiler/driver/jobs/verdict_text.h"

#include <array>

#include <fmt/format.h>

namespace lunsen {
namespace {

std::string assumptionOf(ltl::Fairness fairness) {
  return fairness == ltl::Fairness::None
             ? "no fairness"
             : fmt::format("{} fairness between threads", nameOf(fairness));
}

}  // namespace

const char* nameOf(ltl::Fairness fairness) {
  constexpr std::array names{"none", "weak", "strong"};
  return names[indexOf(fairness)];
}

std::string underMemoryModel(MemoryModel memory) {
  return memory == MemoryModel::Sc ? "" : fmt::format(" under {}", nameOf(memory));
}

std::string byEngine(Engine engine) {
  return engine == Engine::Symbolic ? ", with the symbolic engine" : "";
}

std::string unknownAfter(const std::optional<InputError>& error, Painter paint) {
  return paint(Colour::Yellow, "unknown") +
         (error ? ", after an error: " + error->diagnostics().front().message : "");
}

std::string sentenceOf(const Finding& finding, Painter paint) {
  if (!finding.holds) {
    return unknownAfter(finding.error, paint);
  }
  std::string words = *finding.holds ? paint(Colour::Green, "holds") : paint(Colour::Red, "fails");
  words += underMemoryModel(finding.memory);
  if (finding.fairness) {
    words += ", assuming " + assumptionOf(*finding.fairness);
  }
  if (finding.saved && finding.saved != finding.holds) {
    words += *finding.saved ? ", though the file has saved that it holds"
                            : ", though the file has saved that it fails";
  }
  return finding.needsWholeDurations ? words + ", for whole durations only" : words;
}

std::string summaryOf(const CheckOutcome& search) {
  const std::string states = counted(search.states, search.countsZones ? "zone" : "state");
  if (!search.limit.empty()) {
    return "inconclusive: " + search.limit + (search.states == 0 ? "" : ", after " + states);
  }
  if (!search.exactStates.empty()) {
    return "searched all " + counted(search.exactStates, "state") + byEngine(Engine::Symbolic);
  }
  if (search.states == 0) {
    return "decided with no search";
  }
  if (!search.sawEveryState && !search.wasOnTheFly) {
    return "stopped after " + states;
  }
  std::vector<std::string> savings;
  if (search.wasReduced) {
    savings.emplace_back("partial-order reduction");
  }
  if (search.usedSymmetry) {
    savings.emplace_back("symmetry");
  }
  if (savings.empty() && !search.wasOnTheFly) {
    return "searched all " + states;
  }
  return fmt::format("searched {}{}{}", states, search.wasOnTheFly ? " on the fly" : "",
                     savings.empty() ? "" : ", with " + listed(savings, "and"));
}

}  // namespace lunsen
