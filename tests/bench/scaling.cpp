#include <chrono>
#include <functional>

#include <fmt/format.h>

#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/tests/bench/process.h"

// Each job runs at two sizes, one ten times the other.

namespace lunsen::tests {
namespace {

using Shape = std::function<void(State index, State size, std::vector<Transition>&)>;

constexpr auto actionA = static_cast<Label>(1);

void reportGrowth(benchmark::State& state, State size,
                  const std::function<double(State)>& secondsFor) {
  const double small = secondsFor(size / 10);
  const double large = secondsFor(size);
  report(state, large,
         fmt::format("size {}; {:.1f} times the time of a tenth", size, large / small));
}

void chain(State index, State /*size*/, std::vector<Transition>& steps) {
  steps.push_back({index, actionA, index + 1});
}

void tauChain(State index, State size, std::vector<Transition>& steps) {
  steps.push_back({index, index + 1 == size ? actionA : Label::Tau, index + 1});
}

void alternatingChain(State index, State /*size*/, std::vector<Transition>& steps) {
  steps.push_back({index, index % 2 == 0 ? actionA : Label::Tau, index + 1});
}

/// A binary tree of silent steps whose leaves lead into a chain, each at another place.
void tauTree(State index, State size, std::vector<Transition>& steps) {
  const State third = size / 3;
  if (index < third) {
    steps.push_back({index, Label::Tau, 2 * index + 1});
    steps.push_back({index, Label::Tau, 2 * index + 2});
  } else {
    steps.push_back({index, actionA, index < 2 * third ? index + third : index + 1});
  }
}

/// A silent chain beside a visible one, with a rung at each state.
void ladder(State index, State size, std::vector<Transition>& steps) {
  const State half = size / 2;
  steps.push_back({index, actionA, index < half ? size - index : index + 1});
  if (index + 1 < half) {
    steps.push_back({index, Label::Tau, index + 1});
  }
}

/// Two states with a step to every state of a chain.
void hubs(State index, State /*size*/, std::vector<Transition>& steps) {
  if (index >= 2) {
    steps.insert(steps.end(),
                 {{0, actionA, index}, {1, actionA, index}, {index, actionA, index + 1}});
  }
}

void refine(benchmark::State& state, const Shape& shape, Equivalence equivalence) {
  reportGrowth(state, 1'000'000, [&](State size) {
    Labels labels;
    labels.visible("a");
    std::vector<Transition> steps;
    for (State index = 0; index < size; ++index) {
      shape(index, size, steps);
    }
    const Lts lts = Lts::fromTransitions(labels, size + 1, steps);
    Budget budget({.seconds = 20});
    const auto start = std::chrono::steady_clock::now();
    benchmark::DoNotOptimize(minimise(lts, equivalence, budget));
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  });
}

/// On a ring, a fixpoint that is iterated naively takes a round for each state.
void checkFormula(benchmark::State& state) {
  const Scratch folder;
  reportGrowth(state, 2'000'000, [&](State size) {
    std::string text = fmt::format("des (0,{0},{0})\n({1},b,0)\n", size, size - 1);
    for (State index = 0; index + 1 < size; ++index) {
      text += fmt::format("({},a,{})\n", index, index + 1);
    }
    folder.write("ring.aut", text);
    return timed(folder, "lunsen check ring.aut -f 'Always(Eventually(<b>T))'").seconds;
  });
}

void compileLines(benchmark::State& state) {
  const Scratch folder;
  reportGrowth(state, 10'000, [&](State lines) {
    std::string text = "program Long; var x: 0..3; var flag: boolean; port show: visible 0..3;\n";
    std::vector<std::string> calls;
    for (State procedure = 0; procedure < lines / 5; ++procedure) {
      text += fmt::format(
          "procedure p{};\n  if flag -> x := {} | true -> show!x endif;\n  flag := x = "
          "1\nendproc;\n",
          procedure, procedure % 4);
      calls.push_back(fmt::format("p{}", procedure));
    }
    folder.write("long.lun", fmt::format("{}begin {} end par flag := true\nendprog;\n", text,
                                         fmt::join(calls, ";\n")));
    return timed(folder, "lunsen compile long.lun -o long.cwb").seconds;
  });
}

/// A silent chain with an action of its own at each state, which saturation would square.
void minimiseSilentChain(benchmark::State& state) {
  const Scratch folder;
  reportGrowth(state, 50'000, [&](State size) {
    std::string text = fmt::format("des (0,{},{})\n", 2 * size, size + 1);
    for (State index = 0; index < size; ++index) {
      text += fmt::format("({0},tau,{1})\n({0},a{0},{2})\n", index, index + 1, size);
    }
    folder.write("chain.aut", text);
    return timed(folder, "lunsen minimise chain.aut").seconds;
  });
}

/// Every variable is written before any is read for the last time.
void optimiseLiveVariables(benchmark::State& state) {
  const Scratch folder;
  reportGrowth(state, 10'000, [&](State variables) {
    std::string declarations = "var x0: boolean;\n";
    std::string writes = "a?x0;\n";
    std::string reads;
    for (State index = 1; index < variables; ++index) {
      declarations += fmt::format("var x{}: boolean;\n", index);
      writes += fmt::format("x{} := not x{};\n", index, index - 1);
      reads += fmt::format("x0 := x0 = x{};\n", index);
    }
    folder.write("live.lun",
                 fmt::format("program Live; port a: visible boolean;\n{}{}{}a!x0 endprog;",
                             declarations, writes, reads));
    return timed(folder, "lunsen check live.lun").seconds;
  });
}

BENCHMARK_CAPTURE(refine, chainStrong, chain, Equivalence::Strong)->Apply(once);
BENCHMARK_CAPTURE(refine, chainWeak, chain, Equivalence::Weak)->Apply(once);
BENCHMARK_CAPTURE(refine, tauChainWeak, tauChain, Equivalence::Weak)->Apply(once);
BENCHMARK_CAPTURE(refine, alternatingBranching, alternatingChain, Equivalence::Branching)
    ->Apply(once);
BENCHMARK_CAPTURE(refine, tauTreeBranching, tauTree, Equivalence::Branching)->Apply(once);
BENCHMARK_CAPTURE(refine, ladderBranching, ladder, Equivalence::Branching)->Apply(once);
BENCHMARK_CAPTURE(refine, hubsStrong, hubs, Equivalence::Strong)->Apply(once);
BENCHMARK(checkFormula)->Apply(once);
BENCHMARK(compileLines)->Apply(once);
BENCHMARK(minimiseSilentChain)->Apply(once);
BENCHMARK(optimiseLiveVariables)->Apply(once);

}  // namespace
}  // namespace lunsen::tests
