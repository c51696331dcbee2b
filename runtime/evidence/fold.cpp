#include "lunsen/runtime/evidence/fold.h"

#include <map>

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

using ThreadOfRow = std::optional<std::uint32_t>;

/// Of two values for one name, the later counts.
void putBefore(std::vector<NamedValue>& later, const std::vector<NamedValue>& earlier) {
  for (const NamedValue& value : llvm::reverse(earlier)) {
    if (std::ranges::find(later, value.name, &NamedValue::name) == later.end()) {
      later.insert(later.begin(), value);
    }
  }
}

std::vector<Row> foldedRows(std::span<Row> rows) {
  std::vector<Row> kept;
  std::map<ThreadOfRow, std::size_t> nextRowOf;
  for (Row& row : llvm::reverse(rows)) {
    const auto next = nextRowOf.find(row.event.thread);
    if (row.event.isMinor && next != nextRowOf.end()) {
      putBefore(kept[next->second].event.arguments, row.event.changes);
    } else {
      nextRowOf[row.event.thread] = kept.size();
      kept.push_back(std::move(row));
    }
  }
  std::ranges::reverse(kept);
  return kept;
}

/// In a loop, a thread's last row is followed by its first.
void dropLastSkips(std::vector<Row>& loop) {
  std::map<ThreadOfRow, std::size_t> rowsOf;
  for (const Row& row : loop) {
    ++rowsOf[row.event.thread];
  }
  llvm::erase_if(loop, [&](const Row& row) {
    const Event& event = row.event;
    return event.isMinor && event.changes.empty() && event.arguments.empty() &&
           rowsOf[event.thread] > 1;
  });
}

}  // namespace

Story folded(Story story) {
  const std::span<Row> rows = story.rows;
  std::vector<Row> stem = foldedRows(rows.first(story.loopStart));
  std::vector<Row> rest = foldedRows(rows.subspan(story.loopStart));
  if (story.ending == Ending::Loop) {
    dropLastSkips(rest);
  }
  story.loopStart = stem.size();
  story.rows = std::move(stem);
  std::ranges::move(rest, std::back_inserter(story.rows));
  for (Story& branch : story.branches) {
    branch = folded(std::move(branch));
  }
  return story;
}

}  // namespace lunsen
