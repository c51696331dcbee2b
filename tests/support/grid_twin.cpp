#include "lunsen/tests/support/grid_twin.h"

#include <algorithm>
#include <unordered_set>

namespace lunsen::tests {
namespace {

/// The rules of section 4.1 of Shaw's paper, one instant at a time.
class GridSearch {
public:
  GridSearch(const DrawnSystem& system, int steps, int allowed)
      : system_(system), steps_(steps), allowed_(allowed * steps) {}

  std::optional<GridFindings> run() && {
    constexpr std::size_t mostPoints = 40'000;
    reach({.machines = std::vector<Position>(system_.machines)});
    while (!open_.empty() && seen_.size() < mostPoints) {
      const Point point = std::move(open_.back());
      open_.pop_back();
      expand(point);
    }
    return open_.empty() ? std::optional(findings_) : std::nullopt;
  }

private:
  using Kind = DrawnMove::Kind;

  struct Position {
    unsigned state = 0;
    int x = 0;
    /// Since it entered the state, or started the command.
    int age = 0;
    /// The line of that command, or 0.
    unsigned busy = 0;
  };

  struct Point {
    std::vector<Position> machines;
    /// How long an answer has been owed.
    std::optional<int> owed;
  };

  /// No bound that is drawn is as large.
  int oldest() const { return 16 * steps_; }

  void reach(Point point) {
    std::u32string key(1, point.owed.value_or(-1));
    for (const Position& each : point.machines) {
      key +=
          {each.state, static_cast<char32_t>(each.x), static_cast<char32_t>(each.age), each.busy};
    }
    if (seen_.insert(key).second) {
      open_.push_back(std::move(point));
    }
  }

  double opening(const DrawnMove& move, const Position& position) const {
    return (system_.delta + move.lowAt(position.x)) * steps_;
  }

  bool isOpen(const DrawnMove& move, const Point& point) const {
    const Position& own = point.machines[move.machine];
    if (own.busy != 0 || move.from != own.state || move.neededX.value_or(own.x) != own.x) {
      return false;
    }
    const double late = own.age - (move.isInternal() ? system_.delta * steps_ : opening(move, own));
    return late >= 0 && late <= move.width * steps_;
  }

  /// What must happen before time passes.
  std::vector<Point> urgentAt(const Point& point) const {
    std::vector<Point> found;
    for (const auto& [line, move] : system_.moves) {
      if (move.kind == Kind::Receive || !isOpen(move, point)) {
        continue;
      }
      Point next = point;
      Position& own = next.machines[move.machine];
      own = move.isInternal() ? Position{own.state, own.x, 0, line} : Position{move.to, own.x};
      if (move.kind == Kind::Send) {
        addMeetings(move, point, next, found);
      } else {
        found.push_back(next);
      }
    }
    return found;
  }

  void addMeetings(const DrawnMove& send, const Point& before, Point next,
                   std::vector<Point>& found) const {
    if (send.machine == 1 && send.partner == 0) {
      next.owed.reset();
    } else if (send.machine == 0 && send.partner == 1) {
      next.owed = next.owed.value_or(0);
    }
    for (const auto& [line, move] : system_.moves) {
      const bool answers = move.kind == Kind::Receive && move.machine == send.partner &&
                           move.partner == send.machine;
      if (answers && isOpen(move, before)) {
        next.machines[move.machine] = {move.to, before.machines[move.machine].x};
        found.push_back(next);
      }
    }
  }

  /// Gives whether all the commands may go on.
  bool endCommands(const Point& point) {
    bool mayGoOn = true;
    for (const Position& own : point.machines) {
      if (own.busy == 0) {
        continue;
      }
      const DrawnMove& move = system_.moves.at(own.busy);
      const double late = own.age - move.lowAt(own.x) * steps_;
      mayGoOn = mayGoOn && late < move.width * steps_;
      if (late >= 0) {
        Point next = point;
        next.machines[move.machine] = {move.to, move.kind == Kind::Flip ? 1 - own.x : own.x};
        reach(next);
      }
    }
    return mayGoOn;
  }

  void passTime(Point point) {
    const auto isOld = [&](const Position& each) { return each.age == oldest(); };
    findings_.deadlocks = findings_.deadlocks || std::ranges::all_of(point.machines, isOld);
    for (Position& each : point.machines) {
      each.age = std::min(each.age + 1, oldest());
    }
    if (point.owed && ++*point.owed > allowed_) {
      findings_.isLate = true;
    }
    if (findings_.isLate) {
      point.owed.reset();
    }
    reach(std::move(point));
  }

  void expand(const Point& point) {
    std::vector<unsigned> states;
    for (const Position& each : point.machines) {
      if (each.busy == 0) {
        states.push_back(each.state);
      }
    }
    if (states.size() == system_.machines) {
      findings_.states.insert(states);
    }
    const std::vector<Point> urgent = urgentAt(point);
    for (const Point& next : urgent) {
      reach(next);
    }
    if (endCommands(point) && urgent.empty()) {
      passTime(point);
    }
  }

  const DrawnSystem& system_;
  int steps_;
  int allowed_;
  std::unordered_set<std::u32string> seen_;
  std::vector<Point> open_;
  GridFindings findings_;
};

}  // namespace

std::optional<GridFindings> searchGrid(const DrawnSystem& system, int steps, int allowed) {
  return GridSearch(system, steps, allowed).run();
}

}  // namespace lunsen::tests
