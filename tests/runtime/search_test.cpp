#include <sstream>

#include <gmock/gmock.h>

#include "lunsen/compiler/driver/load.h"
#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/scratch.h"

namespace lunsen::tests {
namespace {

/// The widest levels are then shared among threads.
constexpr Word side = 32;

/// Three counters that each count up to `side - 1`. A step of the first is offered twice. Each word
/// after the counters is a scrambled copy of one, which stays 0 until the counter is high. So keys
/// go on widening until late in a search.
class Cube : public StateSpace {
public:
  explicit Cube(std::size_t copies) : width_(3 + copies) {}

  PackedState initial() override { return PackedState(width_); }

  Condition expand(StateView state, Successors& successors) override {
    for (const std::size_t counter : {0, 1, 2, 0}) {
      if (state[counter] + 1 < side) {
        Word* const target = successors.add(Label::Tau);
        std::ranges::copy(state, target);
        ++target[counter];
        for (std::size_t word = 3; word < width_; ++word) {
          target[word] = target[word % 3] > 2 * word ? target[word % 3] * 0x9E3779B97F4B : 0;
        }
      }
    }
    return Condition::Running;
  }

  std::vector<Step> steps(StateView state) override { return stepsOfOneThread(*this, state); }
  bool satisfies(StateView /*state*/, Proposition /*proposition*/) override { return true; }
  std::unique_ptr<StateSpace> view(Preserving /*preserving*/) override {
    return std::make_unique<Cube>(width_ - 3);
  }
  bool canHoldLearning() const override { return true; }
  const Labels& labels() const override { return labels_; }

private:
  std::size_t width_;
  Labels labels_;
};

class CubeWithCopies : public testing::TestWithParam<std::size_t> {
protected:
  static constexpr Word states = side * side * side;
  static constexpr Word transitions = 3 * side * side * (side - 1);

  Cube cube{GetParam()};
  Budget budget;
};

TEST_P(CubeWithCopies, IsCountedRightOnAnyThreads) {
  for (const unsigned threads : {1, 2, 3}) {
    Size size;
    measure(cube, threads, budget, size);
    EXPECT_EQ(size.states, states);
    EXPECT_EQ(size.transitions, transitions);
  }
}

TEST_P(CubeWithCopies, HasItsFarCornerLast) {
  Search search(cube, budget);
  while (search.advance()) {
  }
  ASSERT_EQ(search.stateCount(), states);
  const StateView first = search[0];
  const StateView last = search[states - 1];
  EXPECT_TRUE(std::ranges::equal(first, cube.initial()));
  EXPECT_TRUE(std::ranges::equal(last.first(3), PackedState(3, side - 1)));
  EXPECT_EQ(search.runTo(states - 1).size(), 3 * (side - 1));
}

TEST_P(CubeWithCopies, IsNumberedAlikeOnAnyThreads) {
  Search alone(cube, budget);
  Search shared(cube, budget, {.threads = 3});
  Lts expected;
  Lts found;
  while (alone.advance()) {
    appendBatch(alone, expected);
  }
  while (shared.advance()) {
    appendBatch(shared, found);
  }
  ASSERT_EQ(found.stateCount(), states);
  for (State state = 0; state < states; ++state) {
    ASSERT_EQ(shared.copyOf(state), alone.copyOf(state));
    ASSERT_TRUE(std::ranges::equal(found.edges(state), expected.edges(state)));
  }
}

INSTANTIATE_TEST_SUITE_P(Words, CubeWithCopies, testing::Values(0, 1, 2, 8));

/// Loads the model anew, so that the threads find nothing interned.
std::string graphOf(const std::string& path, unsigned threads, Preserving preserving) {
  Workspace workspace;
  const Problem problem = load(path, {}, {}, workspace);
  const Lts lts =
      exploreBehaviour(problem.model->space(), workspace.budget, threads, preserving).lts;
  std::ostringstream text;
  writeAut(text, lts, {}, workspace.budget);
  return text.str();
}

// The agents meet new actions in levels that are wide enough for the threads to share.
TEST(Search, WritesTheSameGraphOnAnyThreads) {
  Scratch scratch;
  const std::string agents = scratch.write(
      "late.cwb",
      "A = a.a.a.a.a.a.a.a.a.a.a.(p.tau.q.0 + r.0); B = b.b.b.b.b.b.b.b.b.b.b.(s.t.0 + u.@); "
      "C = c.c.c.c.0; All = A | B | C | C | C | C;");
  for (const std::string& path : {agents, scratch.write("pipeline.lun", pipeline(8).lunsen)}) {
    for (const Preserving preserving : {Preserving::Everything, Preserving::Branching}) {
      EXPECT_TRUE(graphOf(path, 3, preserving) == graphOf(path, 1, preserving)) << path;
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
