#pragma once

#include <optional>

#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {

/// What one modality of a distinguishing formula can find out about a state.
struct Experiment {
  /// Nothing for a divergence.
  std::optional<Label> label;
  State target;
  /// For the branching kinds, the state in which the step is taken. Otherwise the target again.
  State via;

  auto operator<=>(const Experiment&) const = default;
};

/// The experiments of each state of a system.
class Experiments {
public:
  /// For `DivergenceBranching`, every silent cycle of `lts` must be a loop on one state.
  Experiments(const Lts& lts, Equivalence kind, Budget& budget);

  Equivalence kind() const { return kind_; }
  const Labels& labels() const { return labels_; }
  State stateCount() const { return static_cast<State>(byState_.size()); }
  std::span<const Experiment> of(State state) const { return byState_[state]; }

  /// Those with the same label as `experiment`.
  std::span<const Experiment> answers(State state, const Experiment& experiment) const;

private:
  Equivalence kind_;
  Labels labels_;
  std::vector<std::vector<Experiment>> byState_;
};

/// The partitions that experiments of depth 1, 2 and so on make, until they part `left` from
/// `others`.
class Levels {
public:
  Levels(const Experiments& experiments, State left, const std::vector<State>& others,
         std::size_t mostLevels, Budget& budget);

  /// The least depth that parts them; nothing if no level here does.
  std::optional<std::uint32_t> depthBetween(State left, State right) const;

private:
  std::vector<std::vector<std::uint32_t>> classes_;
};

}  // namespace lunsen
