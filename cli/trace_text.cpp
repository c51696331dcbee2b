#include "lunsen/cli/trace_text.h"

#include <filesystem>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/runtime/evidence/fold.h"

namespace lunsen::cli {
namespace {

constexpr std::size_t longestStatement = 64;

std::string shortened(std::string statement) {
  if (statement.size() <= longestStatement) {
    return statement;
  }
  return statement.substr(0, statement.rfind(' ', longestStatement - 4)) + " ...";
}

std::string loopHeadline(const Story& story, std::size_t before, bool hasDetails) {
  const std::size_t first = before + story.loopStart + 1;
  const std::size_t last = before + story.rows.size();
  const std::string steps = first >= last ? fmt::format("Step {} repeats", last)
                                          : fmt::format("Steps {} to {} repeat", first, last);
  return steps + (hasDetails ? " for ever, and these threads never move:" : " for ever.");
}

std::string headlineOf(const Story& story, std::size_t before, bool hasDetails) {
  const std::string untimed = before + story.rows.size() == 0 ? "At the very start" : "Now";
  const std::string when = story.time ? fmt::format("At time {}", *story.time) : untimed;
  const char* stop = hasDetails ? ":" : ".";
  switch (story.ending) {
    case Ending::Deadlock:
      return when + " nothing can move" + stop;
    case Ending::Fault:
      return when + " a thread has faulted" + stop;
    case Ending::Violation:
      return when + " the invariant is false" + stop;
    case Ending::Loop:
      return loopHeadline(story, before, hasDetails);
    case Ending::Stop:
      return when + " the run is over" + stop;
    case Ending::Stuck:
      return when + " these threads wait for ever, whatever the others do:";
    case Ending::Branches:
    case Ending::Open:
      break;
  }
  if (hasDetails) {
    return when + ":";
  }
  const bool isBlank = before + story.rows.size() == 0 && story.branches.empty();
  return isBlank ? when + ", before any step is taken." : "";
}

}  // namespace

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
  if (!event.arguments.empty()) {
    parts.push_back("with " + listValues(event.arguments, " = "));
  }
  if (!event.reads.empty()) {
    parts.push_back("sees " + listValues(event.reads, " = "));
  }
  if (!event.action.empty()) {
    parts.push_back(event.action);
  }
  if (!event.changes.empty()) {
    parts.push_back(listValues(event.changes, " := "));
  }
  return llvm::join(parts, "; ");
}

std::string StoryWriter::threadOf(const Event& event) const {
  if (event.thread) {
    return threads_[*event.thread];
  }
  return threads_.empty() ? "" : "observer";
}

TableRow StoryWriter::rowOf(const Event& event) const {
  return {event.time ? fmt::format("t={}", *event.time) : "", threadOf(event),
          placeOf(event.location), shortened(event.statement), effectOf(event)};
}

std::vector<std::string> StoryWriter::conclusionOf(const Story& story, std::size_t before) const {
  std::vector<TableRow> standings;
  for (const Standing& standing : story.standings) {
    standings.push_back(
        {threads_[standing.thread], placeOf(standing.location), standing.situation});
    for (const CallSite& call : standing.calls) {
      standings.push_back(
          {"", placeOf(call.location), "inside the call " + shortened(call.statement)});
    }
  }
  std::vector<std::string> lines = story.grounds;
  llvm::append_range(lines, alignedLines(standings));
  for (std::string& line : lines) {
    line.insert(0, 2, ' ');
  }
  if (const std::string headline = headlineOf(story, before, !lines.empty()); !headline.empty()) {
    lines.insert(lines.begin(), headline);
  }
  return lines;
}

std::string StoryWriter::write(const Story& story) const {
  return write(folded(story), 0, 2);
}

std::string StoryWriter::write(const Story& story, std::size_t before, std::size_t indent) const {
  const std::size_t after = before + story.rows.size();
  std::vector<TableRow> rows;
  for (const Row& row : story.rows) {
    const bool loops = story.ending == Ending::Loop && rows.size() >= story.loopStart;
    TableRow cells{fmt::format("{:>{}}", before + rows.size() + 1, std::to_string(after).size()),
                   loops ? "|" : ""};
    llvm::append_range(cells, rowOf(row.event));
    rows.push_back(std::move(cells));
  }
  std::string text =
      indented(alignedLines(rows), indent) + indented(conclusionOf(story, before), indent);
  for (const Story& branch : story.branches) {
    text += indented(
        {&branch == &story.branches.front() ? "From here, one way on:" : "And another:"}, indent);
    text += write(branch, after, indent + 2);
  }
  return text;
}

}  // namespace lunsen::cli
