#pragma once

#include "lunsen/compiler/crsm/dynamics.h"
#include "lunsen/runtime/check/check.h"

namespace lunsen::crsm {

/// A property that a run has broken.
struct Violation {
  enum class Kind { Invariant, Deadline };

  Kind kind = Kind::Invariant;
  std::string name;
  /// The facts that show it: "t = 2.5".
  std::vector<std::string> grounds;
};

/// Watches one run in continuous time for the invariants and deadlines of its system.
class Monitor {
public:
  explicit Monitor(const System& system);

  void testInvariants(const Configuration& configuration, Dynamics& dynamics);
  void noteAction(const std::string& action, Time now);

  /// The last time at which every response that is owed can still come; `never` if none is owed.
  Time nextDeadline() const;
  /// Nothing more happens up to and at `time`. That is `never` once the run has stopped.
  void testDeadlines(Time time);

  const std::vector<Violation>& violations() const { return violations_; }

private:
  struct Watch {
    const Deadline* deadline;
    /// The time of the first trigger that has had no response.
    std::optional<Time> triggered;

    Time due() const;
  };

  const System& system_;
  std::vector<Property> invariants_;
  std::vector<Watch> watches_;
  std::vector<Violation> violations_;
};

}  // namespace lunsen::crsm
