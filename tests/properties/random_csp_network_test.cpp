#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/compiler/csp/assertions.h"
#include "lunsen/compiler/csp/names/resolve.h"
#include "lunsen/compiler/csp/network/compose.h"
#include "lunsen/compiler/csp/network/divergence.h"
#include "lunsen/compiler/csp/runs/source_map.h"
#include "lunsen/compiler/csp/runs/tracking.h"
#include "lunsen/compiler/csp/syntax/parse.h"
#include "lunsen/runtime/evidence/replay.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {
namespace {

/// Small processes that use every operator, and recur only where that keeps them finite.
class RandomComposition {
public:
  explicit RandomComposition(unsigned seed) : dice_(seed) {}

  std::string text() {
    std::string text = "channel a, b, c, d\n";
    for (const char* name : {"P", "Q", "R"}) {
      text += fmt::format("{} = {}\n", name, sequential(3, true));
    }
    text += fmt::format("SYSTEM = {}\n", composed(3));
    text += fmt::format("OTHER = {}\n", dice_.oneIn(2) ? composed(1) : "CHAOS(" + events() + ")");
    for (const char* model : {"T", "F", "FD"}) {
      text += fmt::format(
          "assert OTHER [{0}= SYSTEM  assert SYSTEM |~| OTHER [{0}= SYSTEM\n"
          "assert SYSTEM [{0}= OTHER  assert SYSTEM :[has trace [{0}]]: <a, b>\n",
          model);
    }
    return text +
           "assert SYSTEM :[deadlock free [F]]  assert SYSTEM :[divergence free]\n"
           "assert SYSTEM :[deterministic [F]]  assert SYSTEM :[deadlock free]\n" +
           fmt::format("assert SYSTEM \\ {} :[divergence free]", events());
  }

private:
  std::string event() { return dice_.pick<std::string>({"a", "b", "c", "d"}); }

  std::string events() {
    const std::string first = event();
    return dice_.oneIn(2) ? "{" + first + "}" : fmt::format("{{{}, {}}}", first, event());
  }

  std::string sequential(int depth, bool mayRecur) {
    if (depth == 0) {
      const bool recurs = mayRecur && !dice_.oneIn(3);
      return recurs ? event() + " -> " + dice_.pick<std::string>({"P", "Q", "R"})
                    : dice_.pick<std::string>({"SKIP", "SKIP", "STOP"});
    }
    if (dice_.oneIn(3)) {
      const std::string first = event();
      return fmt::format("{} -> {}", first, sequential(depth - 1, mayRecur));
    }
    const auto sign = dice_.pick<std::string>(
        {"[]", "[]", "|~|", ";", "[>", "/\\", "[| {a} |>", "|||", "[+ {b} +]"});
    const bool staysRight = sign == "|||" || sign == "[+ {b} +]";
    const bool staysLeft = staysRight || sign == ";" || sign == "/\\" || sign == "[| {a} |>";
    const std::string left = sequential(depth - 1, mayRecur && !staysLeft);
    return fmt::format("(({}) {} ({}))", left, sign,
                       sequential(depth - 1, mayRecur && !staysRight));
  }

  std::string composed(int depth) {
    if (depth == 0) {
      return dice_.oneIn(3) ? "(" + sequential(2, true) + ")"
                            : dice_.pick<std::string>({"P", "Q", "R"});
    }
    const std::string inner = composed(depth - 1);
    const std::string set = events();
    switch (dice_.below(10)) {
      case 0:
        return fmt::format("sbisim({})", inner);
      case 1:
        return fmt::format("normal({} \\ {})", inner, set);
      case 2:
        return fmt::format("(({0} \\ {1}) \\ {1})", inner, set);
      case 3:
        return fmt::format("({} |\\ {})", inner, set);
      case 4:
        return fmt::format("{}[[a <- b, a <- c, d <- b]]", inner);
      case 5:
        return fmt::format("({} [a <-> b, c <-> c] {})", inner, composed(depth - 1));
      case 6:
        return fmt::format("({} [{{a, b, c}} || {}] {})", inner, set, composed(depth - 1));
      default:
        return fmt::format("({} [| {} |] {})", inner, set, composed(dice_.below(depth)));
    }
  }

  Dice dice_;
};

/// A run that ends in a refusal must end where the process can refuse.
void expectRealRun(const Evidence& found, csp::ProcessSpace& searched, csp::ProcessSpace& traced,
                   Budget& budget) {
  csp::ProcessSourceMap sourceMap(traced);
  const Evidence run = replay(found, searched.labels(), sourceMap, budget);
  EXPECT_NO_THROW(trackOf(run.steps, traced, sourceMap.positions()));
  if (run.remarks.empty() || !run.remarks.front().starts_with("it can")) {
    return;
  }
  std::vector<std::string> offered;
  for (const Step& step :
       traced.steps(run.steps.empty() ? traced.initial() : run.steps.back().target)) {
    offered.push_back(traced.labels()[step.label]);
  }
  EXPECT_THAT(offered,
              testing::AnyOf(testing::Contains("✓"), testing::Not(testing::Contains("tau"))));
}

csp::Specification specificationOf(const std::string& text, Workspace& workspace) {
  return resolve(csp::parseScript(workspace.sources.add("p.csp", text).whole(), workspace),
                 workspace.diagnostics, workspace.budget);
}

bool mayDivergeOnceHidden(const std::string& hidden) {
  Workspace workspace;
  const csp::Specification specification = specificationOf(R"(channel c : {0..6}
    CELL(i) = c.i -> c.(i + 1) -> CELL(i)
    assert (|| i : {0..5} @ [{c.i, c.(i + 1)}] CELL(i)) \ )" + hidden +
                                                               " :[divergence free]",
                                                           workspace);
  csp::ProcessSpace chain(std::make_shared<csp::Processes>(specification, false,
                                                           workspace.diagnostics, workspace.budget),
                          specification.assertions.front().subject);
  return mayDiverge(*compose(chain, {100, 1}, workspace.budget).value().network, workspace.budget);
}

TEST(CspNetwork, OneVisibleLinkRulesOutDivergenceAlongAChain) {
  EXPECT_FALSE(mayDivergeOnceHidden("{}"));
  EXPECT_FALSE(mayDivergeOnceHidden("diff(Events, {c.0})"));
  EXPECT_FALSE(mayDivergeOnceHidden("diff(Events, {c.3})"));
  EXPECT_TRUE(mayDivergeOnceHidden("Events"));
}

TEST(RandomCsp, NetworksAndUnfoldedCallsGiveTheVerdictsOfTheTermsWithRealRuns) {
  constexpr std::array<csp::AssertionSettings, 3> everyWay{
      {{.threads = 2, .fewStates = 0}, {.engine = Engine::Symbolic}, {.fewStates = 1'000'000}}};
  std::array<std::size_t, 2> verdictCounts{};
  std::size_t reducedCount = 0;
  std::size_t symbolicCount = 0;
  for (unsigned seed = 0; seed < seedCount(60); ++seed) {
    const std::string text = RandomComposition(seed).text();
    SCOPED_TRACE(text);
    Workspace workspace{.budget = Budget({.states = 3000})};
    Budget& budget = workspace.budget;
    const csp::Specification specification = specificationOf(text, workspace);
    const auto processes = [&](bool areTraced) {
      return std::make_shared<csp::Processes>(specification, areTraced, workspace.diagnostics,
                                              budget);
    };
    const std::array shared{processes(false), processes(true)};
    for (const csp::Assertion& assertion : specification.assertions) {
      SCOPED_TRACE(assertion.range.text());
      csp::ProcessSpace searched(shared[0], assertion.subject);
      csp::ProcessSpace traced(shared[1], assertion.subject);
      bool holds = false;
      CheckOutcome search;
      try {
        holds = !refute(assertion, searched, {.reduces = false}, search, budget);
      } catch (const LimitReached&) {
        break;
      }
      ++verdictCounts[holds ? 1 : 0];
      for (const csp::AssertionSettings settings : everyWay) {
        Budget ample;
        const std::optional<Evidence> run = refute(assertion, searched, settings, search, ample);
        ASSERT_EQ(!run, holds) << settings.fewStates << " " << nameOf(settings.engine);
        reducedCount += search.wasReduced ? 1 : 0;
        symbolicCount += search.exactStates.empty() ? 0 : 1;
        if (run) {
          expectRealRun(*run, searched, traced, ample);
        }
      }
    }
  }
  EXPECT_THAT(verdictCounts, testing::Each(testing::Gt(100)));
  EXPECT_GT(reducedCount, 100);
  EXPECT_GT(symbolicCount, 20);
}

}  // namespace
}  // namespace lunsen::tests
