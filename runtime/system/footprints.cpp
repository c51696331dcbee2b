#include "lunsen/runtime/system/footprints.h"

#include <map>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ts {
namespace {

using Touch = std::pair<MoveKind, Span>;

void addTouches(MoveKind kind, const std::vector<Span>& spans, std::vector<Touch>& touches) {
  for (const Span span : spans) {
    touches.emplace_back(kind, span);
  }
}

std::vector<Touch> touchesOf(const Position& position) {
  std::vector<Touch> touches;
  addTouches(MoveKind::Receive, position.receives, touches);
  for (const Transition& transition : position.transitions) {
    addTouches(MoveKind::Read, transition.accesses.reads, touches);
    addTouches(MoveKind::Write, transition.accesses.writes, touches);
    addTouches(MoveKind::Send, transition.accesses.sends, touches);
  }
  return touches;
}

Footprint footprintOf(const Thread& thread) {
  Footprint footprint{.hasMarks = thread.isWatched};
  std::vector<Touch> touches;
  for (const Position& position : thread.positions) {
    llvm::append_range(touches, touchesOf(position));
    footprint.canFault = footprint.canFault || position.status == Status::Faulted;
  }
  sortUnique(touches);
  for (const auto& [kind, span] : touches) {
    for (std::uint32_t subject = span.first; subject < span.last; ++subject) {
      if (kind == MoveKind::Read || kind == MoveKind::Write) {
        (kind == MoveKind::Read ? footprint.reads : footprint.writes)
            .push_back(idAt<CellId>(subject));
      } else {
        (kind == MoveKind::Send ? footprint.sends : footprint.receives)
            .push_back(idAt<ChannelId>(subject));
      }
    }
  }
  return footprint;
}

bool isObservedWrite(const Touch& touch, const System& system) {
  const auto [first, last] = touch.second;
  return touch.first == MoveKind::Write &&
         std::any_of(system.slots.begin() + first, system.slots.begin() + last,
                     std::mem_fn(&Slot::isInProposition));
}

/// Slots stand for cells.
StubbornSets::Outline outlineOf(const System& system) {
  StubbornSets::Outline outline{
      .observer = footprintOf({.positions = {{.transitions = system.observer}}}),
      .channelCount = system.channelCount};
  for (const Thread& thread : system.threads) {
    outline.threads.push_back(footprintOf(thread));
  }
  for (const Slot& slot : system.slots) {
    outline.isInProposition.add(slot.isInProposition);
  }
  return outline;
}

}  // namespace

Dependencies::Dependencies(const System& system) : sets(outlineOf(system)) {
  std::map<Touch, StubbornSets::Threads> known;
  const auto rivalsOf = [&](const Touch& touch) {
    const auto [entry, isNew] = known.try_emplace(touch, 0);
    for (std::uint32_t subject = touch.second.first; isNew && subject < touch.second.last;
         ++subject) {
      entry->second |= sets.rivalsOf(touch.first, subject);
    }
    return entry->second;
  };
  for (const Thread& thread : system.threads) {
    rivals.emplace_back();
    writesObserved.emplace_back();
    for (const Position& position : thread.positions) {
      writesObserved.back().push_back(llvm::any_of(
          touchesOf(position), [&](const Touch& touch) { return isObservedWrite(touch, system); }));
      StubbornSets::Threads& all = rivals.back().emplace_back();
      for (const Touch& touch : touchesOf(position)) {
        all |= rivalsOf(touch);
      }
    }
  }
}

}  // namespace lunsen::ts
