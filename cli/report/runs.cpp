#include "lunsen/cli/report/runs.h"

#include <filesystem>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/call_table.h"
#include "lunsen/runtime/evidence/fold.h"

namespace lunsen::cli {
namespace {

using Groups = std::vector<VariableGroup>;

Json valuesOf(const VariableGroup& group) {
  Json values = Json::array();
  for (const auto& [name, value] : group.values) {
    values.push_back({{"name", name}, {"value", value}});
  }
  return values;
}

bool hasSameNames(const VariableGroup& left, const VariableGroup& right) {
  return left.title == right.title &&
         std::ranges::equal(left.values, right.values, {}, &NamedValue::name, &NamedValue::name);
}

/// A group that goes on is given by its former place and its changes, and a new one in full.
Json updateOf(const VariableGroup& group, const Groups& before) {
  const auto former = std::ranges::find_if(
      before, [&](const VariableGroup& other) { return hasSameNames(group, other); });
  if (former == before.end()) {
    return {{"title", group.title}, {"values", valuesOf(group)}};
  }
  Json changes = Json::array();
  for (std::size_t index = 0; index < group.values.size(); ++index) {
    if (group.values[index].value != former->values[index].value) {
      changes.push_back(Json::array({index, group.values[index].value}));
    }
  }
  return {{"was", former - before.begin()}, {"changes", std::move(changes)}};
}

Json updatesOf(const Groups& groups, const Groups& before) {
  Json updates = Json::array();
  for (const VariableGroup& group : groups) {
    updates.push_back(updateOf(group, before));
  }
  return updates;
}

std::string timedEffectOf(const Event& event) {
  return event.time ? fmt::format("t={} {}", event.instant, effectOf(event)) : effectOf(event);
}

Json resultOf(const Finding& finding, Budget& budget) {
  const std::string reasons = fmt::format(": {}", fmt::join(finding.reasons, "; "));
  return {{"name", finding.name},
          {"holds", finding.holds ? Json(*finding.holds) : Json()},
          {"sentence", sentenceOf(finding) + (finding.reasons.empty() ? "" : reasons)},
          {"runs", finding.run ? runsOf(finding.run->trace, finding.subject->sourceMap(), budget)
                               : Json::array()}};
}

class RunWriter {
public:
  RunWriter(SourceMap& sourceMap, Budget& budget)
      : sourceMap_(sourceMap),
        budget_(budget),
        formatter_(sourceMap),
        initial_(sourceMap.variables(sourceMap.space().initial())) {}

  Json write(const Trace& trace) && {
    add(trace, Json::array(), initial_, {});
    return std::move(runs_);
  }

private:
  /// `steps` lead up to the trace, and leave these `variables` and this `conclusion`.
  void add(const Trace& trace, Json steps, Groups variables, std::vector<std::string> conclusion) {
    const std::size_t before = steps.size();
    for (const Row& row : trace.rows) {
      Groups after = sourceMap_.variables(row.after);
      Json step = stepOf(row.event, formatter_);
      step["inLoop"] = trace.ending == Ending::Loop && steps.size() >= before + trace.loopStart;
      step["updates"] = updatesOf(after, variables);
      steps.push_back(std::move(step));
      variables = std::move(after);
      budget_.spend(variables.empty() ? 1 : variables.front().values.size() + 1);
    }
    llvm::append_range(conclusion, formatter_.conclusionOf(trace, before));
    for (const Trace& branch : trace.branches) {
      add(branch, steps, variables, conclusion);
    }
    if (trace.branches.empty()) {
      runs_.push_back({{"steps", std::move(steps)},
                       {"conclusion", std::move(conclusion)},
                       {"calls", callsIn(trace, before)},
                       {"variables", updatesOf(initial_, {})}});
    }
  }

  Json callsIn(const Trace& trace, std::size_t before) const {
    Json calls = Json::array();
    for (const Operation& operation : historyOf(trace.rows)) {
      calls.push_back({{"thread", formatter_.threadOf(trace.rows[operation.firstRow].event)},
                       {"text", operation.call + " " + outcomeOf(operation)},
                       {"first", before + operation.firstRow + 1},
                       {"last", before + operation.lastRow + 1},
                       {"isOpen", !operation.result}});
    }
    return calls;
  }

  SourceMap& sourceMap_;
  Budget& budget_;
  TraceFormatter formatter_;
  Groups initial_;
  Json runs_ = Json::array();
};

}  // namespace

Json stepOf(const Event& event, const TraceFormatter& formatter) {
  return {{"thread", formatter.threadOf(event)},
          {"file", std::filesystem::path(event.location.file).filename().string()},
          {"line", event.location.line},
          {"statement", event.statement},
          {"effect", timedEffectOf(event)}};
}

Json resultsOf(const Findings& findings, Budget& budget) {
  Json results = Json::array();
  for (const Finding& finding : findings.verdicts) {
    results.push_back(resultOf(finding, budget));
  }
  return results;
}

Json runsOf(const Trace& trace, SourceMap& sourceMap, Budget& budget) {
  return RunWriter(sourceMap, budget).write(folded(trace));
}

}  // namespace lunsen::cli
