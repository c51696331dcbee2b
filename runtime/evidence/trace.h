#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/evidence/source_map.h"

namespace lunsen {

/// A statement that a thread runs without a break.
struct Row {
  Event event;
  PackedState after;
};

/// A counterexample, witness or simulated run, statement by statement.
struct Trace {
  std::vector<Row> rows;
  /// The visible actions, in order.
  std::vector<std::string> actions;
  Ending ending = Ending::Open;
  /// The first row of a loop.
  std::size_t loopStart = 0;
  /// The threads that wait or have faulted at the end; in a loop, those that never move.
  std::vector<Standing> standings;
  /// What else matters about the last state.
  std::vector<std::string> grounds;
  PackedState last;
  std::vector<Trace> branches;
  /// The ticks up to its end, if the source map is timed.
  std::optional<std::uint64_t> time;
  /// Under a weak memory model, the writes and later accesses that have changed places.
  std::vector<std::string> reorderings;
  /// If it is timed, the time at its end as a decimal.
  std::string instant;
};

/// `evidence` is a run of the source map's space from `start`, after `ticks`.
Trace buildTrace(const Evidence& evidence, const PackedState& start, SourceMap& sourceMap,
                 std::uint64_t ticks = 0);

std::uint64_t ticksIn(std::span<const Step> steps, const Labels& labels);

/// The steps of the run, and then those of its first branch.
std::vector<Step> firstPathOf(const Evidence& run);

}  // namespace lunsen
