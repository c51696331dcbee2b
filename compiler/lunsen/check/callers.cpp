#include "lunsen/compiler/lunsen/check/callers.h"

#include <map>

#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::checked {
namespace {

class CallerCount {
public:
  /// Callees go first. Calls within a group are tail calls, so all its members count alike.
  CallerCount(const std::set<ProcedureId>& counted, const Program& program)
      : counted_(counted), program_(program) {
    std::multimap<std::uint32_t, ProcedureId> byGroup;
    for (const ProcedureId id : program.procedures.ids()) {
      byGroup.emplace(program.procedures[id].group, id);
    }
    for (const auto& [group, id] : byGroup) {
      const std::uint64_t count = of(program.procedures[id].body);
      ofGroup_[group] = std::max(ofGroup_[group], count);
    }
  }

  std::uint64_t of(ProcedureId id) {
    return counted_.contains(id) ? 1 : ofGroup_[program_.procedures[id].group];
  }

private:
  std::uint64_t of(const Command& command) {
    constexpr std::uint64_t plenty = 1 << 20;
    if (const auto* call = std::get_if<Call>(&command.form)) {
      return of(call->procedure);
    }
    std::uint64_t count = 0;
    for (const Command* child : childrenOf(command)) {
      count = std::holds_alternative<Parallel>(command.form) ? count + of(*child)
                                                             : std::max(count, of(*child));
    }
    if (const auto* loop = std::get_if<For>(&command.form); loop != nullptr && loop->parallel) {
      count *= program_.types.valueCount(program_.variables[loop->binder.variable].type);
    }
    return std::min(count, plenty);
  }

  const std::set<ProcedureId>& counted_;
  const Program& program_;
  std::map<std::uint32_t, std::uint64_t> ofGroup_;
};

}  // namespace

std::uint64_t mostThreadsIn(const std::set<ProcedureId>& procedures, ProcedureId owner,
                            const Program& program) {
  return CallerCount(procedures, program).of(owner);
}

}  // namespace lunsen::checked
