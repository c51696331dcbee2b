#pragma once

#include <functional>
#include <optional>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// A space beside an automaton over its visible actions. A state has one more word, the watch,
/// which starts at 0.
class WatchedSpace : public StateSpace {
public:
  /// The watch after an action, or nothing to forbid it.
  using Watcher = std::function<std::optional<Word>(Word watch, const std::string& action)>;

  WatchedSpace(StateSpace& inner, Watcher watcher) : inner_(inner), watcher_(std::move(watcher)) {}

  /// Holds a space to one trace, which must outlive it. The watch is the number of actions so far.
  static Watcher holdingTo(const std::vector<std::string>& trace) {
    return [&trace](Word done, const std::string& action) {
      return done < trace.size() && action == trace[done] ? std::optional(done + 1) : std::nullopt;
    };
  }

  PackedState initial() override {
    PackedState state = inner_.initial();
    state.push_back(0);
    return state;
  }

  /// The condition is that of the inner space.
  Condition expand(StateView state, Successors& successors) override {
    const StateView inner = state.first(state.size() - 1);
    Successors all(inner.size());
    const Condition condition = inner_.expand(inner, all);
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (const std::optional<Word> watch = watchAfter(state.back(), all.label(index))) {
        *copyWords(all.target(index).data(), inner.size(), successors.add(all.label(index))) =
            *watch;
      }
    }
    return condition;
  }

  std::vector<Step> steps(StateView state) override {
    std::vector<Step> allowed;
    for (Step& step : inner_.steps(state.first(state.size() - 1))) {
      if (const std::optional<Word> watch = watchAfter(state.back(), step.label)) {
        step.target.push_back(*watch);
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
  std::optional<Word> watchAfter(Word watch, Label label) const {
    return label == Label::Tau ? watch : watcher_(watch, labels()[label]);
  }

  StateSpace& inner_;
  Watcher watcher_;
};

}  // namespace lunsen
