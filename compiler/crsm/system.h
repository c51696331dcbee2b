#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/types/time.h"

namespace lunsen::crsm {

/// A closed system of machines, as in section 2 of Shaw, "A (More) Formal Definition of
/// Communicating Real-Time State Machines". The clock machines are left implicit.

enum class MachineId : std::uint32_t {};
enum class StateId : std::uint32_t {};
enum class TransitionId : std::uint32_t {};
enum class ChannelId : std::uint32_t {};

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
  /// The name of an activity; and as an action, with the index of its machine.
  std::optional<checked::LabelId> label;
  std::string activity;
  ChannelId channel{};
  /// Into an array of channels. The transition is enabled only if this selects `channel`.
  std::optional<checked::Expr> index;
  TypeId indexType = TypeId::Unit;
  /// What is sent, or the variable that receives.
  std::optional<checked::Expr> operand;

  bool isInternal() const { return kind == Kind::Program || kind == Kind::Activity; }
  bool usesChannel() const { return kind == Kind::Send || kind == Kind::Receive; }
  bool readsClock() const { return kind == Kind::Clock && operand; }
};

struct ControlState {
  ast::Name name;
  checked::LabelId label{};
  std::vector<TransitionId> transitions;
};

/// One of the values that an array of machines, or the like, has a copy for.
struct Member {
  TypeId type = TypeId::Unit;
  Integer value = 0;
};

struct Machine {
  /// With its index.
  ast::Name name;
  std::optional<Member> member;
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
  /// With its index, whose code follows.
  std::string name;
  TypeId type = TypeId::Unit;
  Integer code = 0;
  std::optional<MachineId> sender;
  std::optional<MachineId> receiver;

  /// Only an element of an array can fail to be.
  bool isConnected() const { return sender && receiver && sender != receiver; }
};

/// `response follows trigger`. Each is a name for `standsFor`.
struct Succession {
  std::string trigger;
  std::string response;
};

/// A name that ends in `!` stands for every value on its channel, and one without an index for
/// every element of its array.
bool standsFor(std::string_view name, std::string action);

struct Deadline {
  std::string name;
  Succession succession;
  Time bound = 0;
};

struct System {
  SourceRange text;
  std::string name;
  /// The types, variables, channels and properties.
  checked::Program declared;
  Table<MachineId, Machine> machines;
  Table<StateId, ControlState> states;
  Table<TransitionId, Transition> transitions;
  Table<ChannelId, Channel> channels;
  Table<checked::PortId, std::vector<ChannelId>> channelsOf;
  Table<checked::VariableId, Home> homes;
  /// The arrays as which properties see a variable of an array of machines, with their elements.
  std::map<checked::VariableId, std::vector<checked::VariableId>> gatherings;
  std::vector<Deadline> deadlines;
  /// Those whose bounds are asked for, each with its text.
  std::vector<std::pair<std::string, Succession>> delays;
  /// The least time that a machine spends in a state, and where that was given.
  Time delta = timeUnit;
  SourceRange deltaRange;

  /// "put!3".
  std::string actionOn(ChannelId id, std::optional<Integer> value) const;
  /// Where one leaf of it lies, even if it is one of the `gatherings`.
  Home homeOf(checked::VariableId variable, std::size_t leaf) const;
  /// Of its states and activities.
  std::vector<checked::LabelId> labelsOf(const Machine& machine) const;
};

}  // namespace lunsen::crsm
