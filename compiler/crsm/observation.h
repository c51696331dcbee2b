#pragma once

#include "lunsen/compiler/crsm/dynamics.h"
#include "lunsen/compiler/lunsen/check/properties.h"

namespace lunsen::crsm {

/// A configuration as invariants and predicates see it. It must outlive the observation.
class Observation : public checked::Witness {
public:
  Observation(const Configuration& configuration, const System& system)
      : configuration_(configuration), system_(system) {}

  Integer read(checked::VariableId variable, std::size_t element) const override;
  Integer threadsAt(checked::LabelId label) const override { return std::ssize(namesAt(label)); }
  NamedValue describe(checked::VariableId variable, std::size_t element) const override;
  std::vector<std::string> namesAt(checked::LabelId label) const override;
  const char* nobody() const override { return "no machine"; }

private:
  const Configuration& configuration_;
  const System& system_;
};

}  // namespace lunsen::crsm
