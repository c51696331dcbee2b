#pragma once

#include "lunsen/compiler/crsm/dense/delays.h"
#include "lunsen/compiler/driver/model.h"

namespace lunsen::crsm {

/// A model that shows one run, whose times it is told once they are known.
class Stage : public Model {
public:
  /// The same evidence, with its steps.
  virtual Evidence show(TimedEvidence found) = 0;
};

/// What is asked of a system in dense time. All of it shares one automaton.
class DenseClaims {
public:
  using StageMaker = std::function<std::shared_ptr<Stage>()>;

  /// `system` and `budget` must outlive this, and this its claims and queries.
  DenseClaims(const System& system, StageMaker makeStage, Budget& budget);

  std::vector<Claim> deadlines();
  std::vector<Query> delays();
  /// As `Model::exactClaimsFor`.
  std::vector<std::optional<Claim>> claimsFor(std::span<const Property> properties,
                                              const CheckSettings& settings);
  /// In the order of the source.
  std::vector<SourceRange> transitionsThatNeverRun(Budget& budget);

private:
  using Refuter = std::function<std::optional<TimedEvidence>(CheckOutcome& search, Budget&)>;

  Claim claimOf(std::string name, Refuter refute);
  Automaton& automaton();

  const System& system_;
  StageMaker makeStage_;
  Budget& budget_;
  bool reduces_ = true;
  std::optional<Automaton> automaton_;
};

}  // namespace lunsen::crsm
