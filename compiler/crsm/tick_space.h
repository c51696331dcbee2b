#pragma once

#include "lunsen/compiler/crsm/configuration_codes.h"

namespace lunsen::crsm {

/// A system in discrete time. Each machine is a thread, and so is time, which comes last. Time
/// moves when nothing is due, and something is still to come.
class TickSpace : public StateSpace {
public:
  /// `system` must outlive the space. With no `instants`, time moves by ticks, and the space throws
  /// `InputError` when it meets a time that is not whole. Otherwise it stops at each of those too,
  /// which are in ascending order, and wherever something can happen.
  TickSpace(const System& system, std::vector<Time> instants, Budget& budget);

  PackedState initial() override;
  Condition expand(StateView state, Successors& successors) override;
  std::vector<Step> steps(StateView state) override;
  bool satisfies(StateView state, Proposition proposition) override;
  std::vector<std::uint32_t> activeThreads(StateView state) override;
  const Labels& labels() const override { return labels_; }

  const System& system() const { return system_; }
  const std::vector<Time>& instants() const { return instants_; }
  Configuration unpack(StateView state) const { return codes_.unpack(state); }

  /// The steps in which these happen, each at its time, and then time moves on to the last instant.
  std::vector<Step> stepsAlong(std::span<const Occurrence> run);
  /// The converse, for a run from the start. The last is the time at its end.
  std::pair<std::vector<Occurrence>, Time> occurrencesIn(std::span<const Step> steps) const;
  /// How many of the steps it takes for so many occurrences.
  std::size_t stepsUpTo(std::size_t occurrences, std::span<const Step> steps) const;
  /// Its label for an action, or for silence, of another space.
  Label labelLike(Label label, const Labels& theirs);

private:
  PackedState pack(const Configuration& configuration);
  void requireWholeTimes(const Configuration& configuration) const;
  std::vector<Step> stepsFrom(const Configuration& configuration);
  Step stepFor(const Occurrence& occurrence, Configuration configuration);
  Step stepOfTime(std::span<const Occurrence> possible, Configuration configuration);
  std::vector<Choice> choicesOf(const Occurrence& occurrence) const;
  std::uint32_t threadOfTime() const { return static_cast<std::uint32_t>(system_.machines.size()); }

  const System& system_;
  std::vector<Time> instants_;
  Budget& budget_;
  Dynamics dynamics_;
  ConfigurationCodes codes_;
  /// If there is one, the time itself is part of each state.
  const Transition* clockReading_ = nullptr;
  Labels labels_;
};

}  // namespace lunsen::crsm
