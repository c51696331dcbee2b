#pragma once

#include <map>

#include "lunsen/compiler/crsm/dynamics.h"
#include "lunsen/runtime/support/sequence_table.h"

namespace lunsen::crsm {

/// A system in discrete time. Each machine is a thread, and so is time, which comes last. A tick is
/// possible when nothing is due, and something is still to come.
class TickSpace : public StateSpace {
public:
  /// `system` must outlive the space. Throws `InputError` when it meets a time that is not whole.
  TickSpace(const System& system, Budget& budget);

  PackedState initial() override;
  Condition expand(StateView state, Successors& successors) override;
  std::vector<Step> steps(StateView state) override;
  bool satisfies(StateView state, Proposition proposition) override;
  std::vector<std::uint32_t> activeThreads(StateView state) override;
  const Labels& labels() const override { return labels_; }

  const System& system() const { return system_; }
  Configuration unpack(StateView state) const;

private:
  PackedState pack(const Configuration& configuration);
  Word pack(const MachineState& machine, Time now);
  Word pack(const Fault& fault);
  Time horizonOf(const MachineState& machine) const;
  static void requireWhole(Time time, const char* what, SourceRange range);
  std::vector<Step> stepsFrom(const Configuration& configuration);
  Step stepFor(const Occurrence& occurrence, Configuration configuration);

  const System& system_;
  Budget& budget_;
  Dynamics dynamics_;
  /// If there is one, the time itself is part of each state.
  const Transition* clockReading_ = nullptr;
  SequenceTable machineStates_;
  std::vector<Fault> faults_;
  std::map<std::pair<std::uint32_t, std::string>, Word> faultNumbers_;
  Labels labels_;
};

}  // namespace lunsen::crsm
