#pragma once

#include <set>

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Says where the threads of a program come to rest, and which steps they take without resting.
/// In a program that is not optimised they take none so.
class Control {
public:
  /// Where a thread rests: at an agent, or else in an endless run of private steps.
  struct Position {
    std::optional<AgentId> agent;
    MarksId marks = MarksId::None;
  };

  /// What becomes of a lone tau. A property can see it only if it leads to other labels.
  enum class Skipping { Never, IfLabelsStay, Always };

  Control(const Program& program, bool keepsHandshakes,
          const std::set<std::uint32_t>& jointForks = {});

  const std::vector<Position>& positionsOf(ThreadId thread) const { return positions_[thread]; }
  std::optional<std::uint32_t> positionOf(AgentId agent) const { return positionOf_[agent]; }
  /// For a tau on a silent loop.
  std::uint32_t divergenceAt(AgentId agent) const;

  Skipping skippingOf(AgentId agent) const;
  bool isOnSilentLoop(AgentId agent) const { return isOnSilentLoop_[agent]; }

  /// The two ends of a signal. Nothing unless both can be reached.
  struct Handshake {
    AgentId sender{};
    AgentId receiver{};
  };
  std::optional<Handshake> handshakeOf(SignalId signal) const;

  /// Whether it happens as part of the step that makes it possible. Nothing can disturb a start or
  /// a join, so that is sound wherever no label changes and the step is sure to end.
  bool isImmediate(SignalId signal) const;

  /// If the signal is a join that waits for all the threads of its fork: their joins, in order.
  /// They happen in one step. Empty for any other signal.
  std::span<const SignalId> jointWith(SignalId signal) const;

private:
  bool couldBeImmediate(SignalId signal) const;
  bool keepsLabels(AgentId agent) const;
  bool isSilent(const Agent& agent) const;
  bool canFinishSilently(ThreadId thread) const;
  void findSilentLoops();
  void findPositions();

  const Program& program_;
  bool keepsHandshakes_;
  Table<AgentId, std::set<MarksId>> marksAhead_;
  Table<SignalId, std::optional<AgentId>> senders_;
  Table<SignalId, std::optional<AgentId>> receivers_;
  std::map<std::uint32_t, std::vector<SignalId>> jointFinishes_;
  Table<ThreadId, bool> finishesSilently_;
  Table<AgentId, bool> isOnSilentLoop_;
  Table<ThreadId, std::vector<Position>> positions_;
  Table<AgentId, std::optional<std::uint32_t>> positionOf_;
  std::map<std::pair<ThreadId, MarksId>, std::uint32_t> divergences_;
};

/// The prefix of an agent whose one step is a signal or a wait for one.
const Prefix* signalPrefixOf(const Agent& agent);

}  // namespace lunsen::tccs
