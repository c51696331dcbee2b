#include "lunsen/tests/support/random_networks.h"

#include <utility>

namespace lunsen::tests {
namespace {

constexpr unsigned restingStates = 4;
constexpr unsigned subjects = 7;

/// An input leads to the move's target for 0, and to its `value` for 1.
class TableProcess : public Process {
public:
  std::vector<LocalState> states{1};

  Local initial() override { return 0; }
  LocalState expand(Local local) override { return states[local]; }
  std::uint64_t localStateBound() const override { return states.size(); }

  Local afterInput(Local local, std::uint32_t alternative, Value value) override {
    const Move& move = states[local].moves[alternative];
    return value == 0 ? move.target : move.value;
  }

  std::optional<Footprint> footprint() override {
    Footprint footprint;
    for (const LocalState& state : states) {
      footprint.canFault = footprint.canFault || state.status == Status::Faulted;
      footprint.hasMarks = footprint.hasMarks || state.mark != 0;
      for (const Move& move : state.moves) {
        add(move, footprint);
      }
    }
    return footprint;
  }

private:
  static void add(const Move& move, Footprint& footprint) {
    if (move.kind == MoveKind::Send || move.kind == MoveKind::Receive) {
      (move.takesInput() ? footprint.receives : footprint.sends).push_back(move.channel());
    } else if (move.kind != MoveKind::Act) {
      (move.takesInput() ? footprint.reads : footprint.writes).push_back(move.cell());
    }
  }
};

class ProcessWriter {
public:
  ProcessWriter(Dice& dice, unsigned position, Label visible)
      : dice_(dice), position_(position), visible_(visible) {}

  std::shared_ptr<Process> write() && {
    process_->states.resize(restingStates);
    for (Local local = 0; local < restingStates; ++local) {
      LocalState state{.mark = dice_.oneIn(12) ? 1U : 0U};
      if (local > 1 && dice_.oneIn(15)) {
        state.status = Status::Faulted;
      }
      const auto moves = dice_.pick<unsigned>({0, 1, 1, 1, 1, 1, 2, 2});
      while (state.status == Status::Alive && state.moves.size() < moves) {
        state.moves.push_back(dice_.oneIn(6) ? transaction() : plainMove(local));
        state.moves.back().alternative = static_cast<std::uint32_t>(state.moves.size() - 1);
      }
      process_->states[local] = state;
    }
    return process_;
  }

private:
  std::uint32_t nearbySubject() { return position_ + dice_.below(2); }

  Move plainMove(Local from) {
    const auto kind = idAt<MoveKind>(dice_.below(5));
    const Local target = dice_.oneIn(3) ? dice_.below(restingStates) : (from + 1) % restingStates;
    if (kind == MoveKind::Act) {
      return {.subject = indexOf(dice_.oneIn(2) ? visible_ : Label::Tau), .target = target};
    }
    Move move{.kind = kind, .subject = nearbySubject(), .target = target};
    move.value = dice_.below(move.takesInput() ? restingStates : 2);
    return move;
  }

  /// Awaits a value of one cell, and writes to another.
  Move transaction() {
    const Local commit = addState({{.target = dice_.below(restingStates)}});
    Local passed = addState({{MoveKind::Write, true, nearbySubject(), dice_.below(2), commit}});
    Local blocked = addState({});
    if (dice_.oneIn(2)) {
      std::swap(passed, blocked);
    }
    return {MoveKind::Read, true, nearbySubject(), passed, blocked};
  }

  Local addState(std::vector<Move> moves) {
    process_->states.push_back({.moves = std::move(moves)});
    return static_cast<Local>(process_->states.size() - 1);
  }

  Dice& dice_;
  unsigned position_;
  Label visible_;
  std::shared_ptr<TableProcess> process_ = std::make_shared<TableProcess>();
};

}  // namespace

Network randomNetwork(Dice& dice) {
  Network network;
  Labels& labels = *network.labels;
  const std::size_t padding = dice.oneIn(8) ? 30 : 0;
  for (unsigned position = 0, count = 2 + dice.below(4); position < count; ++position) {
    const Label visible = labels.visible(std::to_string(position));
    network.processes.push_back(ProcessWriter(dice, position, visible).write());
    network.processes.resize(network.processes.size() + dice.below(2) * padding,
                             std::make_shared<TableProcess>());
  }
  for (unsigned subject = 0; subject < subjects; ++subject) {
    Cell cell{.valueCount = 2};
    if (dice.oneIn(12)) {
      std::vector<Label>& access = dice.oneIn(2) ? cell.shownBy : cell.setBy;
      access = {labels.visible("no"), labels.visible("yes")};
    }
    network.cells.add(cell);
    network.channels.add({2});
  }
  const auto watched = idAt<CellId>(dice.below(subjects));
  network.cells[watched].isInProposition = true;
  network.propositions.add([watched, count = network.processes.size()](const Snapshot& state) {
    Value sum = state.valueOf(watched);
    for (std::size_t process = 0; process < count; ++process) {
      sum += state.markOf(process);
    }
    return sum < 2;
  });
  return network;
}

}  // namespace lunsen::tests
