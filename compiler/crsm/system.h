#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/types/time.h"
#include "lunsen/runtime/check/deadline.h"

namespace lunsen::crsm {

/// A closed system of machines, as in section 2 of Shaw, "A (More) Formal Definition of
/// Communicating Real-Time State Machines". The clock machines are left implicit.

enum class MachineId : std::uint32_t {};
enum class StateId : std::uint32_t {};
enum class TransitionId : std::uint32_t {};

struct Transition {
  enum class Kind { Program, Activity, Send, Receive, Clock };

  Kind kind = Kind::Program;
  MachineId machine{};
  StateId target{};
  SourceRange range;
  /// The command on one line, and with no blanks at all.
  std::string text;
  std::string spelling;
  std::optional<checked::Expr> guard;
  checked::Expr low;
  /// Nothing for infinity.
  std::optional<checked::Expr> high;

  checked::Command program;
  /// The name of an activity.
  std::optional<checked::LabelId> label;
  checked::PortId channel{};
  /// What is sent, or the variable that receives.
  std::optional<checked::Expr> operand;

  bool isInternal() const { return kind == Kind::Program || kind == Kind::Activity; }
  bool usesChannel() const { return kind == Kind::Send || kind == Kind::Receive; }
};

struct ControlState {
  ast::Name name;
  checked::LabelId label{};
  std::vector<TransitionId> transitions;
};

struct Machine {
  ast::Name name;
  /// It starts in the first.
  std::vector<StateId> states;
  /// Those that it declares, without the counters of its loops.
  std::vector<checked::VariableId> variables;
  std::vector<Integer> initialCells;
};

/// Where the elements of a variable lie.
struct Home {
  MachineId machine{};
  std::size_t firstCell = 0;
};

struct Channel {
  MachineId sender{};
  MachineId receiver{};
};

struct NamedDeadline {
  std::string name;
  Deadline deadline;
};

struct System {
  SourceRange text;
  std::string name;
  /// The types, variables, channels and properties.
  checked::Program declared;
  Table<MachineId, Machine> machines;
  Table<StateId, ControlState> states;
  Table<TransitionId, Transition> transitions;
  Table<checked::PortId, Channel> channels;
  Table<checked::VariableId, Home> homes;
  std::vector<NamedDeadline> deadlines;
  /// The least time that a machine spends in a state, and where that was given.
  Time delta = timeUnit;
  SourceRange deltaRange;

  /// "put!3".
  std::string actionOn(checked::PortId channel, std::optional<Integer> value) const {
    const checked::Port& port = declared.ports[channel];
    return port.name.text + "!" + (value ? declared.types.show(port.type, *value) : "");
  }
};

}  // namespace lunsen::crsm
