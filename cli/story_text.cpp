#include "lunsen/cli/story_text.h"

#include <filesystem>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen::cli {
namespace {

using Row = std::vector<std::string>;

constexpr std::size_t longestStatement = 64;

std::string shortened(std::string statement) {
  if (statement.size() <= longestStatement) {
    return statement;
  }
  return statement.substr(0,
                          std::min(statement.rfind(' ', longestStatement - 4), statement.size())) +
         " ...";
}

std::string placeOf(const Location& location) {
  return location.line == 0
             ? ""
             : fmt::format("{}:{}", std::filesystem::path(location.file).filename().string(),
                           location.line);
}

std::string listValues(const std::vector<NamedValue>& values, const char* sign) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const auto& [name, value] : values) {
    items.push_back(name + sign + value);
  }
  return llvm::join(items, ", ");
}

std::string effectOf(const Event& event) {
  std::vector<std::string> parts;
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

/// Columns that are empty throughout take no room.
std::string aligned(const std::vector<Row>& rows, const std::string& indent) {
  std::vector<std::size_t> widths(rows.empty() ? 0 : rows.front().size());
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max<std::size_t>(widths[column], characterCount(row[column]));
    }
  }
  std::string text;
  for (const Row& row : rows) {
    std::string line = indent;
    for (const auto& [cell, width] : llvm::zip(row, widths)) {
      line += width == 0 ? "" : cell + std::string(width - characterCount(cell) + 2, ' ');
    }
    text += llvm::StringRef(line).rtrim().str() + "\n";
  }
  return text;
}

std::string stepsAsText(const Story& story, const std::vector<std::string>& threads) {
  const std::size_t digits = std::to_string(story.rows.size()).size();
  const char* nobody = threads.empty() ? "" : "observer";
  std::vector<Row> rows;
  for (const Event& event : story.rows) {
    rows.push_back({fmt::format("{:>{}}", rows.size() + 1, digits),
                    event.thread ? threads[*event.thread] : nobody, placeOf(event.location),
                    shortened(event.statement), effectOf(event)});
  }
  return aligned(rows, "  ");
}

std::string standingsAsText(const Story& story, const std::vector<std::string>& threads) {
  std::vector<Row> rows;
  for (const Standing& standing : story.standings) {
    rows.push_back({threads[standing.thread], placeOf(standing.location), standing.situation});
  }
  return aligned(rows, "    ");
}

}  // namespace

std::string storyAsText(const Story& story, const std::vector<std::string>& threads) {
  const char* when = story.rows.empty() ? "At the very start" : "Now";
  const char* stop = story.standings.empty() && story.grounds.empty() ? "." : ":";
  std::string text = stepsAsText(story, threads);
  switch (story.ending) {
    case Ending::Deadlock:
      text += fmt::format("  {} nothing can move{}\n", when, stop);
      break;
    case Ending::Fault:
      text += fmt::format("  {} a thread faults{}\n", when, stop);
      break;
    case Ending::Violation:
      text += fmt::format("  {} the invariant is false{}\n", when, stop);
      break;
  }
  for (const std::string& fact : story.grounds) {
    text += "    " + fact + "\n";
  }
  return text + standingsAsText(story, threads);
}

}  // namespace lunsen::cli
