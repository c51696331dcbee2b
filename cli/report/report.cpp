#include "lunsen/cli/report/report.h"

#include <filesystem>

#include <fmt/format.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/graph_output.h"
#include "lunsen/cli/story_text.h"
#include "lunsen/runtime/space/explore.h"

namespace lunsen::cli {
namespace {

constexpr std::string_view page =
#include "report.html.inc"
    ;
constexpr std::string_view style =
#include "report.css.inc"
    ;
constexpr std::string_view script =
#include "report.js.inc"
    ;

constexpr std::uint64_t mostMinimisedStates = 20'000;
constexpr std::size_t mostDrawnTransitions = 150;

Json variablesAt(const PackedState& state, Narrator& narrator) {
  Json groups = Json::array();
  for (const VariableGroup& group : narrator.variables(state)) {
    Json values = Json::array();
    for (const auto& [name, value] : group.values) {
      values.push_back({{"name", name}, {"value", value}});
    }
    groups.push_back({{"title", group.title}, {"values", std::move(values)}});
  }
  return groups;
}

std::string timedEffectOf(const Event& event) {
  return event.time ? fmt::format("t={} {}", *event.time, effectOf(event)) : effectOf(event);
}

/// Adds a run for each way through the story. `steps` are those that lead up to it.
void addRuns(Json& runs, const Story& story, Json steps, Narrator& narrator) {
  const StoryWriter writer(narrator);
  const std::size_t before = steps.size();
  for (const Row& row : story.rows) {
    steps.push_back(
        {{"thread", writer.threadOf(row.event)},
         {"line", row.event.location.line},
         {"statement", row.event.statement},
         {"effect", timedEffectOf(row.event)},
         {"inLoop", story.ending == Ending::Loop && steps.size() >= before + story.loopStart},
         {"variables", variablesAt(row.after, narrator)}});
  }
  for (const Story& branch : story.branches) {
    addRuns(runs, branch, steps, narrator);
  }
  if (story.branches.empty()) {
    runs.push_back({{"steps", std::move(steps)},
                    {"conclusion", writer.conclusionOf(story, before)},
                    {"variables", variablesAt(narrator.space().initial(), narrator)}});
  }
}

/// The picture is an extra, so nothing that goes wrong with it spoils the report.
Json graphOf(Model& model, const Options& options) {
  try {
    Budget budget({.states = mostMinimisedStates, .seconds = 5});
    const Renaming hide = hiding(options, {&model});
    const Lts whole = model.toLts(budget);
    const Lts quotient = minimise(hide ? rename(whole, hide) : whole, Relation::Weak, budget);
    const std::string size = describeSize(quotient.stateCount(), quotient.transitionCount()) +
                             " modulo weak bisimilarity";
    const bool isSmall = quotient.transitionCount() <= mostDrawnTransitions;
    return {{"caption", isSmall ? size : size + ": too many to draw"},
            {"svg", isSmall ? pictureOf(quotient, options.output, budget) : ""}};
  } catch (const LimitReached&) {
    return {{"caption", "The model is too large to draw."}, {"svg", ""}};
  } catch (const InputError& error) {
    return {{"caption", error.diagnostics().front().message}, {"svg", ""}};
  }
}

/// With no `<`, nothing in the data can end its script element.
std::string inertText(const Json& data) {
  std::string text;
  for (const char character : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    text += character == '<' ? std::string("\\u003c") : std::string(1, character);
  }
  return text;
}

void fill(std::string& html, std::string_view marker, std::string_view text) {
  html.replace(html.find(marker), marker.size(), text);
}

}  // namespace

std::string reportOf(const std::vector<Finding>& findings, const std::string& summary,
                     const Options& options) {
  Json results = Json::array();
  for (const Finding& finding : findings) {
    Json runs = Json::array();
    if (finding.story) {
      addRuns(runs, *finding.story, Json::array(), finding.subject->narrator());
    }
    results.push_back(
        {{"name", finding.name},
         {"holds", finding.holds ? Json(*finding.holds) : Json()},
         {"sentence", finding.reasons.empty()
                          ? finding.sentence()
                          : fmt::format("fails: {}", fmt::join(finding.reasons, "; "))},
         {"runs", std::move(runs)}});
  }
  const auto failed = std::ranges::find(findings, false, &Finding::holds);
  Model& model = *(failed == findings.end() ? findings.front() : *failed).subject;
  const Json data{{"file", std::filesystem::path(options.file).filename().string()},
                  {"source", model.narrator().sourceText()},
                  {"summary", summary},
                  {"results", std::move(results)},
                  {"graph", graphOf(model, options)}};
  std::string html(page);
  fill(html, "/*STYLE*/", style);
  fill(html, "/*SCRIPT*/", script);
  // Last, so that no text from the model is taken for a marker.
  fill(html, "/*DATA*/", inertText(data));
  return html;
}

}  // namespace lunsen::cli
