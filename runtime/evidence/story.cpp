#include "lunsen/runtime/evidence/story.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

bool extends(const Event& row, const Event& event) {
  return row.continues && row.thread == event.thread &&
         (event.isImplicit || row.location == event.location);
}

void addEvent(std::vector<Event>& rows, Event event) {
  if (!rows.empty() && extends(rows.back(), event)) {
    Event& row = rows.back();
    llvm::append_range(row.reads, event.reads);
    llvm::append_range(row.changes, event.changes);
    row.action += event.action;
    row.continues = event.continues;
    row.onlyReads = row.onlyReads && event.onlyReads;
  } else if (!event.isImplicit) {
    rows.push_back(std::move(event));
  }
}

}  // namespace

Story tell(const Evidence& evidence, Narrator& narrator) {
  Story story{.ending = evidence.ending};
  PackedState state = narrator.space().initial();
  for (const Step& step : evidence.steps) {
    for (Event& event : narrator.describe(state, step)) {
      addEvent(story.rows, std::move(event));
    }
    if (step.label != Label::Tau) {
      story.trace.push_back(narrator.space().labels()[step.label]);
    }
    state = step.target;
  }
  // What a thread reads of its own variables is no news.
  llvm::erase_if(story.rows, [](const Event& row) { return row.onlyReads && row.reads.empty(); });
  if (evidence.ending == Ending::Violation) {
    story.grounds = narrator.grounds(state, evidence.proposition);
  } else {
    story.standings = narrator.standings(state);
  }
  if (evidence.ending == Ending::Fault) {
    llvm::erase_if(story.standings, [](const Standing& standing) { return !standing.hasFaulted; });
  }
  story.variables = narrator.variables(state);
  return story;
}

}  // namespace lunsen
