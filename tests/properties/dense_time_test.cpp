#include <fmt/format.h>
#include <gmock/gmock.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/dense/zone_search.h"
#include "lunsen/compiler/crsm/model.h"
#include "lunsen/tests/support/dice.h"
#include "lunsen/tests/support/grid_twin.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

class DenseTime : public testing::Test {
protected:
  static constexpr int allowed = 9;
  static constexpr const char* deadline = "c10! follows c01! within 9";

  static DrawnSystem draw(unsigned seed, double grain = 1) {
    return drawSystem(seed, grain, seed % 3 != 0);
  }

  /// Some with three machines take seconds.
  static std::vector<unsigned> seedsOfPairs(unsigned usual) {
    std::vector<unsigned> seeds;
    for (unsigned seed = 0; seeds.size() < seedCount(usual); ++seed) {
      if (draw(seed).machines == 2) {
        seeds.push_back(seed);
      }
    }
    return seeds;
  }

  std::string save(const DrawnSystem& system, const std::string& properties = "") const {
    std::string text = system.text;
    return scratch_.write("drawn.crsm", text.insert(text.rfind("endsys"), properties));
  }

  /// The invariant `I02` says that the first machine is never in state 0 with the second in 2.
  static std::map<std::string, std::vector<unsigned>> allStatesOf(const DrawnSystem& system) {
    std::map<std::string, std::vector<unsigned>> named{{"I", {}}};
    for (unsigned machine = 0; machine < system.machines; ++machine) {
      for (auto [name, states] : std::exchange(named, {})) {
        states.push_back(0);
        for (; states.back() < DrawnSystem::states; ++states.back()) {
          named[name + std::to_string(states.back())] = states;
        }
      }
    }
    return named;
  }

  static std::string invariantsOf(const DrawnSystem& system) {
    std::string text;
    for (const auto& [name, states] : allStatesOf(system)) {
      text += fmt::format("invariant {} = false", name);
      for (unsigned machine = 0; machine < system.machines; ++machine) {
        text += fmt::format(" or not at(S{}{})", machine, states[machine]);
      }
      text += ";\n";
    }
    return text;
  }

  /// In runs of their own, as a state that an invariant names is not passed over.
  GridFindings findingsByZones(const DrawnSystem& system) const {
    GridFindings found{.deadlocks = !verdicts({save(system)}).at("deadlock-free"),
                       .isLate = !verdicts({save(system), "-f", deadline}).at(deadline)};
    const Verdicts invariants = verdicts({save(system, invariantsOf(system))});
    for (const auto& [name, states] : allStatesOf(system)) {
      if (!invariants.at(name)) {
        found.states.insert(states);
      }
    }
    return found;
  }

  Scratch scratch_;
};

// With n clocks, each region has a point on the grid of 1 / (n + 1). The deadline has one too.
TEST_F(DenseTime, AgreesWithAFineGrid) {
  unsigned tried = 0;
  unsigned needingFractions = 0;
  for (unsigned seed = 0; seed < seedCount(120); ++seed) {
    const DrawnSystem system = draw(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, system.text));
    if (const auto fine = searchGrid(system, static_cast<int>(system.machines) + 2, allowed)) {
      const GridFindings exact = findingsByZones(system);
      EXPECT_EQ(exact.states, fine->states);
      EXPECT_EQ(exact.deadlocks, fine->deadlocks);
      EXPECT_EQ(exact.isLate, fine->isLate);
      ++tried;
      needingFractions += searchGrid(system, 1, allowed) != fine ? 1 : 0;
    }
  }
  EXPECT_GT(tried, 80);
  EXPECT_GT(needingFractions, 2);
}

TEST_F(DenseTime, EachCounterexampleIsAWellFormedHistoryThatReplays) {
  const std::string saved = scratch_.path("run.json");
  const std::string history = scratch_.path("run.history");
  unsigned failures = 0;
  for (const unsigned seed : seedsOfPairs(16)) {
    const DrawnSystem system = draw(seed, 0.25);
    SCOPED_TRACE(system.text);
    const std::string path =
        save(system, invariantsOf(system) + "deadline D = c10! follows c01! within 2.1;");
    const nlohmann::json results = answer({"check", path, "-o", saved})["results"];
    for (const nlohmann::json& result : results) {
      if (result["holds"] == false) {
        const Arguments replay{"simulate", path, "--replay", saved, "--property", result["name"]};
        EXPECT_EQ(answer(replay)["run"]["exact_time"], result["counterexample"]["exact_time"]);
        Arguments writing = replay;
        writing.insert(writing.end(), {"-o", history});
        ASSERT_LT(lunsen(writing).status, 2);
        EXPECT_EQ(lunsen({"check", path, "--history", history}).status, 0) << readFile(history);
        ++failures;
      }
    }
  }
  EXPECT_GT(failures, 50);
}

TEST_F(DenseTime, TheGreatestDelayIsTheTightestDeadline) {
  unsigned bounded = 0;
  for (const unsigned seed : seedsOfPairs(60)) {
    const DrawnSystem system = draw(seed);
    SCOPED_TRACE(system.text);
    if (system.text.find("work0") == std::string::npos) {
      continue;
    }
    const std::string path = save(system);
    const auto meets = [&](double limit) {
      const std::string formula = fmt::format("work0 follows work0 within {}", limit);
      return verdicts({path, "-f", formula}).at(formula);
    };
    const std::string bounds = lunsen({"check", path, "--bounds", "work0 follows work0"}).out;
    const std::string line = bounds.substr(0, bounds.find('\n'));
    if (line.find("at most") != std::string::npos || line.find("less than") != std::string::npos) {
      const double greatest = std::stod(line.substr(line.rfind(' ')));
      EXPECT_TRUE(meets(greatest)) << line;
      EXPECT_FALSE(meets(greatest - 0.125)) << line;
      ++bounded;
    } else if (line.find("never") != std::string::npos && !line.ends_with("happens")) {
      EXPECT_FALSE(meets(200)) << line;
    }
  }
  EXPECT_GT(bounded, 5);
}

TEST_F(DenseTime, ReductionsAndTheUnitOfTimeChangeNoVerdict) {
  for (const unsigned seed : seedsOfPairs(25)) {
    const DrawnSystem system = draw(seed);
    SCOPED_TRACE(system.text);
    const auto check = [&](const DrawnSystem& own, const Arguments& more) {
      Arguments arguments{save(own), "--ltl", "G F c01!", "--ltl", "G (c01! -> F c10!)"};
      llvm::append_range(arguments, more);
      return verdicts(arguments);
    };
    const Verdicts plain = check(system, {});
    EXPECT_EQ(check(system, {"--no-reduce"}), plain);
    EXPECT_EQ(check(draw(seed, 1000), {}), plain);
    EXPECT_EQ(answer({"check", save(draw(seed, 1000))})["states"],
              answer({"check", save(system)})["states"]);
  }
}

/// Follows a simulation with one value of the clocks.
class ClockValues {
public:
  ClockValues(crsm::Automaton& automaton, std::size_t clocks)
      : automaton_(automaton), zone_(clocks) {}

  const zones::Zone& zone() const { return zone_; }
  crsm::LocationId location() const { return location_; }

  void waitUntil(Time time) {
    const std::int64_t shown = zone_.least(1) + time - std::exchange(now_, time);
    zone_.letTimePass();
    zone_ = zone_.where(std::array{zones::atLeast(1, shown), zones::atMost(1, shown)}).value();
  }

  void take(crsm::TransitionId transition, std::optional<crsm::TransitionId> receiver) {
    const std::vector<crsm::Switch>& switches = automaton_[location_].switches;
    const auto found = llvm::find_if(switches, [&](const crsm::Switch& each) {
      return each.occurrence.transition == transition && each.occurrence.receiver == receiver;
    });
    ASSERT_NE(found, switches.end());
    for (const crsm::Window& window : found->windows) {
      EXPECT_THAT(zone_.least(window.clock),
                  testing::AllOf(testing::Ge(window.opens), testing::Le(window.closes)));
      zone_.reset(window.clock);
    }
    location_ = automaton_.follow(location_, found - switches.begin(), now_).target;
  }

private:
  crsm::Automaton& automaton_;
  crsm::LocationId location_ = crsm::Automaton::start;
  zones::Zone zone_;
  Time now_ = 0;
};

/// A command starts as soon as it can, and so before whatever else happens then.
std::vector<crsm::Occurrence> occurrencesIn(const crsm::History& history,
                                            const crsm::System& system) {
  using Kind = crsm::Transition::Kind;
  std::vector<crsm::Occurrence> starts;
  std::vector<crsm::Occurrence> ends;
  for (const crsm::Entry& entry : history) {
    if (!entry.transition) {
      continue;
    }
    const Kind kind = system.transitions[*entry.transition].kind;
    if (kind == Kind::Receive) {
      ends.back().receiver = entry.transition;
      continue;
    }
    if (kind == Kind::Activity || kind == Kind::Program) {
      starts.push_back({.time = entry.start, .transition = *entry.transition});
    }
    ends.push_back({.time = entry.time, .transition = *entry.transition});
  }
  llvm::append_range(starts, ends);
  std::ranges::stable_sort(starts, {}, &crsm::Occurrence::time);
  return starts;
}

TEST_F(DenseTime, NothingThatTheSimulatorReachesLiesOutsideTheZones) {
  // The commands that run when a simulation is cut are not in its history.
  constexpr Time cut = 60 * timeUnit;
  constexpr Time complete = 50 * timeUnit;
  unsigned points = 0;
  for (unsigned seed = 0; seed < seedCount(60); ++seed) {
    const DrawnSystem drawn = draw(seed);
    SCOPED_TRACE(drawn.text);
    Workspace workspace;
    const crsm::System system =
        compileMachines(workspace.sources.add("drawn", drawn.text), {}, {}, workspace);
    crsm::Automaton automaton(system, false, workspace.budget);
    crsm::ZoneGraph graph(automaton, {}, workspace.budget);
    std::map<crsm::LocationId, std::vector<zones::Zone>> found;
    const auto keep = [&](crsm::ZoneSearch::Node /*node*/, const crsm::SymbolicState& state) {
      found[state.place.location].push_back(state.zone);
    };
    for (crsm::ZoneSearch search(graph, {.onState = keep}, workspace.budget); search.advance();) {
    }

    ClockValues values(automaton, graph.timeOfDay());
    const crsm::TimedRun run = simulate(system, {.seed = seed, .until = cut}, workspace.budget);
    for (const crsm::Occurrence& next : occurrencesIn(run.history, system)) {
      if (next.time > complete || HasFailure()) {
        break;
      }
      values.waitUntil(next.time);
      const crsm::Ceilings ceilings = graph.ceilingsAt({values.location()});
      EXPECT_TRUE(llvm::any_of(found[values.location()], [&](const zones::Zone& zone) {
        return zone.simulates(values.zone(), ceilings);
      })) << next.time;
      values.take(next.transition, next.receiver);
      ++points;
    }
  }
  EXPECT_GT(points, 1000);
}

}  // namespace
}  // namespace lunsen::tests
