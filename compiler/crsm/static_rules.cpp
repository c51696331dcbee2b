#include "lunsen/compiler/crsm/static_rules.h"

#include <set>

#include <fmt/format.h>

#include "lunsen/compiler/crsm/channel_rules.h"
#include "lunsen/compiler/crsm/machine_rules.h"
#include "lunsen/compiler/crsm/property_rules.h"
#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/declarations.h"
#include "lunsen/compiler/lunsen/warnings/warnings.h"

namespace lunsen::crsm {
namespace {

void checkNames(const SystemSyntax& syntax, Diagnostics& diagnostics) {
  if (syntax.machines.empty()) {
    diagnostics.error(syntax.routine.name.range, "a system needs a machine");
  }
  std::set<std::string> machines;
  for (const MachineSyntax& machine : syntax.machines) {
    if (const ast::Name& name = machine.routine.name; !machines.insert(name.text).second) {
      diagnostics.error(name.range, fmt::format("'{}' is declared twice", name.text));
    }
  }
  for (const ast::PortDeclaration& channel : syntax.routine.ports) {
    if (channel.name.text == clockChannel) {
      diagnostics.error(channel.name.range, "each machine has a channel 'clock' already");
    }
  }
}

}  // namespace

System checkSystem(const SystemSyntax& syntax, CheckOptions options, Diagnostics& diagnostics) {
  options.isTimed = true;
  checked::Context context{options, diagnostics};
  checked::Scope predefined(context);
  checked::Scope outermost(predefined, context.program.procedures.add({syntax.routine.name}));
  System system{syntax.text, syntax.routine.name.text};
  checkNames(syntax, diagnostics);
  checkRoutine(outermost, syntax.routine);
  declareChannels(context.program, system);
  for (const MachineSyntax& machine : syntax.machines) {
    checkMachine(outermost, machine, system);
  }
  checkSystemProperties(outermost, syntax, system);
  if (syntax.delta) {
    system.delta = initialValues(outermost, *syntax.delta, TypeId::RealTime).front();
    system.deltaRange = syntax.delta->range;
  }
  diagnostics.stopOnErrors();
  if (system.delta == 0) {
    diagnostics.error(system.deltaRange, "delta must be above 0, so that time passes");
  }
  system.declared = std::move(context.program);
  connectChannels(system, diagnostics);
  diagnostics.stopOnErrors();
  warnAboutUnusedVariables(system.declared, diagnostics);
  return system;
}

}  // namespace lunsen::crsm
