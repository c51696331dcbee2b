#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lunsen/runtime/lts/labels.h"
#include "lunsen/runtime/space/state_space.h"

// A flat network `(A1 | ... | An | registers) \ L`. Its processes are asked for their moves only in
// the local states that are reached, and its registers are plain cells, so nothing costs the
// product of the domains.

namespace lunsen {

enum class CellId : std::uint32_t {};
enum class ChannelId : std::uint32_t {};

/// Values and local states are numbered from 0.
using Value = std::uint32_t;
using Local = std::uint32_t;

enum class MoveKind : std::uint8_t {
  Act,      ///< Performs a label alone.
  Send,     ///< Gives `value` to a `Receive` on the same channel, silently.
  Receive,  ///< Goes on as `Process::afterInput` says.
  Read,     ///< Likewise, with the value of a cell.
  Write,    ///< Stores `value` in a cell.
  // These are always glued.
  Way,        ///< One alternative of a choice.
  Pick,       ///< Goes on as `Process::afterInput` says, with any value up to `value`.
  Offered,    ///< Shuts the `Otherwise` of the choice `subject`.
  Otherwise,  ///< A last `Way`, open unless a way through those before it passed its `Offered`.
  Round,      ///< A loop goes round. It and its like may do so `value` times over all the ways.
};

struct Move {
  MoveKind kind = MoveKind::Act;
  /// A glued move is no step yet: one of the target's moves follows at once, and so on to a silent
  /// `Act`. If that way comes to a state with no move, none of it happens.
  bool glued = false;
  std::uint32_t subject = 0;  ///< A label, channel, cell or choice, as `kind` says.
  Value value = 0;
  Local target = 0;
  std::uint32_t alternative = 0;

  bool takesInput() const {
    return kind == MoveKind::Receive || kind == MoveKind::Read || kind == MoveKind::Pick;
  }
  Label label() const { return idAt<Label>(subject); }
  ChannelId channel() const { return idAt<ChannelId>(subject); }
  CellId cell() const { return idAt<CellId>(subject); }
};

/// Bits, so that the statuses of all processes can be joined with `|`.
enum class Status : std::uint8_t {
  Alive = 0,
  EndsProgram = 1,
  Faulted = 2,
  /// It may wait for ever.
  Idle = 4,
  /// It may not. Only a program that can idle needs to say so.
  Busy = 8,
};

inline Condition conditionOf(std::uint32_t statuses, bool threadMoves) {
  if ((statuses & indexOf(Status::Faulted)) != 0) {
    return Condition::Faulted;
  }
  if (threadMoves) {
    return Condition::Running;
  }
  const bool hasEnded =
      statuses == indexOf(Status::EndsProgram) || statuses == indexOf(Status::Idle);
  return hasEnded ? Condition::Ended : Condition::Deadlocked;
}

struct LocalState {
  Status status = Status::Alive;
  std::vector<Move> moves;
  /// All that a proposition may know of the local state.
  std::uint32_t mark = 0;
};

/// All that a process might ever do. Saying too much only weakens a reduction.
struct Footprint {
  std::vector<ChannelId> sends;
  std::vector<ChannelId> receives;
  std::vector<CellId> reads;
  std::vector<CellId> writes;
  bool canFault = false;
  bool hasMarks = false;
};

class Process {
public:
  virtual ~Process() = default;

  virtual Local initial() = 0;
  virtual LocalState expand(Local local) = 0;
  virtual Local afterInput(Local local, std::uint32_t alternative, Value value) = 0;

  /// Every local state is below this.
  virtual std::uint64_t localStateBound() const = 0;

  /// Nothing if it is not known.
  virtual std::optional<Footprint> footprint() = 0;

  /// As `StateSpace::activeThreads` says.
  virtual bool isActive(Local /*local*/) const { return false; }
};

struct Cell {
  Value initial = 0;
  std::uint64_t valueCount = 0;
  /// By value, the labels with which the observer reads and writes the cell; empty if it may not.
  std::vector<Label> shownBy;
  std::vector<Label> setBy;
  bool isInProposition = false;
};

struct Channel {
  std::uint64_t valueCount = 1;  ///< Or 0 if unknown.
};

/// A state of the network, as a proposition sees it.
class Snapshot {
public:
  virtual ~Snapshot() = default;
  virtual Value valueOf(CellId cell) const = 0;
  virtual Local localOf(std::size_t process) const = 0;
  virtual std::uint32_t markOf(std::size_t process) const = 0;
};

struct Network {
  std::shared_ptr<Labels> labels = std::make_shared<Labels>();
  std::vector<std::shared_ptr<Process>> processes;
  Table<CellId, Cell> cells;
  Table<ChannelId, Channel> channels;
  /// They read only marks and the cells that say so, and may be called on several threads at once.
  Table<Proposition, std::function<bool(const Snapshot&)>> propositions;
  /// Empty if no state is.
  std::function<bool(const Snapshot&)> isUndefined;
};

}  // namespace lunsen
