#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "lunsen/runtime/lts/lts.h"

namespace lunsen {

/// A state is a fixed number of words, which only its state space can read.
using Word = std::uint64_t;
using StateView = std::span<const Word>;
using PackedState = std::vector<Word>;

/// A predicate over states.
enum class Proposition : std::uint32_t {};

enum class Condition : std::uint8_t { Running, Ended, Deadlocked, Faulted };

/// What a reduced state space has in common with the whole.
enum class Preserving {
  Everything,
  /// The length of the shortest run to a deadlock, to a fault, and to a proposition's first change.
  Safety,
  /// Divergence-preserving branching bisimilarity, blind to propositions, faults and deadlocks.
  Branching,
  /// Deadlocks, faults, and each run as its `Focus` sees it, apart from how long nothing changes.
  /// Only a space from `focusedOn` offers this.
  Stuttering,
};

/// All that a question asks about.
struct Focus {
  std::vector<Proposition> propositions;
  std::vector<Label> actions;
  /// Whether states that differ only by a symmetry may be taken for one.
  bool admitsSymmetry = false;
};

struct Focused;
struct Transparent;
class Budget;

namespace ts {
struct System;
}

/// Returns the end of the copy. For a word or two, `std::copy` costs a call of `memmove`.
inline Word* copyWords(const Word* from, std::size_t count, Word* to) {
  if (count == 1 || count == 2) {
    to[0] = from[0];
    to[count - 1] = from[count - 1];
    return to + count;
  }
  return std::copy_n(from, count, to);
}

/// Transitions without their sources, laid end to end in storage that is used again and again.
class Successors {
public:
  explicit Successors(std::size_t width) : width_(width) {}

  /// Returns the words of the target, for the caller to fill in.
  Word* add(Label label) {
    if (size_ == capacity_) {
      grow();
    }
    labels_[size_] = label;
    return &words_[width_ * size_++];
  }

  struct Room {
    Label* labels;
    Word* words;
  };

  /// For a caller that writes up to so many transitions itself, and then says how many by `fill`.
  Room roomFor(std::size_t count) {
    while (capacity_ - size_ < count) {
      grow();
    }
    return {&labels_[size_], &words_[width_ * size_]};
  }
  void fill(std::uint32_t count) { size_ += count; }

  void clear() { size_ = 0; }
  std::uint32_t size() const { return size_; }
  Label label(std::size_t index) const { return labels_[index]; }
  StateView target(std::size_t index) const { return {&words_[width_ * index], width_}; }
  Word* wordsOf(std::size_t index) { return &words_[width_ * index]; }
  std::span<const Word> words() const { return {words_.data(), width_ * size_}; }

  /// Filters the transitions from `first` on. `isKept` counts them from 0.
  template <class IsKept>
  void keepFrom(std::uint32_t first, const IsKept& isKept) {
    std::uint32_t kept = first;
    for (std::uint32_t index = first; index < size_; ++index) {
      labels_[kept] = labels_[index];
      copyWords(&words_[width_ * index], kept == index ? 0 : width_, &words_[width_ * kept]);
      kept += isKept(index - first) ? 1 : 0;
    }
    size_ = kept;
  }

private:
  [[gnu::noinline]] void grow() {
    capacity_ = 2 * capacity_ + 64;
    labels_.resize(capacity_);
    words_.resize(capacity_ * width_);
  }

  std::size_t width_;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
  std::vector<Label> labels_;
  std::vector<Word> words_;
};

/// One thread's part in a step: which of its alternatives it took.
struct Choice {
  std::uint32_t thread = 0;
  std::uint32_t alternative = 0;

  bool operator==(const Choice&) const = default;
};

/// The threads that take a step. There are none for a step of the observer alone.
struct Movers {
  static constexpr std::uint16_t none = 0xFFFF;

  std::uint16_t thread = none;
  std::uint16_t partner = none;
};

/// A transition with its cause.
struct Step {
  Label label = Label::Tau;
  /// The sender first. Empty for a step of the observer alone.
  std::vector<Choice> choices;
  PackedState target;
  /// Which way it took through an atomic block: each alternative, and each chosen value counted
  /// from 0.
  std::vector<std::uint32_t> picks;
  /// The starts and joins of threads that it brings about, which have no states of their own.
  std::vector<std::vector<Choice>> aftermath;
};

/// The threads whose fairness does not depend on what a formula assumes.
struct Scheduling {
  /// None of these stands still for ever while it could move.
  std::vector<std::uint32_t> fair;
  /// These always may.
  std::vector<std::uint32_t> unfair;
  /// In a space of representatives, the threads that a step may give other numbers.
  std::vector<std::uint32_t> interchangeable;
};

bool movesIn(std::span<const Step> steps, std::uint32_t thread);

/// What `expand` throws if it would have to intern something while that is not allowed.
class CacheMiss : public std::exception {};
/// Its earlier name.
using Unlearnt = CacheMiss;

/// Where every language meets every analysis.
class StateSpace {
public:
  virtual ~StateSpace() = default;

  virtual PackedState initial() = 0;

  /// Appends the transitions of `state`. This is the hot path.
  virtual Condition expand(StateView state, Successors& successors) = 0;

  /// The same transitions in the same order, slowly, with their causes.
  virtual std::vector<Step> steps(StateView state) = 0;

  /// `expand`, which also says who takes each transition. False, with nothing appended, if only
  /// `steps` can tell.
  virtual bool expandWithMovers(StateView /*state*/, Successors& /*successors*/,
                                std::vector<Movers>& /*movers*/) {
    return false;
  }

  /// The numbers that some threads have after a transition of the last `expandWithMovers`.
  virtual Movers renumbered(Movers threads, std::size_t /*transition*/) const { return threads; }

  virtual bool satisfies(StateView state, Proposition proposition) = 0;

  /// The threads that have a step of their own to take: they have started, have neither finished
  /// nor faulted, and are not just waiting for the threads that they started.
  virtual std::vector<std::uint32_t> activeThreads(StateView /*state*/) { return {}; }

  virtual Scheduling scheduling() const { return {}; }

  /// Whether CCS's undefined agent `@` is active. It has no moves, but counts as a divergence.
  virtual bool isUndefined(StateView /*state*/) { return false; }

  /// A space over the same states, reduced if it knows how. Each view may be made, expanded and
  /// asked for propositions on a thread of its own. Null if the space offers none.
  virtual std::unique_ptr<StateSpace> view(Preserving /*preserving*/) { return nullptr; }

  /// A space that is as good for one question, and may be smaller. It has the same labels, which
  /// do not grow. Its `space` is null if this one offers none.
  virtual Focused focusedOn(const Focus& focus);

  /// The same states in a space that shares nothing with this one, and that reports to `budget`.
  /// Its `space` is null if no transition system stands behind this one. Any thread may call it.
  virtual Transparent transparentCopy(Budget& budget) const;

  virtual bool isReduced() const { return false; }
  /// If the one transition from this state stands for a run of silent ones in the whole, that run,
  /// without its causes.
  virtual std::vector<Step> skippedFrom(StateView /*state*/) { return {}; }
  /// False if its views share something after all, and must keep to one thread.
  virtual bool allowsThreads() const { return true; }

  /// A space numbers the parts of its states as it meets them. Copies of it agree on those numbers
  /// if they expand the same states in the same order whenever they may learn. This covers its
  /// views too.
  virtual bool canHoldLearning() const { return false; }
  virtual void allowLearning(bool /*isAllowed*/) {}

  /// False only if no state is `Faulted`.
  virtual bool canFault() { return true; }
  /// False only if no state lies on a cycle of silent steps.
  virtual bool canDiverge() { return true; }

  /// The whole space, if it is a stored system already.
  virtual const Lts* stored() const { return nullptr; }

  /// May grow while states are expanded.
  virtual const Labels& labels() const = 0;
};

struct Evidence;

struct Focused {
  std::unique_ptr<StateSpace> space;
  /// Set if each state stands for all that a symmetry makes of it. It turns a run of such states
  /// into a real one.
  std::function<Evidence(const Evidence&)> unfold;
  /// Which symmetries are used, or why there are none.
  std::vector<std::string> notes;
};

/// A space with the transition system behind it, for an engine that looks inside states.
struct Transparent {
  std::unique_ptr<StateSpace> space;
  /// The space owns it.
  const ts::System* system = nullptr;
  /// If set, the space's label for a step that the system labels so. It reads only what the step
  /// wrote.
  std::function<Label(Label, StateView target)> actionOf;
};

/// `steps` for a space that has no threads to tell apart.
std::vector<Step> stepsOfOneThread(StateSpace& space, StateView state);

}  // namespace lunsen
