#include "lunsen/compiler/crsm/property_rules.h"

#include <map>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/families.h"
#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/declarations.h"
#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/expressions.h"
#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/types/values.h"

namespace lunsen::crsm {
namespace {

using VariablesByName = std::map<std::string, std::vector<checked::VariableId>>;

/// An array of that variable of each machine, if they all have one type.
std::optional<checked::VariableId> gathered(std::span<const Machine> family, std::size_t number,
                                            checked::Program& program, System& system) {
  std::vector<checked::VariableId> parts;
  checked::Variable whole = program.variables[family.front().variables[number]];
  whole.initial.clear();
  for (const Machine& machine : family) {
    const checked::Variable& part =
        program.variables[parts.emplace_back(machine.variables[number])];
    if (part.type != whole.type) {
      return std::nullopt;
    }
    llvm::append_range(whole.initial, part.initial);
  }
  whole.type = program.types.array(std::array{family.front().member->type}, whole.type);
  const checked::VariableId id = program.variables.add(std::move(whole));
  program.procedures[checked::ProcedureId::Main].variables.push_back(id);
  system.gatherings[id] = std::move(parts);
  return id;
}

/// The machines that one declaration gives, from that one on.
std::span<const Machine> familyFrom(std::size_t first, const System& system, const Types& types) {
  const std::span<const Machine> rest = std::span(system.machines).subspan(first);
  return rest.first(rest.front().member ? types.valueCount(rest.front().member->type) : 1);
}

VariablesByName variablesOf(System& system, checked::Program& program) {
  VariablesByName variables;
  for (std::size_t first = 0; first < system.machines.size();) {
    const std::span<const Machine> family = familyFrom(first, system, program.types);
    for (std::size_t number = 0; number < family.front().variables.size(); ++number) {
      auto& named = variables[program.variables[family.front().variables[number]].name.text];
      if (const auto whole =
              family.front().member ? gathered(family, number, program, system) : std::nullopt) {
        named.push_back(*whole);
        continue;
      }
      for (const Machine& machine : family) {
        named.push_back(machine.variables[number]);
      }
    }
    first += family.size();
  }
  return variables;
}

/// A label takes an index if all the arrays of machines that have it agree on its type.
void declareLabelIndices(const System& system, checked::Context& context) {
  std::set<checked::LabelId> disputed;
  for (const Machine& machine : system.machines) {
    for (const checked::LabelId label :
         machine.member ? system.labelsOf(machine) : std::vector<checked::LabelId>{}) {
      const TypeId known =
          context.labelIndexTypes.try_emplace(label, machine.member->type).first->second;
      if (!context.program.types.compatible(known, machine.member->type)) {
        disputed.insert(label);
      }
    }
  }
  std::erase_if(context.labelIndexTypes,
                [&](const auto& entry) { return disputed.contains(entry.first); });
}

/// A variable that only a property mentions is in use too.
void noteMentionsOfGatherings(const System& system, checked::Program& program) {
  for (const auto& [whole, parts] : system.gatherings) {
    for (const checked::VariableId part : parts) {
      program.variables[part].isMentioned |= program.variables[whole].isMentioned;
    }
  }
}

/// The constants of a machine's own enumerations come into sight with its variables.
void declareConstantsOf(TypeId type, checked::Scope& scope) {
  for (const std::string& constant : scope.types()[type].constants) {
    const checked::ValueEntry* const known = scope.findValue(constant);
    if (known == nullptr || std::holds_alternative<checked::Enumerator>(*known)) {
      scope.declareEnumerator({constant}, type);
    }
  }
  for (const TypeId part : scope.types()[type].parts) {
    declareConstantsOf(part, scope);
  }
  if (const Type& whole = scope.types()[type]; whole.element != TypeId::Invalid) {
    declareConstantsOf(whole.index, scope);
    declareConstantsOf(whole.element, scope);
  }
}

void refuseAmbiguity(const ast::Expr& expr, const VariablesByName& variables,
                     checked::Scope& scope) {
  const auto found = variables.find(expr.name.text);
  if (expr.kind == ast::Expr::Kind::Reference && found != variables.end() &&
      found->second.size() > 1) {
    scope.error(expr.name.range,
                fmt::format("several machines have a variable named '{}'", expr.name.text),
                "give the one that you mean a name of its own");
  }
  if (expr.kind != ast::Expr::Kind::Application ||
      (expr.name.text != "at" && expr.name.text != "count")) {
    for (const ast::Expr& operand : expr.operands) {
      refuseAmbiguity(operand, variables, scope);
    }
  }
}

/// Such a property would hold for that reason alone.
void refuseMissingMachine(const checked::Expr& expr, const System& system, checked::Scope& scope) {
  const auto& indexTypes = scope.context().labelIndexTypes;
  if (expr.kind != checked::Expr::Kind::Count || expr.operands.empty() ||
      !indexTypes.contains(expr.label)) {
    return;
  }
  const TypeId id = indexTypes.at(expr.label);
  const std::optional<Leaves> index = evaluate(scope.program(), expr.operands.front());
  const auto isMember = [&](const Machine& machine) {
    return machine.member && machine.member->value == index->front() &&
           llvm::is_contained(system.labelsOf(machine), expr.label);
  };
  if (index && llvm::none_of(system.machines, isMember)) {
    scope.error(expr.range, fmt::format("no machine with the index {} has '{}'",
                                        showValue(scope.types(), id, *index),
                                        scope.program().labels[expr.label]));
  }
}

void checkConditions(checked::Scope& outermost, const ast::Routine& routine, System& system) {
  checked::Program& program = outermost.program();
  declareLabelIndices(system, outermost.context());
  const VariablesByName variables = variablesOf(system, program);
  checked::Scope scope(outermost, outermost.procedure());
  for (const auto& [name, ids] : variables) {
    scope.declareValue(program.variables[ids.front()].name, ids.front());
  }
  for (const auto& [name, ids] : variables) {
    declareConstantsOf(program.variables[ids.front()].type, scope);
  }
  for (const ast::Definition& invariant : routine.invariants) {
    refuseAmbiguity(invariant.value, variables, scope);
  }
  for (const ast::Expr& predicate : scope.context().options.predicates) {
    refuseAmbiguity(predicate, variables, scope);
  }
  checkProperties(scope, routine);
  noteMentionsOfGatherings(system, program);
  if (scope.context().diagnostics.hasErrors()) {
    return;
  }
  for (const checked::Expr* property : propertiesOf(program)) {
    forEachExpr(*property,
                [&](const checked::Expr& part) { refuseMissingMachine(part, system, scope); });
  }
}

/// With its index, if it is given one.
std::string nameOfAction(checked::Scope& scope, const ActionSyntax& syntax, TypeId indexType) {
  if (!syntax.index || indexType == TypeId::Invalid) {
    return syntax.name.text;
  }
  if (indexType == TypeId::Unit) {
    scope.error(syntax.index->range, fmt::format("'{}' takes no index", syntax.name.text));
    return syntax.name.text;
  }
  const std::vector<Integer> leaves = initialValues(scope, *syntax.index, indexType);
  const Wide code =
      Calculator(scope.types()).encode(indexType, Leaves(leaves.begin(), leaves.end()));
  return scope.types().showElement(syntax.name.text, indexType, static_cast<Integer>(code));
}

std::string checkMessage(checked::Scope& scope, const ActionSyntax& syntax,
                         const checked::Port& port) {
  std::string name = nameOfAction(scope, syntax, port.index) + "!";
  if (!syntax.value) {
    return name;
  }
  const std::vector<Integer> leaves = initialValues(scope, *syntax.value, port.type);
  return name +
         showValue(scope.types(), port.type, Leaves(leaves.begin(), leaves.end()), Spacing::Tight);
}

std::string checkAction(checked::Scope& scope, const ActionSyntax& syntax, const System& system) {
  const checked::Program& program = scope.program();
  const std::string& name = syntax.name.text;
  if (const checked::PortId* const channel = scope.findPort(name)) {
    return checkMessage(scope, syntax, program.ports[*channel]);
  }
  std::vector<std::string> known;
  for (const Transition& transition : system.transitions) {
    if (!transition.label || known.emplace_back(program.labels[*transition.label]) != name) {
      continue;
    }
    if (syntax.value) {
      scope.error(syntax.value->range, "an activity carries no value");
    }
    return nameOfAction(scope, syntax,
                        system.machines[transition.machine].member.value_or(Member()).type);
  }
  for (const checked::Port& port : program.ports) {
    known.push_back(port.name.text);
  }
  scope.error(syntax.name.range, fmt::format("there is no channel or activity named '{}'", name),
              suggestion(name, known));
  return name;
}

Succession checkSuccession(checked::Scope& scope, const SuccessionSyntax& syntax,
                           const System& system) {
  return {checkAction(scope, syntax.trigger, system), checkAction(scope, syntax.response, system)};
}

Time checkBound(checked::Scope& scope, const ast::Expr& syntax) {
  const std::optional<Leaves> bound =
      evaluateConstant(scope, checkExpr(scope, syntax, TypeId::RealTime));
  if (bound && (bound->front() < 0 || bound->front() > latestTime)) {
    scope.error(syntax.range, bound->front() < 0 ? "a deadline cannot be negative" : formOfTimes);
  }
  return bound ? static_cast<Time>(bound->front()) : 0;
}

}  // namespace

void checkSystemProperties(checked::Scope& outermost, const SystemSyntax& syntax, System& system) {
  checkConditions(outermost, syntax.routine, system);
  std::set<std::string> names;
  for (const ast::Definition& invariant : syntax.routine.invariants) {
    names.insert(invariant.name.text);
  }
  for (const DeadlineSyntax& deadline : syntax.deadlines) {
    const ast::Name& name = deadline.name;
    if (!names.insert(name.text).second) {
      outermost.error(name.range, fmt::format("'{}' is declared twice", name.text));
    }
    const auto add = [&](checked::Scope& scope, const std::optional<Member>& member) {
      system.deadlines.push_back({nameOfMember(name.text, member, scope.types()),
                                  checkSuccession(scope, deadline.succession, system),
                                  checkBound(scope, deadline.bound)});
    };
    forEachMember(outermost, deadline.family, add);
  }
  for (const SuccessionSyntax& delay : syntax.delays) {
    system.delays.emplace_back(delay.range.oneLine(), checkSuccession(outermost, delay, system));
  }
}

}  // namespace lunsen::crsm
