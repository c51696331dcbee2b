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

Trace folded(Trace trace) {
  const std::span<Row> rows = trace.rows;
  std::vector<Row> stem = foldedRows(rows.first(trace.loopStart));
  std::vector<Row> rest = foldedRows(rows.subspan(trace.loopStart));
  if (trace.ending == Ending::Loop) {
    dropLastSkips(rest);
  }
  trace.loopStart = stem.size();
  trace.rows = std::move(stem);
  std::ranges::move(rest, std::back_inserter(trace.rows));
  for (Trace& branch : trace.branches) {
    branch = folded(std::move(branch));
  }
  return trace;
}

}  // namespace lunsen
