#include "lunsen/compiler/crsm/static_rules.h"

#include <set>

#include <fmt/format.h>

#include "lunsen/compiler/crsm/machine_rules.h"
#include "lunsen/compiler/crsm/property_rules.h"
#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/declarations.h"
#include "lunsen/compiler/lunsen/warnings/warnings.h"

namespace lunsen::crsm {
namespace {

/// The first transition to use each end of a channel.
struct Ends {
  const Transition* sender = nullptr;
  const Transition* receiver = nullptr;
};

Table<checked::PortId, Ends> endsOfChannels(const System& system, Diagnostics& diagnostics) {
  Table<checked::PortId, Ends> channels(system.declared.ports.size());
  for (const Transition& transition : system.transitions) {
    if (!transition.usesChannel()) {
      continue;
    }
    const bool sends = transition.kind == Transition::Kind::Send;
    Ends& ends = channels[transition.channel];
    const Transition*& first = sends ? ends.sender : ends.receiver;
    if (first == nullptr) {
      first = &transition;
    } else if (first->machine != transition.machine) {
      diagnostics.error(
          transition.range,
          fmt::format("the channel '{}' already has {} as its {}",
                      system.declared.ports[transition.channel].name.text,
                      system.machines[first->machine].name.text, sends ? "sender" : "receiver"),
          "a channel leads from one machine to one other");
    }
  }
  return channels;
}

/// Empty if nothing is wrong with them.
std::string objectionTo(const Ends& ends, const System& system) {
  const auto nameAt = [&](const Transition* end) {
    return system.machines[end->machine].name.text;
  };
  if (ends.sender == nullptr && ends.receiver == nullptr) {
    return "dangles: no machine uses it";
  }
  if (ends.receiver == nullptr) {
    return fmt::format("dangles: {} sends on it, but no machine receives", nameAt(ends.sender));
  }
  if (ends.sender == nullptr) {
    return fmt::format("dangles: {} receives on it, but no machine sends", nameAt(ends.receiver));
  }
  return ends.sender->machine == ends.receiver->machine
             ? fmt::format("leads from {} to itself", nameAt(ends.sender))
             : "";
}

void connectChannels(System& system, Diagnostics& diagnostics) {
  const Table<checked::PortId, Ends> channels = endsOfChannels(system, diagnostics);
  for (const checked::PortId id : channels.ids()) {
    const ast::Name& name = system.declared.ports[id].name;
    const TypeId type = system.declared.ports[id].type;
    if (type != TypeId::RealTime && !system.declared.types.hasCodes(type)) {
      diagnostics.error(name.range, "what a channel carries may have at most " +
                                        counted(Types::mostValues, "value"));
    }
    if (const std::string objection = objectionTo(channels[id], system); !objection.empty()) {
      diagnostics.error(name.range, fmt::format("the channel '{}' {}", name.text, objection),
                        "a system is closed: its environment is one of its machines");
    } else {
      system.channels.add({channels[id].sender->machine, channels[id].receiver->machine});
    }
  }
}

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
