#pragma once

#include "lunsen/compiler/crsm/dynamics.h"
#include "lunsen/compiler/lunsen/check/properties.h"

namespace lunsen::crsm {

/// Its state or its activity. A machine is in no state while it runs a command.
std::optional<checked::LabelId> labelAt(const MachineState& machine, const System& system);

/// A configuration as invariants and predicates see it. It must outlive the observation.
class Observation : public checked::Witness {
public:
  Observation(const Configuration& configuration, const System& system)
      : configuration_(configuration), system_(system) {}

  Integer read(checked::VariableId variable, std::size_t leaf) const override;
  Integer threadsAt(checked::LabelId label, const checked::LabelIndex& index) const override {
    return std::ssize(namesAt(label, index));
  }
  std::vector<std::string> namesAt(checked::LabelId label,
                                   const checked::LabelIndex& index) const override;
  const char* nobody() const override { return "no machine"; }

private:
  const Configuration& configuration_;
  const System& system_;
};

}  // namespace lunsen::crsm
