#pragma once

#include <string>
#include <vector>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// A space held to one trace. A state has one more word, for the number of actions so far.
class HeldSpace : public StateSpace {
public:
  HeldSpace(StateSpace& inner, const std::vector<std::string>& actions)
      : inner_(inner), actions_(actions) {}

  PackedState initial() override {
    PackedState state = inner_.initial();
    state.push_back(0);
    return state;
  }

  Condition expand(StateView state, Successors& successors) override {
    for (const Step& step : steps(state)) {
      std::ranges::copy(step.target, successors.add(step.label));
    }
    return Condition::Running;
  }

  std::vector<Step> steps(StateView state) override {
    const Word done = state.back();
    std::vector<Step> allowed;
    for (Step& step : inner_.steps(state.first(state.size() - 1))) {
      const bool silent = step.label == Label::Tau;
      if (silent || (done < actions_.size() && labels()[step.label] == actions_[done])) {
        step.target.push_back(silent ? done : done + 1);
        allowed.push_back(std::move(step));
      }
    }
    return allowed;
  }

  bool satisfies(StateView state, Proposition proposition) override {
    return inner_.satisfies(state.first(state.size() - 1), proposition);
  }

  const Labels& labels() const override { return inner_.labels(); }

  /// Turns steps of this space into those of the inner one.
  static void release(std::vector<Step>& steps) {
    for (Step& step : steps) {
      step.target.pop_back();
    }
  }

private:
  StateSpace& inner_;
  const std::vector<std::string>& actions_;
};

}  // namespace lunsen
