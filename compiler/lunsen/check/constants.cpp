#include "lunsen/compiler/lunsen/check/constants.h"

#include <fmt/format.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/expressions.h"
#include "lunsen/compiler/lunsen/check/inference.h"
#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::checked {
namespace {

std::optional<Leaves> evaluateConstant(Scope& scope, const Expr& expr) {
  bool usable = true;
  forEachExpr(expr, [&](const Expr& part) {
    if (part.kind == Expr::Kind::Variable) {
      const std::string& name = scope.program().variables[part.variable].name.text;
      scope.error(part.range,
                  fmt::format("a constant is needed here, but '{}' is a variable", name));
    }
    usable = usable && part.kind != Expr::Kind::Variable && part.type != TypeId::Invalid;
  });
  if (!usable) {
    return std::nullopt;
  }
  std::optional<Leaves> leaves = evaluate(scope.program(), expr);
  if (!leaves) {
    scope.error(
        expr.range, "this constant has no value",
        "it divides by zero, steps past the end of a type, or has an 'if' with no true guard");
  } else if (!std::ranges::all_of(*leaves, [](Wide leaf) { return narrow(leaf).has_value(); })) {
    scope.error(expr.range, "this constant does not fit in 64 bits");
    return std::nullopt;
  }
  return leaves;
}

Expr literalOf(const Types& types, TypeId type, const Wide*& leaf) {
  if (!types[type].isTuple()) {
    return {.type = type, .value = static_cast<Integer>(*leaf++)};
  }
  Expr tuple{.kind = Expr::Kind::Tuple, .type = type};
  for (const TypeId part : types[type].parts) {
    tuple.operands.push_back(literalOf(types, part, leaf));
  }
  return tuple;
}

NamedConstant defineConstant(Scope& scope, const ast::Expr& syntax) {
  TypeChoices choices;
  const Expr expr = checkExpr(scope, syntax, typeOfDefinition(scope, syntax, choices));
  const std::optional<Leaves> leaves = evaluateConstant(scope, expr);
  // The counts differ only after an error.
  if (!leaves || leaves->size() != choices.size()) {
    return {};
  }
  const Wide* first = leaves->begin();
  return {literalOf(scope.types(), expr.type, first), std::move(choices)};
}

Integer constantOfType(Scope& scope, const ast::Expr& syntax, TypeId type) {
  const std::optional<Leaves> leaves = evaluateConstant(scope, checkExpr(scope, syntax, type));
  if (!leaves || type == TypeId::Invalid) {
    return 0;
  }
  const std::optional<Integer> value = valueOfType(scope.types(), type, *leaves);
  if (!value) {
    scope.error(syntax.range,
                fmt::format("this value is outside {}", scope.types().describe(type)));
  }
  return value.value_or(0);
}

/// A list holds either every element in order, or one initialiser for each row.
void appendElements(Scope& scope, const ast::Expr& syntax, std::span<const TypeId> dimensions,
                    TypeId element, std::vector<Integer>& values) {
  std::uint64_t count = 1;
  for (const TypeId dimension : dimensions) {
    count *= scope.types().valueCount(dimension);
  }
  if (syntax.kind != ast::Expr::Kind::List || dimensions.empty()) {
    values.insert(values.end(), count, constantOfType(scope, syntax, element));
    return;
  }
  const bool hasRows =
      dimensions.size() > 1 && syntax.operands.front().kind == ast::Expr::Kind::List;
  const std::uint64_t wanted = hasRows ? scope.types().valueCount(dimensions.front()) : count;
  if (syntax.operands.size() != wanted) {
    const char* noun = hasRows ? "row" : "value";
    scope.error(syntax.range, fmt::format("this list has {}, but the array needs {}",
                                          counted(syntax.operands.size(), noun), wanted));
    return;
  }
  for (const ast::Expr& item : syntax.operands) {
    appendElements(scope, item, hasRows ? dimensions.subspan(1) : dimensions.first(0), element,
                   values);
  }
}

}  // namespace

NamedConstant constantValue(ConstantEntry& entry, const ast::Name& use) {
  NamedConstant constant = resolve(entry, use, defineConstant).value_or(NamedConstant{});
  const auto place = [&](const auto& self, Expr& part) -> void {
    part.range = use.range;
    for (Expr& operand : part.operands) {
      self(self, operand);
    }
  };
  place(place, constant.value);
  return constant;
}

std::optional<Integer> constantNumber(Scope& scope, const ast::Expr& syntax) {
  const Expr expr = checkExpr(scope, syntax, TypeId::Number);
  if (expr.type == TypeId::RealTime) {
    scope.error(syntax.range, "expected a whole number, found a time");
    return std::nullopt;
  }
  const auto leaves = evaluateConstant(scope, expr);

  return leaves ? narrow(leaves->front()) : std::nullopt;
}

std::vector<Integer> initialValues(Scope& scope, const ast::Expr& initialiser, TypeId type) {
  const Type& whole = scope.types()[type];
  if (whole.kind != Type::Kind::Array) {
    return {constantOfType(scope, initialiser, type)};
  }
  if (scope.context().options.strict && initialiser.kind != ast::Expr::Kind::List) {
    scope.error(initialiser.range, "--strict does not allow one value for a whole array");
  }
  std::vector<Integer> values;
  appendElements(scope, initialiser, whole.parts, whole.element, values);
  return values;
}

bool fitsTupleLimit(Scope& scope, TypeId type, SourceRange range) {
  constexpr std::uint64_t mostLeaves = 256;
  if (scope.types()[type].leafCount > mostLeaves) {
    scope.error(range,
                fmt::format("a tuple may have at most {} in all", counted(mostLeaves, "part")));
    return false;
  }
  return true;
}

}  // namespace lunsen::checked
