#include "lunsen/compiler/lunsen/warnings/warnings.h"

#include <fmt/format.h>

#include "lunsen/compiler/lunsen/warnings/open_conditionals.h"
#include "lunsen/compiler/lunsen/warnings/polled_copies.h"
#include "lunsen/compiler/lunsen/warnings/unreachable_code.h"

namespace lunsen {
namespace {

void warnAboutUnmatchedPorts(const tccs::Program& lowered, Diagnostics& diagnostics) {
  Table<tccs::PortId, std::set<tccs::Prefix::Kind>> uses(lowered.ports.size());
  for (const tccs::Agent& agent : lowered.agents) {
    for (const tccs::Arm& arm : agent.arms) {
      if (arm.prefix && arm.prefix->usesPort()) {
        uses[arm.prefix->port()].insert(arm.prefix->kind);
      }
    }
  }
  for (const tccs::PortId id : lowered.ports.ids()) {
    const tccs::Port& port = lowered.ports[id];
    if (!port.visible && uses[id].size() == 1) {
      const bool sends = uses[id].contains(tccs::Prefix::Kind::Send);
      diagnostics.warn("unmatched-port", port.declaration,
                       fmt::format("the port '{}' has a {} but no {}", port.name,
                                   sends ? "sender" : "receiver", sends ? "receiver" : "sender"),
                       "declare it 'visible' if the observer is at the other end");
    }
  }
}

}  // namespace

void warnAboutUnusedVariables(const checked::Program& source, Diagnostics& diagnostics) {
  for (const checked::Procedure& procedure : source.procedures) {
    for (const checked::VariableId id : procedure.variables) {
      const checked::Variable& variable = source.variables[id];
      if (!variable.isMentioned && !variable.readable && !variable.writable) {
        diagnostics.warn("unused-variable", variable.name.range,
                         fmt::format("the variable '{}' is never used", variable.name.text));
      }
    }
  }
}

void warnAboutProgram(const checked::Program& source, const tccs::Program& lowered,
                      Diagnostics& diagnostics) {
  warnAboutUnusedVariables(source, diagnostics);
  warnAboutUnmatchedPorts(lowered, diagnostics);
  warnAboutOpenConditionals(source, lowered, diagnostics);
  warnAboutPolledCopies(source, lowered, diagnostics);
  warnAboutUnreachableCode(source, diagnostics);
}

}  // namespace lunsen
