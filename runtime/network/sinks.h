#pragma once

#include "lunsen/runtime/network/stubborn_sets.h"

namespace lunsen {

// Transitions go to a sink, which returns a copy of the source for the effects to be written on.
// It is also told of each move that is looked at.

template <std::size_t KnownWidth>
struct SuccessorSink {
  StateView source;
  Successors& successors;

  template <class... Choices>
  Word* add(Label label, Choices... /*choices*/) {
    Word* const target = successors.add(label);
    std::copy_n(source.data(), KnownWidth != 0 ? KnownWidth : source.size(), target);
    return target;
  }
  void look(std::uint32_t /*thread*/, const Move& /*move*/) {}
  std::size_t size() const { return successors.size(); }
};

template <std::size_t KnownWidth>
struct NotingSink : SuccessorSink<KnownWidth> {
  StubbornSets& sets;

  template <class... Choices>
  Word* add(Label label, Choices... choices) {
    sets.noteTransition(label, choices...);
    return SuccessorSink<KnownWidth>::add(label);
  }
  void look(std::uint32_t thread, const Move& move) { sets.noteMove(thread, move); }
};

struct StepSink {
  StateView source;
  std::vector<Step> steps;

  template <class... Choices>
  Word* add(Label label, Choices... choices) {
    steps.push_back({label, {choices...}, {source.begin(), source.end()}});
    return steps.back().target.data();
  }
  void look(std::uint32_t /*thread*/, const Move& /*move*/) {}
  std::size_t size() const { return steps.size(); }
};

}  // namespace lunsen
