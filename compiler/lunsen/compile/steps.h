#pragma once

#include "lunsen/compiler/lunsen/compile/compile.h"
#include "lunsen/compiler/lunsen/compile/storage.h"

namespace lunsen::tccs {

/// Writes the code by which a thread goes from agent to agent until it rests. Each agent's code is
/// written once, so the code is as large as the program.
///
/// A step can move several threads: a sender and its receiver, or a parent and its children. One
/// then calls the other, by telling it where to go on once it rests.
class StepWriter {
public:
  using Task = std::function<void()>;

  StepWriter(const Program& program, const Control& control, Storage& storage, ts::Builder& build,
             Marker marker);

  /// The task is to write code that does not run past its end. It is done by `finish`.
  ts::Target later(Task task);
  void finish();
  /// Last of all, once every continuation is known.
  void writeReturns();

  ts::Target failure() const { return failure_; }

  /// Goes on along an arm whose prefix has happened.
  void follow(const Agent& agent, const Arm& arm);
  void begin(ThreadId thread);
  /// For a prefix that needs no partner.
  void perform(const Agent& agent, const Arm& arm);
  /// Tries every way through a block from this agent on.
  void enterBlock(AgentId agent);
  /// At the beginning of a step that has a block.
  void resetRounds();
  /// What follows is done for each value of the variable's type. Returns the value's offset.
  ts::ExprId pick(VarId variable, ThreadId thread);
  /// The same for any place that backtracking restores, given how to read it and to write it.
  ts::ExprId forEachValue(TypeId type, ts::ExprId value,
                          const std::function<void(ts::ExprId)>& assign);

  /// A number for `callBack`, from which the code will go on with the task.
  ts::ExprId continuation(Task task);
  void callBack(ThreadId thread, ts::ExprId continuation);

  /// Both ends must be at the signal. The turn is that of the thread whose code is running.
  void shakeHands(SignalId signal, bool isSendersTurn);
  ts::ExprId isAt(AgentId agent) const;
  /// Whether the threads wait to be joined.
  ts::ExprId haveFinished(std::span<const SignalId> joins) const;

  /// Of a temp that holds a count or a number.
  ts::ExprId valueOf(ts::Temp temp) const;

private:
  /// How the code came to an agent.
  struct Mode {
    enum class Kind : std::uint8_t {
      BetweenSteps,
      InBlock,
      /// It has passed a tau, and will backtrack if the labels turn out not to be `marks` still.
      OnTrial,
    };

    Kind kind = Kind::BetweenSteps;
    MarksId marks = MarksId::None;

    auto operator<=>(const Mode&) const = default;
  };

  void call(const Call& first, Mode mode);
  void bind(const Call& call, Storage::Known& known);
  const Arm* certainArmOf(const Agent& agent, const Storage::Known& known) const;
  void mark(const Agent& agent, const Arm& arm);
  void goTo(AgentId id, Mode mode);
  void arriveAt(AgentId id, Mode mode);
  void branch(const Agent& agent, std::size_t first, Mode mode);
  void tryWays(const Agent& agent, std::size_t first);
  void countRound();
  void skipTau(AgentId id);
  bool restsAt(AgentId id) const;
  void meet(AgentId id);
  void finishJointly(AgentId id, std::span<const SignalId> joins);
  void handOverCaller(ThreadId child);
  void rest(AgentId id);
  void rest(ThreadId thread, std::uint32_t position);
  void retire(const Agent& finished, bool isItsTurn);
  ts::Temp lastingTemp(std::map<std::uint32_t, ts::Temp>& temps, std::uint32_t key);
  void findCallableThreads();

  const Program& program_;
  const Control& control_;
  Storage& storage_;
  ts::Builder& build_;
  Marker marker_;

  /// The last is written next, so that it can follow a jump to it without the jump.
  std::vector<std::pair<ts::Target, Task>> tasks_;
  std::map<std::pair<AgentId, Mode>, ts::Target> arrivals_;
  ts::Target failure_;

  /// For a thread that can be called, the continuation to go on with. It is 0 when there is none.
  Table<ThreadId, std::optional<ts::Temp>> callers_;
  std::vector<ts::Case> continuations_;
  ts::Temp returning_;
  ts::Target return_;

  std::optional<ts::Temp> rounds_;
  /// By choice, whether an alternative has been on offer.
  std::map<std::uint32_t, ts::Temp> offers_;
  /// For the values of simultaneous bindings.
  std::map<std::uint32_t, ts::Temp> newValues_;
};

}  // namespace lunsen::tccs
