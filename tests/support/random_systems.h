#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace lunsen::tests {

/// Each machine has a variable x, of 0 or 1.
struct DrawnMove {
  enum class Kind { Send, Receive, Clock, Activity, Flip };
  static constexpr double endless = 1e9;

  Kind kind = Kind::Clock;
  unsigned machine = 0;
  unsigned partner = 0;
  unsigned from = 0;
  unsigned to = 0;
  std::optional<int> neededX;
  double low = 0;
  double perX = 0;
  double width = 0;

  bool isInternal() const { return kind == Kind::Activity || kind == Kind::Flip; }
  double lowAt(int x) const { return low + perX * x; }

  std::string text() const;
};

/// `S12` is state 2 of machine 1, and `c01` leads from machine 0 to machine 1.
struct DrawnSystem {
  static constexpr unsigned states = 3;

  unsigned machines = 0;
  double delta = 1;
  std::string text;
  /// By line.
  std::map<unsigned, DrawnMove> moves;
};

/// Every time is a multiple of `grain`. In a sharp system each offer lasts only an instant, so a
/// fraction of the grain can make two miss each other.
DrawnSystem drawSystem(unsigned seed, double grain, bool isSharp = false);

}  // namespace lunsen::tests
