#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/dice.h"
#include "lunsen/tests/support/random_systems.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

constexpr double endless = DrawnMove::endless;
constexpr double horizon = 40;

/// A machine's time in one state, and how it leaves.
struct Stay {
  unsigned state = 0;
  int x = 0;
  double entered = 0;
  double left = endless;
  const DrawnMove* exit = nullptr;
};

/// Holds a run to the conditions of the paper's section 4.1, with no event lists.
class RunJudge {
public:
  explicit RunJudge(const DrawnSystem& system)
      : system_(system), stays_(system.machines, std::vector<Stay>(1)) {}

  void add(unsigned line, double start, double end) {
    const DrawnMove& move = system_.moves.at(line);
    Stay& stay = stays_[move.machine].back();
    EXPECT_TRUE(isEnabled(move, stay)) << line;
    if (move.isInternal()) {
      EXPECT_EQ(start, stay.entered + system_.delta);
      EXPECT_THAT(end - start - move.lowAt(stay.x),
                  testing::AllOf(testing::Ge(0), testing::Le(move.width)));
    } else if (move.kind == DrawnMove::Kind::Clock) {
      EXPECT_EQ(end, opening(move, stay));
    }
    stay.left = start;
    stay.exit = &move;
    stays_[move.machine].push_back(
        {move.to, move.kind == DrawnMove::Kind::Flip ? 1 - stay.x : stay.x, end});
  }

  /// Gives the number of communications. Nothing that was possible before `end` may be missing.
  unsigned conclude(double end) {
    for (unsigned machine = 0; machine < system_.machines; ++machine) {
      Stay& last = stays_[machine].back();
      for (const DrawnMove* move : movesOf(machine, last)) {
        last.left = move->isInternal() ? last.entered + system_.delta : last.left;
      }
    }
    unsigned communications = 0;
    for (unsigned machine = 0; machine < system_.machines; ++machine) {
      for (const Stay& stay : stays_[machine]) {
        for (const DrawnMove* move : movesOf(machine, stay)) {
          EXPECT_GE(earliestTimeOf(*move, stay), std::min(stay.left, end)) << move->text();
        }
        communications += stay.exit != nullptr && stay.exit->kind == DrawnMove::Kind::Send
                              ? judgeSending(stay)
                              : 0;
      }
    }
    return communications;
  }

private:
  static bool isEnabled(const DrawnMove& move, const Stay& stay) {
    return move.from == stay.state && move.neededX.value_or(stay.x) == stay.x;
  }

  double opening(const DrawnMove& move, const Stay& stay) const {
    return stay.entered + system_.delta + move.lowAt(stay.x);
  }

  std::vector<const DrawnMove*> movesOf(unsigned machine, const Stay& stay) const {
    std::vector<const DrawnMove*> moves;
    for (const auto& [line, move] : system_.moves) {
      if (move.machine == machine && isEnabled(move, stay)) {
        moves.push_back(&move);
      }
    }
    return moves;
  }

  double meeting(const DrawnMove& send, const Stay& sender, const DrawnMove& receive,
                 const Stay& receiver) const {
    const double time = std::max(opening(send, sender), opening(receive, receiver));
    const bool fits = time <= opening(send, sender) + send.width &&
                      time <= opening(receive, receiver) + receive.width;
    return fits && receive.kind == DrawnMove::Kind::Receive && receive.partner == send.machine
               ? time
               : endless;
  }

  double earliestTimeOf(const DrawnMove& move, const Stay& stay) const {
    if (move.kind != DrawnMove::Kind::Send && move.kind != DrawnMove::Kind::Receive) {
      return move.isInternal() ? stay.entered + system_.delta : opening(move, stay);
    }
    double earliest = endless;
    for (const Stay& other : stays_[move.partner]) {
      for (const DrawnMove* answer : movesOf(move.partner, other)) {
        const double time =
            move.kind == DrawnMove::Kind::Send ? meeting(move, stay, *answer, other) : endless;
        earliest = time < other.left ? std::min(earliest, time) : earliest;
      }
    }
    return earliest;
  }

  unsigned judgeSending(const Stay& stay) const {
    const auto isPartner = [&](const Stay& other) {
      return other.exit != nullptr && other.left == stay.left &&
             meeting(*stay.exit, stay, *other.exit, other) == stay.left;
    };
    EXPECT_TRUE(std::ranges::any_of(stays_[stay.exit->partner], isPartner)) << stay.left;
    return 1;
  }

  const DrawnSystem& system_;
  std::vector<std::vector<Stay>> stays_;
};

double timeIn(const nlohmann::json& text) {
  return std::stod(text.get<std::string>());
}

nlohmann::json simulationOf(const std::string& path, unsigned seed, double grain) {
  return answer({"simulate", path, "--seed", std::to_string(seed), "--grain",
                 fmt::format("{}", grain), "--until", fmt::format("{}", horizon)});
}

TEST(RandomMachines, CommunicateAtTheEarliestTimeInWellFormedHistories) {
  const Scratch scratch;
  unsigned communications = 0;
  for (unsigned seed = 0; seed < seedCount(40); ++seed) {
    const DrawnSystem system = drawSystem(seed, 0.25);
    SCOPED_TRACE(system.text);
    const std::string path = scratch.write("drawn.crsm", system.text);
    const nlohmann::json run = simulationOf(path, seed, 0.125);
    RunJudge judge(system);
    for (const nlohmann::json& entry : run["history"]) {
      if (entry.contains("line")) {
        judge.add(entry["line"], timeIn(entry.value("start", entry["time"])),
                  timeIn(entry["time"]));
      }
    }
    communications += judge.conclude(run["ending"] == "open" ? horizon : endless);
    const std::string history = lunsen({"simulate", path, "--seed", std::to_string(seed)}).out;
    EXPECT_EQ(lunsen({"check", path, "--history", "-"}, history).status, 0) << history;
  }
  EXPECT_GT(communications, 300);
}

TEST(RandomMachines, HaveEachWholeTimedRunAmongTheirPaths) {
  const Scratch scratch;
  for (unsigned seed = 0; seed < seedCount(30); ++seed) {
    const DrawnSystem system = drawSystem(seed, 1);
    SCOPED_TRACE(system.text);
    const std::string path = scratch.write("drawn.crsm", system.text);
    const nlohmann::json run = simulationOf(path, seed, 1);
    std::vector<std::string> trace;
    int now = 0;
    for (const nlohmann::json& entry : run["history"]) {
      for (; now < timeIn(entry["time"]); ++now) {
        trace.emplace_back("tick");
      }
      const std::string command = entry["command"].is_null() ? "" : entry["command"];
      if (command.ends_with('!') || command.starts_with("work")) {
        trace.push_back(command);
      }
    }
    const Outcome followed =
        lunsen({"simulate", path, "--trace", fmt::format("{}", fmt::join(trace, ","))});
    EXPECT_EQ(followed.status, 0) << followed.out << followed.err;
  }
}

TEST(RandomMachines, HaveNoPathThatThePaperForbids) {
  const Scratch scratch;
  unsigned communications = 0;
  for (unsigned seed = 0; seed < seedCount(40); ++seed) {
    const DrawnSystem system = drawSystem(seed, 1);
    SCOPED_TRACE(system.text);
    const Arguments walk{"simulate", scratch.write("drawn.crsm", system.text),
                         "-i",       "--json",
                         "--seed",   std::to_string(seed)};
    const nlohmann::json run = nlohmann::json::parse(lunsen(walk).out)["run"];
    RunJudge judge(system);
    std::map<unsigned, double> starts;
    for (const nlohmann::json& step : run["steps"]) {
      const unsigned line = step["line"];
      if (step["statement"].get<std::string>().starts_with("starts ")) {
        starts[line] = step["time"];
      } else {
        judge.add(line,
                  system.moves.at(line).isInternal() ? starts.at(line) : step["time"].get<double>(),
                  step["time"]);
      }
    }
    communications += judge.conclude(run["ending"] == "open" ? run["time"].get<double>() : endless);
  }
  EXPECT_GT(communications, 100);
}

}  // namespace
}  // namespace lunsen::tests
