#include "lunsen/cli/trace_text.h"

#include <filesystem>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/cli/call_table.h"
#include "lunsen/runtime/evidence/fold.h"

namespace lunsen::cli {
namespace {

constexpr std::size_t longestStatement = 64;

const char* journeyOf(const Event& event) {
  if (event.drained) {
    return " reaches memory";
  }
  return event.buffered ? " enters the buffer" : "";
}

std::string loopHeadline(const Trace& trace, std::size_t before, bool hasDetails) {
  const std::size_t first = before + trace.loopStart + 1;
  const std::size_t last = before + trace.rows.size();
  const std::string steps = first >= last ? fmt::format("Step {} repeats", last)
                                          : fmt::format("Steps {} to {} repeat", first, last);
  if (!trace.grounds.empty()) {
    return steps + " for ever:";
  }
  return steps + (hasDetails ? " for ever, and these threads never move:" : " for ever.");
}

std::string headlineOf(const Trace& trace, std::size_t before, bool hasDetails) {
  const std::string untimed = before + trace.rows.size() == 0 ? "At the very start" : "Now";
  const std::string when = trace.time ? fmt::format("At time {}", trace.instant) : untimed;
  const char* stop = hasDetails ? ":" : ".";
  switch (trace.ending) {
    case Ending::Deadlock:
      return when + " nothing can move" + stop;
    case Ending::Fault:
      return when + " a thread has faulted" + stop;
    case Ending::Violation:
      return when + " the invariant is false" + stop;
    case Ending::Loop:
      return loopHeadline(trace, before, hasDetails);
    case Ending::Stop:
      return when + " the run is over" + stop;
    case Ending::Stuck:
      return when + " these threads wait for ever, whatever the others do:";
    case Ending::Race:
      return when + " two threads race" + stop;
    case Ending::Blocked:
      return when + " a call waits, and does so for ever if the other threads stop" + stop;
    case Ending::Branches:
    case Ending::Open:
      break;
  }
  if (hasDetails) {
    return when + ":";
  }
  const bool isBlank = before + trace.rows.size() == 0 && trace.branches.empty();
  return isBlank ? when + ", before any step is taken." : "";
}

}  // namespace

std::string shortened(std::string statement) {
  if (statement.size() <= longestStatement) {
    return statement;
  }
  return statement.substr(0, statement.rfind(' ', longestStatement - 4)) + " ...";
}

std::string placeOf(const Location& location) {
  if (location.line == 0) {
    return "";
  }
  return fmt::format("{}:{}", std::filesystem::path(location.file).filename().string(),
                     location.line);
}

std::string listValues(const std::vector<NamedValue>& values, const char* sign) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const auto& [name, value] : values) {
    items.push_back(fmt::format("{}{}{}", name, sign, value));
  }
  return llvm::join(items, ", ");
}

std::string effectOf(const Event& event) {
  std::vector<std::string> parts;
  if (!event.calls.empty()) {
    parts.push_back("calls " + event.calls);
  }
  if (!event.arguments.empty()) {
    parts.push_back("with " + listValues(event.arguments, " = "));
  }
  if (!event.reads.empty()) {
    parts.push_back("sees " + listValues(event.reads, " = "));
  }
  for (const BufferedWrite& write : event.missed) {
    parts.push_back(fmt::format("misses '{}' of line {}", write.text, write.location.line));
  }
  if (!event.action.empty()) {
    parts.push_back(event.action);
  }
  if (event.returns) {
    parts.push_back(outcomeOf({.result = event.returns}));
  }
  if (!event.changes.empty()) {
    parts.push_back(listValues(event.changes, " := ") + journeyOf(event));
  }
  return llvm::join(parts, "; ");
}

std::string TraceFormatter::threadOf(const Event& event) const {
  if (event.thread) {
    return threads_[*event.thread];
  }
  return threads_.empty() ? "" : "observer";
}

TableRow TraceFormatter::rowOf(const Event& event) const {
  return {event.time ? "t=" + event.instant : "", threadOf(event), placeOf(event.location),
          shortened(event.statement), effectOf(event)};
}

std::vector<std::string> TraceFormatter::conclusionOf(const Trace& trace,
                                                      std::size_t before) const {
  std::vector<TableRow> standings;
  for (const Standing& standing : trace.standings) {
    standings.push_back(
        {threads_[standing.thread], placeOf(standing.location), standing.situation});
    for (const CallSite& call : standing.calls) {
      standings.push_back(
          {"", placeOf(call.location), "inside the call " + shortened(call.statement)});
    }
  }
  std::vector<std::string> lines = trace.grounds;
  llvm::append_range(lines, alignedLines(standings));
  for (std::string& line : lines) {
    line.insert(0, 2, ' ');
  }
  if (trace.ending == Ending::Loop && !trace.grounds.empty() && !standings.empty()) {
    lines.insert(lines.begin() + std::ssize(trace.grounds), "These threads never move:");
  }
  if (const std::string headline = headlineOf(trace, before, !lines.empty()); !headline.empty()) {
    lines.insert(lines.begin(), headline);
  }
  for (const std::string& reordering : trace.reorderings) {
    lines.push_back(fmt::format("Reordered {}.", reordering));
  }
  return lines;
}

std::string TraceFormatter::write(const Trace& trace) const {
  const Trace shown = folded(trace);
  const std::vector<Operation> history = historyOf(shown.rows);
  if (history.empty()) {
    return write(shown, 0, 2);
  }
  return "  The calls:\n" + indented(alignedLines(tableOf(history, threads_)), 4) + "  The run:\n" +
         write(shown, 0, 2);
}

std::string TraceFormatter::write(const Trace& trace, std::size_t before,
                                  std::size_t indent) const {
  const std::size_t after = before + trace.rows.size();
  std::vector<TableRow> rows;
  for (const Row& row : trace.rows) {
    const bool loops = trace.ending == Ending::Loop && rows.size() >= trace.loopStart;
    TableRow cells{fmt::format("{:>{}}", before + rows.size() + 1, std::to_string(after).size()),
                   loops ? "|" : ""};
    llvm::append_range(cells, rowOf(row.event));
    rows.push_back(std::move(cells));
  }
  std::string text =
      indented(alignedLines(rows), indent) + indented(conclusionOf(trace, before), indent);
  for (const Trace& branch : trace.branches) {
    text += indented(
        {&branch == &trace.branches.front() ? "From here, one way on:" : "And another:"}, indent);
    text += write(branch, after, indent + 2);
  }
  return text;
}

}  // namespace lunsen::cli
