#include "lunsen/runtime/network/stubborn_sets.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace lunsen {
namespace {

StubbornSets::Threads lowestOf(StubbornSets::Threads threads) {
  return threads & -threads;
}

/// Quicker for a few bits than `std::popcount`, which is a call on plain x86-64.
int countOf(StubbornSets::Threads threads) {
  int count = 0;
  for (; threads != 0; threads ^= lowestOf(threads)) {
    ++count;
  }
  return count;
}

Footprint footprintOfObserver(const Network& network) {
  Footprint footprint;
  for (const CellId id : network.cells.ids()) {
    if (!network.cells[id].shownBy.empty()) {
      footprint.reads.push_back(id);
    }
    if (!network.cells[id].setBy.empty()) {
      footprint.writes.push_back(id);
    }
  }
  return footprint;
}

}  // namespace

StubbornSets::StubbornSets(const Outline& outline) {
  while (outline.threads.size() >> shift_ >= needs_.size() - 1) {
    ++shift_;
  }
  usedBits_ = (outline.threads.size() >> shift_) + 1;
  needs_.back() = everyone;
  rivalsOf(MoveKind::Send).resize(outline.channelCount);
  rivalsOf(MoveKind::Receive).resize(outline.channelCount);
  rivalsOf(MoveKind::Read).resize(outline.isInProposition.size());
  rivalsOf(MoveKind::Write).resize(outline.isInProposition.size());
  add(outline.observer, observer, outline);
  for (std::size_t thread = 0; thread < outline.threads.size(); ++thread) {
    add(outline.threads[thread], Threads{1} << (thread >> shift_), outline);
  }
}

std::optional<StubbornSets> StubbornSets::of(const Network& network) {
  Outline outline{.observer = footprintOfObserver(network),
                  .channelCount = network.channels.size()};
  for (const std::shared_ptr<Process>& process : network.processes) {
    std::optional<Footprint> footprint = process->footprint();
    if (!footprint) {
      return std::nullopt;
    }
    outline.threads.push_back(std::move(*footprint));
  }
  for (const Cell& cell : network.cells) {
    outline.isInProposition.add(cell.isInProposition);
  }
  return StubbornSets(outline);
}

void StubbornSets::add(const Footprint& footprint, Threads thread, const Outline& outline) {
  for (const ChannelId channel : footprint.sends) {
    rivalsOf(MoveKind::Receive)[indexOf(channel)] |= thread;
  }
  for (const ChannelId channel : footprint.receives) {
    rivalsOf(MoveKind::Send)[indexOf(channel)] |= thread;
  }
  for (const CellId cell : footprint.reads) {
    rivalsOf(MoveKind::Write)[indexOf(cell)] |= thread;
  }
  for (const CellId cell : footprint.writes) {
    rivalsOf(MoveKind::Read)[indexOf(cell)] |= thread;
    rivalsOf(MoveKind::Write)[indexOf(cell)] |= thread;
    watched_ |= outline.isInProposition[cell] ? thread : 0;
  }
  watched_ |= footprint.canFault || footprint.hasMarks ? thread : 0;
  canFault_ = canFault_ || footprint.canFault;
}

StubbornSets::Threads StubbornSets::closure(Threads closed, Threads added, Threads avoided) const {
  while (added != 0) {
    const Threads needed = needs_[std::countr_zero(added)];
    if ((needed & (avoided | observer)) != 0) {
      return everyone;
    }
    closed |= lowestOf(added);
    added = (added | needed) & ~closed;
  }
  return closed;
}

StubbornSets::Threads StubbornSets::keepingSafety() const {
  const Threads required = closure(0, watched_, 0);
  if ((required & enabled_) != 0) {
    return required;
  }
  return smallestAround(required, [](Threads /*set*/) { return true; });
}

StubbornSets::Threads StubbornSets::smallestWhere(
    llvm::function_ref<bool(std::size_t transition)> mayGoFirst) const {
  return smallestAround(0, [&](Threads set) {
    for (std::size_t transition = 0; transition < owners_.size(); ++transition) {
      if (isStepOf(set, transition) && ((enabled_ & ~set) == 0 || !mayGoFirst(transition))) {
        return false;
      }
    }
    return true;
  });
}

StubbornSets::Threads StubbornSets::smallestAround(Threads required,
                                                   llvm::function_ref<bool(Threads)> isFit) const {
  const auto stepsOf = [&](Threads set) {
    return countOf(set & enabled_) + countOf(set & several_);
  };
  Threads best = everyone;
  int fewest = std::numeric_limits<int>::max();
  for (Threads untried = enabled_; untried != 0 && fewest > 1; untried ^= lowestOf(untried)) {
    // A set with a thread that was tried before holds that thread's whole set too.
    const Threads candidate = closure(required, lowestOf(untried), enabled_ & ~untried);
    if (candidate != everyone && stepsOf(candidate) < fewest && isFit(candidate)) {
      best = candidate;
      fewest = stepsOf(candidate);
    }
  }
  return best;
}

std::optional<std::size_t> StubbornSets::confluentTransition() const {
  for (Threads untried = enabled_ & ~several_ & ~visible_; untried != 0;
       untried ^= lowestOf(untried)) {
    const Threads thread = lowestOf(untried);
    if (closure(0, thread, enabled_ & ~thread) != everyone) {
      return std::ranges::find(owners_, thread) - owners_.begin();
    }
  }
  return std::nullopt;
}

}  // namespace lunsen
