#include "lunsen/runtime/simulation/follow_trace.h"

#include "lunsen/runtime/space/search.h"

namespace lunsen {
namespace {

/// A space held to one trace. A state has one more word, for the number of actions so far.
class Held : public StateSpace {
public:
  Held(StateSpace& inner, const std::vector<std::string>& actions)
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

private:
  StateSpace& inner_;
  const std::vector<std::string>& actions_;
};

}  // namespace

FollowedTrace followTrace(StateSpace& space, const std::vector<std::string>& actions,
                          Budget& budget) {
  Held held(space, actions);
  Search search(held, budget);
  State furthest = 0;
  while (search[furthest].back() < actions.size() && search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      furthest = search[state].back() > search[furthest].back() ? state : furthest;
    }
  }
  FollowedTrace followed{search[furthest].back(), search.runTo(furthest)};
  for (Step& step : followed.steps) {
    step.target.pop_back();
  }
  return followed;
}

}  // namespace lunsen
