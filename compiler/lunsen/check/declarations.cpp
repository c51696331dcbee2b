#include "lunsen/compiler/lunsen/check/declarations.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/commands.h"
#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/expressions.h"
#include "lunsen/compiler/lunsen/check/path_rules.h"
#include "lunsen/compiler/lunsen/check/type_expressions.h"

namespace lunsen::checked {
namespace {

/// Each is an action of its own, for the observer to choose from.
constexpr std::uint64_t mostVisibleValues = 1 << 16;

/// Names first and meanings after, because declarations stand in any order.
class RoutineChecker {
public:
  RoutineChecker(Scope& scope, const ast::Routine& routine)
      : scope_(scope), routine_(routine), program_(scope.program()), types_(scope.types()) {}

  void run() {
    declareParameters();
    declareTypesAndConstants();
    declareObjects();
    defineTypesAndConstants();
    for (const auto& [syntax, id] : llvm::zip(routine_.variables, self().variables)) {
      defineVariable(syntax, program_.variables[id]);
    }
    for (const auto& [syntax, id] : llvm::zip(routine_.ports, self().ports)) {
      definePort(syntax, program_.ports[id]);
    }
    for (const auto& [syntax, id] : llvm::zip(routine_.procedures, children_)) {
      defineParameters(syntax, id);
    }
    for (const auto& [syntax, id] : llvm::zip(routine_.procedures, children_)) {
      Scope inner(scope_, id);
      checkRoutine(inner, syntax);
    }
    Command body = checkBody(scope_, routine_.body);
    self().body = std::move(body);
    self().closing = routine_.closing;
    declarePaths(scope_, routine_.paths);
    refuseLocalInvariants();
  }

private:
  Procedure& self() const { return program_.procedures[scope_.procedure()]; }
  bool isOutermost() const { return scope_.procedure() == ProcedureId::Main; }

  void declareParameters() {
    for (const auto& [syntax, parameter] : llvm::zip(routine_.parameters, self().parameters)) {
      if (parameter.mode == Mode::Port) {
        scope_.declarePort(syntax.name, parameter.port);
      } else {
        scope_.declareValue(syntax.name, parameter.variable);
      }
    }
  }

  void declareTypesAndConstants() {
    for (const ast::TypeDeclaration& type : routine_.types) {
      declareNamedType(scope_, type);
    }
    for (const ast::Definition& constant : routine_.constants) {
      const ast::Expr* value = &constant.value;
      for (const ast::Definition& override : scope_.context().options.overrides) {
        value = override.name.text == constant.name.text ? &override.value : value;
      }
      program_.constantNames.push_back(constant.name.text);
      scope_.declareValue(constant.name, ConstantEntry{value, &scope_});
    }
  }

  void declareObjects() {
    for (const ast::VariableDeclaration& variable : routine_.variables) {
      declareEnumerators(scope_, variable.type);
      self().variables.push_back(program_.variables.add({variable.name}));
      scope_.declareValue(variable.name, self().variables.back());
    }
    for (const ast::PortDeclaration& port : routine_.ports) {
      declareEnumeratorsOf(port.type);
      for (const ast::Type& dimension : port.dimensions) {
        declareEnumerators(scope_, dimension);
      }
      self().ports.push_back(program_.ports.add({port.name}));
      scope_.declarePort(port.name, self().ports.back());
    }
    for (const ast::Routine& procedure : routine_.procedures) {
      for (const ast::Parameter& parameter : procedure.parameters) {
        declareEnumeratorsOf(parameter.type);
      }
      children_.push_back(program_.procedures.add({procedure.name, scope_.procedure()}));
      scope_.declareProcedure(procedure.name, children_.back());
    }
  }

  void declareEnumeratorsOf(const std::optional<ast::Type>& type) {
    if (type) {
      declareEnumerators(scope_, *type);
    }
  }

  /// Finds the errors in those that nothing uses, too.
  void defineTypesAndConstants() {
    for (const ast::Definition& constant : routine_.constants) {
      if (auto* entry = std::get_if<ConstantEntry>(scope_.findValue(constant.name.text))) {
        constantValue(*entry, constant.name);
      }
    }
    for (const ast::TypeDeclaration& type : routine_.types) {
      resolveTypeName(scope_, type.name);
    }
  }

  void defineVariable(const ast::VariableDeclaration& syntax, Variable& variable) {
    const TypeId whole = resolveType(scope_, syntax.type);
    variable.type = whole;
    variable.index = whole == TypeId::Invalid ? TypeId::Invalid : TypeId::Unit;
    if (const Type& type = types_[whole]; type.kind == Type::Kind::Array) {
      variable.type = type.element;
      variable.index = types_.indexType(type.parts);
      variable.dimensions = type.parts.size();
    }
    countElements(variable);
    variable.initial =
        syntax.initial ? initialValues(scope_, *syntax.initial, whole)
                       : std::vector(types_.valueCount(variable.index), types_[variable.type].low);
    if ((syntax.readable || syntax.writable) &&
        admitVisible(syntax.name, variable.type, variable.index)) {
      variable.readable = syntax.readable;
      variable.writable = syntax.writable;
    }
  }

  void countElements(const Variable& variable) const {
    std::size_t& elements = scope_.context().elements;
    elements += types_.valueCount(variable.index);
    if (elements > mostElementsInAll) {
      failAt(variable.name.range,
             "the program needs more than " + counted(mostElementsInAll, "variable"),
             "each element of an array counts");
    }
  }

  void definePort(const ast::PortDeclaration& syntax, Port& port) {
    std::vector<TypeId> dimensions;
    for (const ast::Type& dimension : syntax.dimensions) {
      dimensions.push_back(resolveValueType(scope_, dimension, "an index"));
    }
    port.dimensions = dimensions.size();
    port.index = indexTypeOf(scope_, std::move(dimensions), syntax.name.range);
    port.type = carriedType(syntax.type);
    port.visible = syntax.visible && admitVisible(syntax.name, port.type, port.index);
    if (port.visible) {
      refuseObserverName(syntax.name);
    }
  }

  TypeId carriedType(const std::optional<ast::Type>& type) {
    const std::string what = fmt::format("what a {} carries", scope_.context().options.portNoun());
    return type ? resolveValueType(scope_, *type, what) : TypeId::Unit;
  }

  bool admitVisible(const ast::Name& name, TypeId type, TypeId index) {
    if (!isOutermost()) {
      scope_.context().diagnostics.warn(
          "local-visible", name.range,
          fmt::format("the observer cannot see '{}', because it is local to a procedure",
                      name.text),
          "declare it in the program itself");
      return false;
    }
    if (types_.valueCount(type) * types_.valueCount(index) > mostVisibleValues) {
      scope_.error(name.range, fmt::format("'{}' is visible, so it may have at most {} in all",
                                           name.text, counted(mostVisibleValues, "value")));
    }
    return true;
  }

  void refuseObserverName(const ast::Name& port) {
    const bool gets = port.text.starts_with("get_");
    if (!gets && !port.text.starts_with("put_")) {
      return;
    }
    const std::string name = port.text.substr(4);
    const auto* id = std::get_if<VariableId>(scope_.findValue(name));
    if (id != nullptr &&
        (gets ? program_.variables[*id].readable : program_.variables[*id].writable)) {
      scope_.error(
          port.range,
          fmt::format("'{}' is already the observer's port to the variable '{}'", port.text, name),
          "give the port another name");
    }
  }

  /// Their types are those of the enclosing scope, where the callers are.
  void defineParameters(const ast::Routine& syntax, ProcedureId id) {
    for (const ast::Parameter& written : syntax.parameters) {
      Parameter parameter{written.mode};
      if (written.mode == Mode::Port) {
        parameter.port = program_.ports.add({written.name, carriedType(written.type)});
      } else {
        const TypeId type = resolveValueType(scope_, *written.type, "a parameter");
        parameter.variable = program_.variables.add(
            {.name = written.name, .type = type, .initial = {types_[type].low}});
      }
      program_.procedures[id].parameters.push_back(parameter);
    }
  }

  void refuseLocalInvariants() const {
    if (!isOutermost() && !routine_.invariants.empty()) {
      scope_.error(routine_.invariants.front().name.range,
                   "an invariant cannot be declared in a procedure",
                   "declare it in the program itself; to check a local variable, use 'assert'");
    }
  }

  Scope& scope_;
  const ast::Routine& routine_;
  Program& program_;
  Types& types_;
  std::vector<ProcedureId> children_;
};

}  // namespace

void checkRoutine(Scope& scope, const ast::Routine& routine) {
  RoutineChecker(scope, routine).run();
}

void checkProperties(Scope& scope, const ast::Routine& main) {
  std::set<std::string> names;
  for (const ast::Definition& invariant : main.invariants) {
    if (!names.insert(invariant.name.text).second) {
      scope.error(invariant.name.range, fmt::format("'{}' is declared twice", invariant.name.text));
    }
    scope.program().invariants.push_back({invariant.name, checkProperty(scope, invariant.value)});
  }
  for (const ast::Expr& predicate : scope.context().options.predicates) {
    scope.program().predicates.push_back(checkProperty(scope, predicate));
  }
}

}  // namespace lunsen::checked
