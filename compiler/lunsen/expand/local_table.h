#pragma once

#include "lunsen/compiler/lunsen/tccs/machine.h"
#include "lunsen/runtime/support/sequence_table.h"

namespace lunsen::tccs {

/// Numbers the local states of a thread: each is a head, and then the values of some variables.
/// Many values are stored in groups, so that a state shares with others what a step did not change.
class LocalTable {
public:
  std::uint32_t intern(std::span<const Integer> state, const VariableSet& variables);

  Integer headOf(std::uint32_t local) const { return states_[local].front(); }
  void load(std::uint32_t local, const VariableSet& variables, Machine& machine) const;

private:
  SequenceTable states_;
  SequenceTable groups_;
};

}  // namespace lunsen::tccs
