#pragma once

#include "lunsen/compiler/crsm/tick_space.h"
#include "lunsen/runtime/evidence/source_map.h"

namespace lunsen::crsm {

class MachineSourceMap : public SourceMap {
public:
  explicit MachineSourceMap(TickSpace& space)
      : SourceMap(space), own_(space), system_(space.system()) {}

  bool isTimed() const override { return true; }
  std::vector<std::string> instants() const override;
  std::optional<std::string> instantOf(StateView state) const override;
  std::vector<Event> describe(StateView state, const Step& step) override;
  std::vector<std::string> threadNames() const override;
  std::vector<Standing> standings(StateView state) override;
  std::vector<VariableGroup> variables(StateView state) override;
  std::vector<std::string> grounds(StateView state, Proposition proposition) override;
  std::string_view sourceText() const override { return system_.text.text(); }

  const TickSpace& ticks() const { return own_; }

private:
  Event eventOf(TransitionId id, const Configuration& before, const Configuration& after) const;

  TickSpace& own_;
  const System& system_;
};

}  // namespace lunsen::crsm
