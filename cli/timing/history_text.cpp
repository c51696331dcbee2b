#include "lunsen/cli/timing/history_text.h"

#include <array>

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/cli/trace_json.h"
#include "lunsen/cli/trace_text.h"

namespace lunsen::cli {
namespace {

using crsm::Entry;
using crsm::Projection;

std::string commentOn(const Entry& entry, const crsm::System& system) {
  if (!entry.transition) {
    return "";
  }
  const crsm::Transition& transition = system.transitions[*entry.transition];
  std::vector<std::string> parts;
  if (entry.start != entry.time) {
    parts.push_back("from " + showTime(entry.start));
  }
  if (entry.message && transition.kind == crsm::Transition::Kind::Send) {
    parts.push_back(system.actionOn(transition.channel, entry.message));
  }
  if (!entry.changes.empty()) {
    parts.push_back(listValues(describeCells(entry.changes, system), " := "));
  }
  return parts.empty() ? "" : fmt::format("-- {}", fmt::join(parts, "; "));
}

TableRow rowOfEntry(const Entry& entry, Projection projection, const crsm::System& system) {
  const std::string time = showTime(entry.time);
  const std::string command = entry.transition ? system.transitions[*entry.transition].text : "";
  if (projection == Projection::Messages) {
    const std::string action =
        system.actionOn(system.transitions[*entry.transition].channel, entry.message);
    return {time, action, action == command ? "" : "-- " + command};
  }
  const std::string state =
      projection == Projection::Whole ? "-> " + system.states[entry.state].name.text : "";
  return {time, system.machines[entry.machine].name.text, command, state, commentOn(entry, system)};
}

Json entryAsJson(const Entry& entry, Projection projection, const crsm::System& system) {
  Json json{{"time", showTime(entry.time)},
            {"machine", system.machines[entry.machine].name.text},
            {"command", nullptr}};
  if (projection == Projection::Whole) {
    json["state"] = system.states[entry.state].name.text;
  }
  json["changes"] = valuesAsJson(describeCells(entry.changes, system));
  if (!entry.transition) {
    return json;
  }
  const crsm::Transition& transition = system.transitions[*entry.transition];
  json["command"] = transition.text;
  json["line"] = transition.range.location().line;
  if (transition.isInternal()) {
    json["start"] = showTime(entry.start);
  } else if (transition.usesChannel()) {
    const crsm::Channel& channel = system.channels[transition.channel];
    json["channel"] = channel.name;
    json["value"] =
        entry.message ? Json(system.declared.types.show(channel.type, *entry.message)) : Json();
  }
  return json;
}

std::vector<Standing> culpritsOf(const crsm::TimedRun& run, const crsm::System& system) {
  const bool isStuck =
      run.condition == Condition::Deadlocked || run.condition == Condition::Faulted;
  return isStuck ? standingsIn(run.last, system) : std::vector<Standing>{};
}

const std::string& machineOf(const Standing& standing, const crsm::System& system) {
  return system.machines[idAt<crsm::MachineId>(standing.thread)].name.text;
}

bool isOfInvariant(const crsm::Violation& violation) {
  return violation.kind == crsm::Violation::Kind::Invariant;
}

std::string headlineOfViolation(const crsm::Violation& violation) {
  return isOfInvariant(violation) ? fmt::format("The invariant {} is false", violation.name)
                                  : fmt::format("The deadline {} is missed", violation.name);
}

std::string violationsAsText(const crsm::TimedRun& run) {
  std::string text;
  for (const crsm::Violation& violation : run.violations) {
    text += fmt::format("-- {} at {}{}\n", headlineOfViolation(violation), showTime(run.last.now),
                        violation.grounds.empty() ? "" : ":");
    for (const std::string& ground : violation.grounds) {
      text += fmt::format("--   {}\n", ground);
    }
  }
  return text;
}

Json violationsAsJson(const crsm::TimedRun& run) {
  Json json = Json::array();
  for (const crsm::Violation& violation : run.violations) {
    json.push_back({{"kind", isOfInvariant(violation) ? "invariant" : "deadline"},
                    {"name", violation.name},
                    {"time", showTime(run.last.now)},
                    {"grounds", violation.grounds}});
  }
  return json;
}

}  // namespace

std::string historyAsText(const crsm::TimedRun& run, Projection projection,
                          const crsm::System& system) {
  std::vector<TableRow> rows;
  rows.reserve(run.history.size());
  for (const Entry& entry : run.history) {
    rows.push_back(rowOfEntry(entry, projection, system));
  }
  return indented(alignedLines(rows), 0) + endingAsText(run, system);
}

std::string endingAsText(const crsm::TimedRun& run, const crsm::System& system) {
  constexpr std::array endings{"cut", "every machine has ended", "deadlock", "error"};
  std::vector<TableRow> rows;
  for (const Standing& standing : culpritsOf(run, system)) {
    rows.push_back(
        {"--", machineOf(standing, system), placeOf(standing.location), standing.situation});
  }
  return fmt::format("-- {} at {}{}\n{}{}", endings[indexOf(run.condition)], showTime(run.last.now),
                     rows.empty() ? "" : ":", indented(alignedLines(rows), 0),
                     violationsAsText(run));
}

Json historyAsJson(const crsm::TimedRun& run, Projection projection, const crsm::System& system) {
  constexpr std::array endings{"open", "stop", "deadlock", "fault"};
  Json json{{"format", "lunsen-history"},
            {"version", 1},
            {"delta", showTime(system.delta)},
            {"history", Json::array()},
            {"ending", endings[indexOf(run.condition)]},
            {"time", showTime(run.last.now)},
            {"machines", Json::array()},
            {"violations", violationsAsJson(run)}};
  for (const Entry& entry : run.history) {
    json["history"].push_back(entryAsJson(entry, projection, system));
  }
  for (const Standing& standing : culpritsOf(run, system)) {
    Json machine{{"machine", machineOf(standing, system)}, {"situation", standing.situation}};
    addPlace(machine, standing.location, standing.statement);
    json["machines"].push_back(std::move(machine));
  }
  return json;
}

}  // namespace lunsen::cli
