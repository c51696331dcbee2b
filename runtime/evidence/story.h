#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/evidence/narrator.h"

namespace lunsen {

/// Evidence as a reader wants it: a row for each statement that a thread runs without a break.
struct Story {
  std::vector<Event> rows;
  /// The visible actions, in order.
  std::vector<std::string> trace;
  Ending ending = Ending::Deadlock;
  /// The threads that wait or have faulted at the end.
  std::vector<Standing> standings;
  /// Why the invariant is false at the end.
  std::vector<std::string> grounds;
  std::vector<NamedValue> variables;
};

/// `evidence` is a run of the narrator's space.
Story tell(const Evidence& evidence, Narrator& narrator);

}  // namespace lunsen
