#pragma once

#include <optional>
#include <string>

#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

struct NamedValue {
  std::string name;
  std::string value;

  auto operator<=>(const NamedValue&) const = default;
};

/// The variables of the program, or of one call that is under way.
struct VariableGroup {
  std::string title;
  std::vector<NamedValue> values;
};

/// Bytes of the source text.
struct Extent {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  auto operator<=>(const Extent&) const = default;
};

/// A write that is in a store buffer.
struct BufferedWrite {
  std::uint32_t thread = 0;
  Location location;
  /// "x := 1".
  std::string text;

  bool operator==(const BufferedWrite&) const = default;
};

/// One thread's part in a step, in the terms of the source.
struct Event {
  enum class Kind : std::uint8_t {
    Statement,
    Read,         ///< Part of a statement that only looks at a variable.
    Bookkeeping,  ///< What the source does not spell out.
    Fork,         ///< Starts the other thread of this step.
    Join,         ///< Hands control back to the other thread of this step.
  };

  Kind kind = Kind::Statement;
  /// Nothing for the observer, and in a language that has no threads.
  std::optional<std::uint32_t> thread;
  Location location;
  std::string statement;
  /// The parts of the statement that run.
  std::vector<Extent> extents;
  /// What is sent or received, if anything.
  std::string action;
  /// Of variables that other threads can change.
  std::vector<NamedValue> reads;
  std::vector<NamedValue> changes;
  /// The statement may go on with another step.
  bool continues = false;
  /// The shared variables that it stores in, whether or not that changes them.
  std::vector<std::string> writes;
  /// A thread that this statement starts, and does not wait for.
  std::optional<std::uint32_t> starts;
  /// In a timed trace, the ticks before it.
  std::optional<std::uint64_t> time;
  /// It only passes parameters or does nothing, and no other thread or property can tell.
  bool isMinor = false;
  /// The changes of the minor events that were folded into this one.
  std::vector<NamedValue> arguments;

  /// Set if its changes enter a store buffer, or leave one for memory.
  std::optional<BufferedWrite> buffered;
  std::optional<BufferedWrite> drained;
  /// The writes of other threads that it would have seen, had they reached memory.
  std::vector<BufferedWrite> missed;
  /// The earlier writes of its own thread that are still in the buffer as it touches memory.
  std::vector<BufferedWrite> overtaken;

  /// The call on a concurrent object that it begins: "push(1)".
  std::string calls;
  /// The results of the one that it ends.
  std::optional<std::string> returns;

  /// In a timed trace, its time as a decimal.
  std::string instant;

  bool isSpeltOut() const { return kind == Kind::Statement || kind == Kind::Read; }
};

struct CallSite {
  Location location;
  std::string statement;
};

/// Where a thread stands.
struct Standing {
  std::uint32_t thread = 0;
  Location location;
  std::string statement;
  /// "waits to send up[1]!true", or what the fault is.
  std::string situation;
  bool hasFaulted = false;
  bool waitsForChildren = false;
  /// The calls that it is inside, the innermost first.
  std::vector<CallSite> calls;
};

/// Maps steps and states back to the source text. It has a state space of its own, in which nothing
/// is optimised away. This base class serves a language whose steps are just actions.
class SourceMap {
public:
  /// `space` must outlive the source map.
  explicit SourceMap(StateSpace& space) : space_(space) {}
  virtual ~SourceMap() = default;

  StateSpace& space() const { return space_; }

  /// Whether `tickAction` counts time.
  virtual bool isTimed() const { return false; }

  /// For a space in which time moves from one of these decimals to the next, and not just by ticks.
  virtual std::vector<std::string> instants() const { return {}; }
  /// Nothing if only the ticks so far can tell.
  virtual std::optional<std::string> instantOf(StateView /*state*/) const { return std::nullopt; }

  /// The starts of threads with which every run begins.
  virtual std::vector<std::vector<Choice>> opening() const { return {}; }

  /// The starts and joins that the searched space then takes as well, before its initial state.
  std::vector<std::vector<Choice>> furtherOpening;

  /// Whether the searched space passes over this step. Such a step is its thread's only one.
  virtual bool isPrivate(StateView /*state*/, const Step& /*step*/) { return false; }

  /// The sender comes first.
  virtual std::vector<Event> describe(StateView /*state*/, const Step& step) {
    std::vector<Event> events(1);
    events.front().action = space_.labels()[step.label];
    return events;
  }

  virtual std::vector<std::string> threadNames() const { return {}; }

  /// The threads that have started and not finished.
  virtual std::vector<Standing> standings(StateView /*state*/) { return {}; }

  /// The program's own come first.
  virtual std::vector<VariableGroup> variables(StateView /*state*/) { return {}; }

  /// The facts that decide a proposition: "turn = 1".
  virtual std::vector<std::string> grounds(StateView /*state*/, Proposition /*proposition*/) {
    return {};
  }

  /// Empty if events have no extents.
  virtual std::string_view sourceText() const { return {}; }

  /// What must have run for these to run, but takes no step: the heads of loops and the like.
  virtual std::vector<Extent> surroundingsOf(const std::vector<Extent>& /*executed*/) const {
    return {};
  }

  /// Two threads that race in this state, each with its access; or none.
  virtual std::vector<Standing> racers(StateView /*state*/) { return {}; }

private:
  StateSpace& space_;
};

/// Its released name.
using Narrator = SourceMap;

}  // namespace lunsen
