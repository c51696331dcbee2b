#include "lunsen/runtime/network/reduced_spaces.h"

#include <bit>
#include <stdexcept>

namespace lunsen {
namespace {

class ReducedSpace : public StateSpace {
public:
  ReducedSpace(std::unique_ptr<NotingSpace> whole, StubbornSets sets)
      : whole_(std::move(whole)), sets_(std::move(sets)) {}

  PackedState initial() override { return whole_->initial(); }
  bool satisfies(StateView state, Proposition proposition) override {
    return whole_->satisfies(state, proposition);
  }
  bool isUndefined(StateView state) override { return whole_->isUndefined(state); }
  bool isReduced() const override { return true; }
  bool canHoldLearning() const override { return true; }
  void allowLearning(bool isAllowed) override { whole_->allowLearning(isAllowed); }
  const Labels& labels() const override { return whole_->labels(); }

protected:
  std::unique_ptr<NotingSpace> whole_;
  StubbornSets sets_;
};

/// Takes only the steps of a stubborn set. To preserve stuttering, that is an ample set, with a
/// cycle proviso that needs no search stack, after Kurshan, Levin, Minea, Peled and Yenigün,
/// "Static Partial Order Reduction".
class StubbornSpace : public ReducedSpace {
public:
  StubbornSpace(std::unique_ptr<NotingSpace> whole, StubbornSets sets, Preserving preserving)
      : ReducedSpace(std::move(whole), std::move(sets)), preserving_(preserving) {}

  Condition expand(StateView state, Successors& successors) override {
    const std::uint32_t first = successors.size();
    const Condition condition = whole_->expandNoting(state, successors, sets_);
    const StubbornSets::Threads chosen = choose(state, successors, first);
    successors.keepFrom(first, [&](std::size_t index) { return sets_.isStepOf(chosen, index); });
    return condition;
  }

  std::vector<Step> steps(StateView state) override {
    Successors all(state.size());
    whole_->expandNoting(state, all, sets_);
    const StubbornSets::Threads chosen = choose(state, all, 0);
    std::vector<Step> kept;
    std::size_t index = 0;
    for (Step& step : whole_->steps(state)) {
      if (sets_.isStepOf(chosen, index++)) {
        kept.push_back(std::move(step));
      }
    }
    return kept;
  }

private:
  StubbornSets::Threads choose(StateView state, const Successors& all, std::uint32_t first) const {
    if (preserving_ == Preserving::Safety) {
      return sets_.keepingSafety();
    }
    return sets_.smallestWhere([&](std::size_t index) {
      return whole_->mayGoFirst(state, index, all.label(first + index), all.target(first + index));
    });
  }

  Preserving preserving_;
};

/// A state with a confluent step is equivalent to its target. It gets just one silent transition,
/// to where such steps end. If they do not end it keeps them all, so that no thread is ignored.
class ConfluentSpace : public ReducedSpace {
public:
  using ReducedSpace::ReducedSpace;

  Condition expand(StateView state, Successors& successors) override {
    const std::uint32_t first = successors.size();
    const Condition condition = whole_->expandNoting(state, successors, sets_);
    if (takeConfluentStep(state, successors, first) && comesToRest()) {
      successors.keepFrom(first, [](std::size_t) { return false; });
      copyWords(current_.data(), current_.size(), successors.add(Label::Tau));
    }
    return condition;
  }

  std::vector<Step> steps(StateView /*state*/) override {
    throw std::logic_error("a run of confluent steps has no single cause");
  }

  std::vector<Step> skippedFrom(StateView state) override {
    std::vector<Step> run;
    current_.assign(state.begin(), state.end());
    if (movesOn() && comesToRest()) {
      for (current_.assign(state.begin(), state.end()); movesOn();) {
        run.push_back({.target = current_});
      }
    }
    return run;
  }

private:
  bool movesOn() {
    scratch_.clear();
    whole_->expandNoting(current_, scratch_, sets_);
    return takeConfluentStep(current_, scratch_, 0);
  }

  /// A silent step that discards `@` loses its divergence.
  bool takeConfluentStep(StateView source, const Successors& successors, std::uint32_t first) {
    const std::optional<std::size_t> index = sets_.confluentTransition();
    if (!index || isUndefined(source)) {
      return false;
    }
    current_.resize(source.size());
    copyWords(successors.target(first + *index).data(), source.size(), current_.data());
    return true;
  }

  /// Brent's method tells a loop early.
  bool comesToRest() {
    constexpr unsigned longestRun = 1024;
    for (unsigned steps = 1; steps <= longestRun; ++steps) {
      if (std::has_single_bit(steps)) {
        landmark_ = current_;
      }
      if (!movesOn()) {
        return true;
      }
      if (current_ == landmark_) {
        break;
      }
    }
    return false;
  }

  PackedState current_;
  PackedState landmark_;
  Successors scratch_{whole_->initial().size()};
};

}  // namespace

std::unique_ptr<StateSpace> reduce(std::unique_ptr<NotingSpace> whole, StubbornSets sets,
                                   Preserving preserving) {
  if (preserving != Preserving::Branching) {
    return std::make_unique<StubbornSpace>(std::move(whole), std::move(sets), preserving);
  }
  return std::make_unique<ConfluentSpace>(std::move(whole), std::move(sets));
}

}  // namespace lunsen
