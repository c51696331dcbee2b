#include "lunsen/runtime/network/ways.h"

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

void Ways::forEach(MoveTable& moves, Local local, std::span<const Entry> first, Memory memory,
                   Visitor visit, Visitor blocked) {
  path_.clear();
  stores_.clear();
  rounds_ = 0;
  const auto arrive = [&](Local place, const Entry* begin, const Entry* end) {
    path_.push_back({.local = place, .entry = begin, .end = end, .arrival = ++time_});
  };
  if (!first.empty()) {
    arrive(local, first.data(), first.data() + first.size());
  }
  while (!path_.empty()) {
    const std::optional<Local> next = pass(path_.back(), moves, memory);
    const MoveTable::Row row = next ? moves.row(*next) : MoveTable::Row();
    if (row.size != 0 && row.entries->glued) {
      arrive(*next, row.begin(), row.end());
      continue;
    }
    if (row.size != 0) {
      visit(row.entries->target);
    } else if (next && blocked) {
      blocked(*next);
    }
    backtrack();
  }
}

std::optional<Local> Ways::pass(Passage& passage, MoveTable& moves, Memory memory) {
  const Entry& entry = *passage.entry;
  if (!entry.glued) {
    return std::nullopt;
  }
  switch (entry.kind) {
    case MoveKind::Read: {
      const auto stored = stores_.find(entry.subject);
      passage.input = stored != stores_.end() ? stored->second : memory(entry.cell());
      return moves.afterInput(passage.local, entry, passage.input);
    }
    case MoveKind::Write: {
      const auto [stored, isNew] = stores_.try_emplace(entry.subject);
      passage.replaced = isNew ? std::nullopt : std::optional(stored->second);
      stored->second = entry.value;
      return entry.target;
    }
    case MoveKind::Way:
      return entry.target;
    case MoveKind::Pick:
      return moves.afterInput(passage.local, entry, passage.input);
    case MoveKind::Offered:
      lastOffer_[entry.subject] = time_;
      return entry.target;
    case MoveKind::Otherwise:
      return lastOffer_.lookup(entry.subject) < passage.arrival ? std::optional(entry.target)
                                                                : std::nullopt;
    case MoveKind::Round:
      if (++rounds_ > entry.value) {
        throw EndlessStep("a loop in an atomic block has not ended after " +
                          counted(entry.value, "round"));
      }
      return entry.target;
    case MoveKind::Act:
    case MoveKind::Send:
    case MoveKind::Receive:
      break;
  }
  throw std::logic_error("an action or a communication is glued");
}

/// Goes back to the last place that has a move or a value left to try.
void Ways::backtrack() {
  for (; !path_.empty(); path_.pop_back()) {
    Passage& last = path_.back();
    const Entry& entry = *last.entry;
    const bool hasStored = entry.kind == MoveKind::Write && entry.glued;
    if (hasStored && last.replaced) {
      stores_[entry.subject] = *last.replaced;
    } else if (hasStored) {
      stores_.erase(entry.subject);
    } else if (entry.kind == MoveKind::Pick && last.input < entry.value) {
      ++last.input;
      return;
    }
    if (++last.entry != last.end) {
      return;
    }
  }
}

std::vector<std::uint32_t> Ways::picks() const {
  std::vector<std::uint32_t> picks;
  for (const Passage& passage : path_) {
    const MoveKind kind = passage.entry->kind;
    if (kind == MoveKind::Way || kind == MoveKind::Otherwise) {
      picks.push_back(passage.entry->alternative);
    } else if (kind == MoveKind::Pick) {
      picks.push_back(passage.input);
    }
  }
  return picks;
}

}  // namespace lunsen
