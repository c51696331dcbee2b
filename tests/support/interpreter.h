#pragma once

#include <memory>

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/runtime/space/state_space.h"
#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

class DirectSpace : public StateSpace {
public:
  /// The values of the program's own variables, element by element, except those that
  /// hold threads.
  virtual std::vector<std::string> variables(StateView state) const = 0;
  virtual const World& worldOf(StateView state) const = 0;
  /// Whether `variables` leaves out the variable of that name.
  virtual bool hides(std::string_view name) const = 0;
};

/// Runs the syntax tree itself, with a stack for each thread and no CCS. Its propositions are
/// the program's predicates and then its invariants. In a step, threads are numbered as they are
/// met. `program` must outlive the space.
std::unique_ptr<DirectSpace> interpret(const checked::Program& program);

}  // namespace lunsen::tests::direct
