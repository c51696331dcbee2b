#include "lunsen/runtime/evidence/trace.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/evidence/reorderings.h"

namespace lunsen {
namespace {

bool extends(const Event& row, const Event& event) {
  const bool sameStatement =
      event.kind == Event::Kind::Bookkeeping || row.location == event.location;
  return row.continues && row.thread == event.thread && sameStatement && event.calls.empty();
}

void addEvent(std::vector<Row>& rows, Event event, const PackedState& after) {
  if (!rows.empty() && extends(rows.back().event, event)) {
    Event& row = rows.back().event;
    llvm::append_range(row.reads, event.reads);
    llvm::append_range(row.changes, event.changes);
    llvm::append_range(row.missed, event.missed);
    llvm::append_range(row.overtaken, event.overtaken);
    row.buffered = event.buffered ? event.buffered : row.buffered;
    row.returns = event.returns ? event.returns : row.returns;
    row.action += event.action;
    row.continues = event.continues;
    row.isMinor = row.isMinor && event.isMinor;
    row.kind = event.kind == Event::Kind::Statement ? event.kind : row.kind;
    rows.back().after = after;
  } else if (event.isSpeltOut()) {
    rows.push_back({std::move(event), after});
  }
}

std::string instantAtEnd(const Trace& trace, const SourceMap& sourceMap) {
  return trace.time ? sourceMap.instantOf(trace.last).value_or(std::to_string(*trace.time)) : "";
}

void addSteps(Trace& trace, std::span<const Step> steps, SourceMap& sourceMap) {
  std::vector<Row> rows;
  for (const Step& step : steps) {
    for (Event& event : sourceMap.describe(trace.last, step)) {
      event.time = trace.time;
      event.instant = instantAtEnd(trace, sourceMap);
      addEvent(rows, std::move(event), step.target);
    }
    if (step.label != Label::Tau) {
      trace.actions.push_back(sourceMap.space().labels()[step.label]);
    }
    if (trace.time) {
      *trace.time += ticksIn({&step, 1}, sourceMap.space().labels());
    }
    trace.last = step.target;
  }
  // What a thread reads of its own variables is no news.
  llvm::erase_if(rows, [](const Row& row) {
    return row.event.kind == Event::Kind::Read && row.event.reads.empty();
  });
  llvm::append_range(trace.rows, rows);
}

bool isWorthShowing(const Standing& standing, const Evidence& evidence) {
  if (evidence.ending == Ending::Loop) {
    return !standing.waitsForChildren &&
           !movesIn(std::span(evidence.steps).subspan(evidence.loopStart), standing.thread);
  }
  return standing.hasFaulted || llvm::is_contained(evidence.stuck, standing.thread) ||
         evidence.ending == Ending::Deadlock || evidence.ending == Ending::Stop;
}

}  // namespace

Trace buildTrace(const Evidence& evidence, const PackedState& start, SourceMap& sourceMap,
                 std::uint64_t ticks) {
  Trace trace{.ending = evidence.ending,
              .last = start,
              .time = sourceMap.isTimed() ? std::optional(ticks) : std::nullopt};
  const std::span<const Step> steps = evidence.steps;
  addSteps(trace, steps.first(evidence.loopStart), sourceMap);
  trace.loopStart = trace.rows.size();
  addSteps(trace, steps.subspan(evidence.loopStart), sourceMap);

  trace.instant = instantAtEnd(trace, sourceMap);
  trace.reorderings = reorderingsIn(trace.rows, sourceMap.threadNames());
  trace.standings = sourceMap.standings(trace.last);
  llvm::erase_if(trace.standings,
                 [&](const Standing& standing) { return !isWorthShowing(standing, evidence); });
  if (evidence.ending == Ending::Race) {
    trace.standings = sourceMap.racers(trace.last);
  }
  for (const Fact& fact : evidence.facts) {
    llvm::append_range(trace.grounds, sourceMap.grounds(trace.last, fact.proposition));
  }
  llvm::append_range(trace.grounds, evidence.remarks);
  std::set<std::string> said;
  llvm::erase_if(trace.grounds, [&](const std::string& line) { return !said.insert(line).second; });
  for (const Evidence& branch : evidence.branches) {
    trace.branches.push_back(buildTrace(branch, trace.last, sourceMap, trace.time.value_or(0)));
  }
  return trace;
}

std::uint64_t ticksIn(std::span<const Step> steps, const Labels& labels) {
  return llvm::count_if(steps, [&](const Step& step) { return labels[step.label] == tickAction; });
}

std::vector<Step> firstPathOf(const Evidence& run) {
  std::vector<Step> steps = run.steps;
  if (!run.branches.empty()) {
    llvm::append_range(steps, firstPathOf(run.branches.front()));
  }
  return steps;
}

}  // namespace lunsen
