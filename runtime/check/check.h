#pragma once

#include "lunsen/runtime/cluster/cluster.h"
#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/logic/formula.h"
#include "lunsen/runtime/ltl/formula.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/space/engine.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

struct Property {
  enum class Kind { DeadlockFree, FaultFree, Invariant, Modal, Linear, NeverStuck, RaceFree };

  Kind kind = Kind::DeadlockFree;
  std::string name;
  /// Also what `RaceFree` needs to be true in every state.
  Proposition invariant{};
  Formula modal;
  ltl::Formula linear;
  /// Of a linear formula, in place of that of the settings.
  std::optional<ltl::Fairness> fairness;
  /// If there are any, the formula is a conjunction that is checked one operand at a time. Each
  /// says which instance its operand is, as "i = 1" does, or is empty.
  std::vector<std::string> conjuncts;

  /// Otherwise a single state breaks it.
  bool needsGraph() const {
    return kind == Kind::Modal || kind == Kind::Linear || kind == Kind::NeverStuck;
  }
};

struct Verdict {
  std::string name;
  /// Nothing if a limit was reached first.
  std::optional<bool> holds;
  /// A counterexample; or, for a formula that holds, a witness if one was asked for.
  std::optional<Evidence> evidence;
  /// The one that gave it.
  Engine engine = Engine::Explicit;
};

/// Is given the index of a property, and its verdict.
using VerdictListener = std::function<void(std::size_t, const Verdict&)>;

struct CheckOutcome {
  /// One for each property, in order.
  std::vector<Verdict> verdicts;
  std::uint64_t states = 0;
  /// Whether those are all the states there are.
  bool sawEveryState = false;
  /// Whether the search left out states that could not matter.
  bool wasReduced = false;
  /// The limit that was reached, if one was.
  std::string limit;
  /// The visible actions that can happen; known only if the search for a formula saw them all.
  std::optional<std::vector<std::string>> actions;
  /// Whether a silent step can; likewise.
  bool hasSilentSteps = false;
  /// Those of `CheckSettings::goals` that a complete search found in no state.
  std::vector<Proposition> unreached;
  /// Whether a formula was decided without the whole graph. `states` is then that of the largest
  /// search.
  bool wasOnTheFly = false;
  /// Whether states that differ only by a symmetry were taken for one.
  bool usedSymmetry = false;
  /// Set if the symbolic engine found the states: their number, in decimal digits. `states` is then
  /// as near to it as it can be.
  std::string exactStates;
  /// Whether each of the `states` is a zone: one with a whole set of clock values.
  bool countsZones = false;
};

struct CheckSettings {
  /// How formulas see the actions.
  Renaming renaming;
  /// For the linear formulas that state none of their own.
  ltl::Fairness fairness = ltl::Fairness::None;
  bool wantsWitnesses = false;
  unsigned threads = 1;
  /// Applies once the space proves larger than `smallSpace`.
  bool reduces = false;
  std::uint64_t smallSpace = 10'000;
  /// If set, every rank makes the same call, and they share such a space in place of threads.
  Cluster* cluster = nullptr;
  /// Propositions to look out for on the way. Unless there are formulas, they do not make the
  /// search any longer.
  std::vector<Proposition> goals;
  /// Called as soon as a verdict is complete, except while the ranks of a cluster or both engines
  /// are at work on it. May be empty.
  VerdictListener onVerdict;
  /// Called once the space proves larger than `smallSpace`, perhaps more than once. May be empty.
  std::function<void()> onLargeSpace;
  /// Is told which symmetries a search uses, or why there are none. May be empty.
  std::function<void(const std::string&)> onNote;
  /// `Auto` is `Explicit` on a cluster, and unless the search `reduces`.
  Engine engine = Engine::Explicit;
};

/// A verdict is "holds" only if no state that could change it was left out. In a small space, every
/// predicate of a formula is evaluated in every state, so one that throws anywhere does so here.
CheckOutcome check(StateSpace& space, std::span<const Property> properties,
                   const CheckSettings& settings, Budget& budget);

}  // namespace lunsen
