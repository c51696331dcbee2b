#include "lunsen/compiler/crsm/property_rules.h"

#include <map>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/declarations.h"
#include "lunsen/compiler/types/values.h"

namespace lunsen::crsm {
namespace {

using VariablesByName = std::map<std::string, std::vector<checked::VariableId>>;

VariablesByName variablesOf(const System& system, const checked::Program& program) {
  VariablesByName variables;
  for (const Machine& machine : system.machines) {
    for (const checked::VariableId id : machine.variables) {
      variables[program.variables[id].name.text].push_back(id);
    }
  }
  return variables;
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

void checkConditions(checked::Scope& outermost, const ast::Routine& routine, const System& system) {
  const checked::Program& program = outermost.program();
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
}

std::vector<std::string> activitiesOf(const System& system, const checked::Program& program) {
  std::vector<std::string> names;
  for (const Transition& transition : system.transitions) {
    if (transition.label) {
      names.push_back(program.labels[*transition.label]);
    }
  }
  return names;
}

std::string checkAction(checked::Scope& scope, const ActionSyntax& syntax, const System& system) {
  const std::string& name = syntax.name.text;
  if (const checked::PortId* const channel = scope.findPort(name)) {
    const TypeId type = scope.program().ports[*channel].type;
    if (!syntax.value) {
      return name + "!";
    }
    const std::vector<Integer> leaves = initialValues(scope, *syntax.value, type);
    return name + "!" +
           showValue(scope.types(), type, Leaves(leaves.begin(), leaves.end()), Spacing::Tight);
  }
  std::vector<std::string> known = activitiesOf(system, scope.program());
  if (!llvm::is_contained(known, name)) {
    for (const checked::Port& port : scope.program().ports) {
      known.push_back(port.name.text);
    }
    scope.error(syntax.name.range, fmt::format("there is no channel or activity named '{}'", name),
                suggestion(name, known));
  } else if (syntax.value) {
    scope.error(syntax.value->range, "an activity carries no value");
  }
  return name;
}

Deadline checkDeadline(checked::Scope& scope, const DeadlineSyntax& syntax, const System& system) {
  const Integer ticks = constantNumber(scope, syntax.bound).value_or(0);
  if (ticks < 0) {
    scope.error(syntax.bound.range, "a deadline cannot be negative");
  }
  return {checkAction(scope, syntax.trigger, system), checkAction(scope, syntax.response, system),
          static_cast<std::uint64_t>(ticks)};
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
    system.deadlines.push_back({name.text, checkDeadline(outermost, deadline, system)});
  }
}

}  // namespace lunsen::crsm
