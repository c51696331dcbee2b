#include "lunsen/cli/findings.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/saved_run.h"
#include "lunsen/cli/trace_json.h"
#include "lunsen/cli/trace_text.h"

namespace lunsen::cli {
namespace {

std::string evidenceText(const Finding& finding, const Options& options) {
  if (finding.run) {
    return finding.run->text;
  }
  if (options.witness && finding.holds == true) {
    return "  No single run shows this: it is true of them all.\n";
  }
  const bool isUnexplained = finding.holds == false && finding.reasons.empty();
  return isUnexplained ? "  A limit was reached before its run could be shown.\n" : "";
}

std::string neverRunText(const std::vector<SourceRange>& statements) {
  if (statements.empty()) {
    return "every statement can run\n";
  }
  std::vector<TableRow> rows;
  rows.reserve(statements.size());
  for (const SourceRange statement : statements) {
    rows.push_back({placeOf(statement.location()), statement.oneLine()});
  }
  return counted(statements.size(), "statement") + " can never run:\n" +
         indented(alignedLines(rows), 2);
}

Json findingAsJson(const Finding& finding) {
  Json result{{"name", finding.name},
              {"holds", finding.holds ? Json(*finding.holds) : Json()},
              {"fairness", finding.fairness == ltl::Fairness::Weak ? "weak" : "none"}};
  if (finding.needsWholeDurations) {
    result["durations"] = "whole";
  }
  if (finding.run) {
    result[*finding.holds ? "witness" : "counterexample"] = finding.run->json;
  }
  if (!finding.reasons.empty()) {
    result["reasons"] = finding.reasons;
  }
  if (!finding.agent.empty()) {
    result["agent"] = finding.agent;
  }
  return result;
}

Json placesAsJson(const std::vector<SourceRange>& statements) {
  Json places = Json::array();
  for (const SourceRange statement : statements) {
    addPlace(places.emplace_back(), statement.location(), statement.oneLine());
  }
  return places;
}

}  // namespace

std::string Finding::sentence(Painter paint) const {
  if (!holds) {
    return paint(Colour::Yellow, "unknown");
  }
  std::string words = *holds ? paint(Colour::Green, "holds") : paint(Colour::Red, "fails");
  if (fairness) {
    words += *fairness == ltl::Fairness::Weak ? ", assuming weak fairness between threads"
                                              : ", assuming no fairness";
  }
  return needsWholeDurations ? words + ", for whole durations only" : words;
}

std::string Findings::summary() const {
  const std::string states = counted(search.states, "state");
  if (!search.limit.empty()) {
    return fmt::format("inconclusive: {}, after {}", search.limit, states);
  }
  if (search.states == 0) {
    return "decided with no search";
  }
  if (search.sawEveryState && search.wasReduced) {
    return fmt::format("searched {}, with partial-order reduction", states);
  }
  return fmt::format("{} {}", search.sawEveryState ? "searched all" : "stopped after", states);
}

std::string Findings::text(const Options& options, Painter paint) const {
  std::string all;
  for (const Finding& finding : verdicts) {
    all += fmt::format("{}: {}\n", finding.name, finding.sentence(paint));
    all += indented(finding.reasons, 2) + evidenceText(finding, options);
  }
  return all + (neverRun ? neverRunText(*neverRun) : "") + summary() + "\n";
}

Json Findings::json(const Options& options) const {
  Json all = savedRunHeader(options);
  all["states"] = search.states;
  if (search.wasReduced) {
    all["reduced"] = true;
  }
  if (!search.limit.empty()) {
    all["inconclusive"] = search.limit;
  }
  for (const Finding& finding : verdicts) {
    all["results"].push_back(findingAsJson(finding));
  }
  if (neverRun) {
    all["never_run"] = placesAsJson(*neverRun);
  }
  return all;
}

Exit Findings::exit() const {
  const auto anyIs = [&](std::optional<bool> holds) {
    return llvm::any_of(verdicts, [&](const Finding& finding) { return finding.holds == holds; });
  };
  if (anyIs(false)) {
    return Exit::Fails;
  }
  return anyIs(std::nullopt) || !search.limit.empty() ? Exit::Inconclusive : Exit::Success;
}

}  // namespace lunsen::cli
