#include "lunsen/compiler/lunsen/lower/procedures.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::tccs {

Frame Procedures::outermostFrame() {
  Frame frame{.procedure = checked::ProcedureId::Main};
  declareLocals(frame, source_.procedures[checked::ProcedureId::Main].name.range);
  return frame;
}

Activation& Procedures::activate(const checked::Procedure& callee, const Site& site) {
  Activation& activation = activations_.emplace_back();
  activation.group = callee.group;
  activation.site = site;
  activation.exit.hole = Combinators(program_, site).declare();
  for (const checked::Parameter& parameter : callee.parameters) {
    if (parameter.isCopiedOut()) {
      const checked::Variable& result = source_.variables[parameter.variable];
      const VarId copy = program_.expressions.addVariable(result.name.text + "'", result.type);
      activation.exit.values.push_back(program_.expressions.variable(copy));
    }
  }
  return activation;
}

Instance& Procedures::instantiate(Activation& activation, checked::ProcedureId callee,
                                  const Frame& caller, const std::vector<PortId>& ports) {
  const checked::Procedure& procedure = source_.procedures[callee];
  const Frame* const parent = caller.frameOf(procedure.parent);
  const auto [entry, isNew] = activation.instances.try_emplace({callee, parent, ports});
  Instance& instance = entry->second;
  if (!isNew) {
    return instance;
  }
  const Site& site = activation.site;
  const RoutineId routine =
      program_.routines.add({procedure.name.text, site.origin.routine, site.thread,
                             site.origin.statement, site.block.has_value()});
  instance = {{parent, callee, routine}, &activation, Combinators(program_, site).declare()};
  auto port = ports.begin();
  for (const checked::Parameter& parameter : procedure.parameters) {
    std::optional<VarId>& argument = instance.arguments.emplace_back();
    if (parameter.mode == checked::Mode::Port) {
      if (const TypeId index = program_.ports[*port].index; index != TypeId::Unit) {
        argument = program_.expressions.addVariable(source_.ports[parameter.port].name.text, index);
      }
      instance.frame.ports[parameter.port] = {*port++, argument};
      continue;
    }
    addRegister(instance.frame, parameter.variable, site.origin.statement);
    program_.registers[instance.frame.registerOf(parameter.variable)].isArgument =
        parameter.isCopiedIn();
    if (const checked::Variable& formal = source_.variables[parameter.variable];
        parameter.isCopiedIn()) {
      argument = program_.expressions.addVariable(formal.name.text + "'", formal.type);
    }
  }
  declareLocals(instance.frame, site.origin.statement);
  pending_.push_back(&instance);
  return instance;
}

Instance* Procedures::takePending() {
  if (pending_.empty()) {
    return nullptr;
  }
  Instance* const instance = pending_.back();
  pending_.pop_back();
  return instance;
}

void Procedures::define(const Instance& instance, const Fragment& body) {
  const checked::ProcedureId id = *instance.frame.procedure;
  Site site = instance.activation->site;
  site.origin = {source_.procedures[id].name.range, instance.frame.routine, true};
  const Combinators build(program_, site);
  const Fragment whole =
      build.Before(build.Before(initialise(instance, build), body), giveResults(instance, build));
  build.define(instance.entry, {whole.entry});
}

/// Locals start anew at every call.
Fragment Procedures::initialise(const Instance& instance, const Combinators& build) {
  const checked::Procedure& procedure = source_.procedures[*instance.frame.procedure];
  Expressions& exprs = program_.expressions;
  Fragment all = build.Done();
  const auto setUp = [&](checked::VariableId variable, std::optional<VarId> argument) {
    const RegisterId id = instance.frame.registerOf(variable);
    const Register& target = program_.registers[id];
    Integer index = program_.types()[target.index].low;
    for (const Integer initial : target.initial) {
      const ExprId value =
          argument ? exprs.variable(*argument) : exprs.constant(target.type, initial);
      all = build.Before(all,
                         build.prefixed(build.put(id, exprs.constant(target.index, index++), value),
                                        build.Done()));
    }
  };
  for (const auto& [parameter, argument] : llvm::zip(procedure.parameters, instance.arguments)) {
    if (parameter.mode != checked::Mode::Port) {
      setUp(parameter.variable, argument);
    }
  }
  for (const checked::VariableId variable : procedure.variables) {
    setUp(variable, std::nullopt);
  }
  return all;
}

Fragment Procedures::giveResults(const Instance& instance, const Combinators& build) {
  const Exit& exit = instance.activation->exit;
  Fragment rest{exit.hole};
  auto copy = exit.values.rbegin();
  for (const checked::Parameter& parameter :
       llvm::reverse(source_.procedures[*instance.frame.procedure].parameters)) {
    if (parameter.isCopiedOut()) {
      const VarId result = program_.expressions[*copy++].variable();
      rest = build.prefixed(
          build.get(instance.frame.registerOf(parameter.variable), ExprId::Unit, result), rest);
    }
  }
  return rest;
}

void Procedures::declareLocals(Frame& frame, SourceRange use) {
  const checked::Procedure& procedure = source_.procedures[*frame.procedure];
  for (const checked::VariableId id : procedure.variables) {
    addRegister(frame, id, use);
  }
  for (const checked::PortId id : procedure.ports) {
    const checked::Port& port = source_.ports[id];
    frame.ports[id] = {
        program_.ports.add({port.name.text, port.name.range, port.type, port.index, port.visible})};
    count(program_.types().valueCount(port.index), use);
  }
}

void Procedures::addRegister(Frame& frame, checked::VariableId id, SourceRange use) {
  const checked::Variable& variable = source_.variables[id];
  count(variable.initial.size(), use);
  frame.registers[id] = program_.registers.add({
      .name = variable.name.text,
      .declaration = variable.name.range,
      .type = variable.type,
      .index = variable.index,

      .routine = frame.routine,
      .initial = variable.initial,
      .replacement = std::vector<std::optional<VarId>>(variable.initial.size()),
      .readable = variable.readable,
      .writable = variable.writable,
  });
}

void Procedures::count(std::size_t elements, SourceRange use) {
  elements_ += elements;
  if (elements_ > checked::mostElementsInAll) {
    failAt(use,
           fmt::format("the program needs more than {} and ports",
                       counted(checked::mostElementsInAll, "variable")),
           "each element of an array counts, and each call has its own locals");
  }
}

}  // namespace lunsen::tccs
