#pragma once

#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/crsm/memory.h"
#include "lunsen/runtime/space/state_space.h"

namespace lunsen::crsm {

/// Later than any time, and safe to add to one.
constexpr Time never = 4 * latestTime;

/// An enabled transition, with the values of its bounds.
struct Offer {
  TransitionId transition{};
  Time low = 0;
  Time high = never;
};

struct MachineState {
  /// The one it is in, or the one it has left if it is busy.
  StateId state{};
  /// It is running an internal command, which is then its only offer.
  bool isBusy = false;
  /// When it entered the state, or started the command.
  Time since = 0;
  std::vector<Offer> offers;
  std::vector<Integer> cells;
};

struct Configuration {
  Time now = 0;
  Table<MachineId, MachineState> machines;
  std::optional<Fault> fault;
};

/// The paper's event record. A communication is one record for both sides.
struct Occurrence {
  Time time = 0;
  /// Only the end of a command whose duration is open can be put off.
  Time latest = 0;
  TransitionId transition{};
  std::optional<TransitionId> receiver;

  llvm::SmallVector<TransitionId, 2> transitions() const {
    using Both = llvm::SmallVector<TransitionId, 2>;
    return receiver ? Both{transition, *receiver} : Both{transition};
  }
};

struct Effect {
  /// Otherwise a command has only started, or has faulted.
  bool completes = false;
  std::optional<Integer> message;
};

/// What an observer sees of it, if anything: a message, or the name of an activity that ends.
std::optional<std::string> actionOf(const Occurrence& occurrence, const Effect& effect,
                                    const System& system);

/// The operational semantics of the paper's section 4, apart from its choices.
class Dynamics {
public:
  Dynamics(const System& system, Budget& budget)
      : system_(system), budget_(budget), memory_(system, budget) {}

  Configuration initial();

  /// Phase 1: what can happen next, each as early as it can.
  std::vector<Occurrence> occurrences(const Configuration& configuration) const;

  /// If the offer is to send, those to receive on its channel, whatever their times.
  llvm::SmallVector<Offer, 2> answersTo(const Offer& offer,
                                        const Configuration& configuration) const;

  /// Phase 3, for one occurrence at `now`.
  Effect perform(const Occurrence& occurrence, Configuration& configuration);

  /// Of a configuration in which nothing can happen.
  Condition conditionAtRest(const Configuration& configuration) const;

  /// An invariant that faults is false. For a predicate, that throws `InputError`.
  bool satisfies(const Configuration& configuration, Proposition proposition);

private:
  void enter(MachineId machine, StateId state, Configuration& configuration);
  bool isEnabled(const Transition& transition);
  Offer offerOf(TransitionId id);
  void addCommunications(const Offer& offer, const Configuration& configuration,
                         std::vector<Occurrence>& found) const;
  std::optional<Integer> execute(const Occurrence& occurrence, Configuration& configuration);

  const System& system_;
  Budget& budget_;
  Memory memory_;
};

}  // namespace lunsen::crsm
