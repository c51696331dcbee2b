#include "lunsen/compiler/lunsen/check/expressions.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/inference.h"
#include "lunsen/compiler/lunsen/check/times.h"
#include "lunsen/compiler/lunsen/syntax/foreign.h"

namespace lunsen::checked {
namespace {

using Syntax = ast::Expr;

/// As in `0 < x < 3`. Booleans have no order, so it can mean nothing.
bool isChainOfOrders(const Syntax& comparison) {
  const Syntax& left = comparison.operands.front();
  return !isEquality(comparison.op) && left.kind == Syntax::Kind::Operation &&
         isComparison(left.op);
}

class ExprChecker {
public:
  explicit ExprChecker(Scope& scope, bool inProperty = false)
      : scope_(scope), types_(scope.types()), inProperty_(inProperty) {}

  Expr check(const Syntax& syntax, TypeId expected) {
    if (expected == TypeId::RealTime) {
      return asTime(check(syntax, TypeId::Number));
    }
    const Nesting nesting(scope_.context(), syntax.range);
    Expr expr = checkForm(syntax, expected);
    expr.range = syntax.range;
    const bool isTimeInArithmetic = expr.type == TypeId::RealTime && expected == TypeId::Number;
    if (!isTimeInArithmetic && !types_.compatible(expr.type, expected)) {
      return mismatch(syntax, expected, expr.type);
    }
    return expr;
  }

  Expr checkVariable(const Syntax& syntax, VariableId id) {
    Variable& variable = scope_.program().variables[id];
    variable.isMentioned = true;
    Expr expr{
        .kind = Expr::Kind::Variable, .type = variable.type, .range = syntax.range, .variable = id};
    if (std::optional<Expr> index = checkIndex(syntax, variable.index, variable.dimensions)) {
      expr.type = index->type == TypeId::Invalid ? TypeId::Invalid : expr.type;
      expr.operands.push_back(std::move(*index));
    }
    return expr;
  }

  /// Nothing for a name that rightly has no index.
  std::optional<Expr> checkIndex(const Syntax& syntax, TypeId index, std::size_t dimensions) {
    const std::vector<Syntax>& written = syntax.operands;
    const std::string& name = syntax.name.text;
    if (index == TypeId::Invalid) {
      return Expr{};
    }
    if (written.size() == dimensions) {
      if (dimensions == 0) {
        return std::nullopt;
      }
      return dimensions == 1 ? check(written.front(), index) : checkParts(syntax, index);
    }
    if (dimensions == 0) {
      return error(syntax, fmt::format("'{}' is not an array", name));
    }
    if (written.empty()) {
      return error(syntax, fmt::format("the array '{}' cannot be used as a whole", name),
                   fmt::format("name one element, as in {}",
                               types_.showElement(name, index, types_[index].low)));
    }
    return error(syntax, fmt::format("'{}' has {}, not {}", name, counted(dimensions, "dimension"),
                                     written.size()));
  }

private:
  Expr checkForm(const Syntax& syntax, TypeId expected) {
    switch (syntax.kind) {
      case Syntax::Kind::Numeral:
        return checkNumeral(syntax, expected);
      case Syntax::Kind::Decimal:
        return checkDecimal(scope_, syntax);
      case Syntax::Kind::Reference:
        return checkReference(syntax, expected);
      case Syntax::Kind::Application:
        return checkApplication(syntax);
      case Syntax::Kind::Tuple:
        return checkTuple(syntax, expected);
      case Syntax::Kind::Projection:
        return checkProjection(syntax, expected);
      case Syntax::Kind::Conditional:
        return checkConditional(syntax, expected);
      case Syntax::Kind::Operation:
        return checkOperation(syntax, expected);
      case Syntax::Kind::List:
        break;
    }
    return expected == TypeId::Invalid
               ? Expr{}
               : error(syntax, fmt::format("expected {}, found a list", valueOf(expected)));
  }

  Expr checkNumeral(const Syntax& syntax, TypeId expected) {
    if (!types_[expected].isNumeric()) {
      return checkEnumerator(syntax, syntax.name.text, expected);
    }
    if (scope_.context().refusesNumbers && !inProperty_) {
      return error(syntax, fmt::format("--strict does not allow {} as a number", syntax.name.text),
                   "one enumeration must have all these numerals, and '<=', 'succ' and 'pred' need "
                   "it to be 'ordered'");
    }
    Integer value = 0;
    if (llvm::StringRef(syntax.name.text).getAsInteger(10, value)) {
      return error(syntax, "this number does not fit in 64 bits");
    }
    return {.type = TypeId::Number, .value = value};
  }

  Expr checkEnumerator(const Syntax& syntax, const std::string& constant, TypeId expected) {
    const Type& type = types_[expected];
    if (const std::optional<Integer> position = type.find(constant)) {
      return {.type = expected, .value = *position};
    }
    if (expected == TypeId::Invalid) {
      return {};
    }
    constexpr std::size_t mostListed = 8;
    const bool listable = !type.constants.empty() && type.constants.size() <= mostListed;
    return error(syntax, fmt::format("expected {}, found '{}'", valueOf(expected), constant),
                 listable ? "it can be " + listed(type.constants, "or") : "");
  }

  Expr checkReference(const Syntax& syntax, TypeId expected) {
    ValueEntry* const entry = scope_.findValue(syntax.name.text);
    if (entry == nullptr) {
      scope_.reportUnknown(syntax.name, Scope::Kind::Value);
      return {};
    }
    if (const auto* variable = std::get_if<VariableId>(entry)) {
      return checkVariable(syntax, *variable);
    }
    if (std::optional<Expr> failure = checkIndex(syntax, TypeId::Unit, 0)) {
      return std::move(*failure);
    }
    auto* const constant = std::get_if<ConstantEntry>(entry);
    if (constant == nullptr) {
      return checkEnumerator(syntax, syntax.name.text, expected);
    }
    return adapt(constantValue(*constant, syntax.name).value, expected);
  }

  /// Reads a named constant as the constant of `expected` that is spelt the same, if there is one.
  Expr adapt(Expr constant, TypeId expected) {
    const Type& wanted = types_[expected];
    if (constant.kind == Expr::Kind::Tuple && wanted.parts.size() == constant.operands.size()) {
      std::vector<TypeId> parts;
      for (Expr& part : constant.operands) {
        part = adapt(part, wanted.parts[parts.size()]);
        parts.push_back(part.type);
      }
      constant.type = types_.tuple(std::move(parts));
    } else if (constant.kind == Expr::Kind::Constant && constant.type != TypeId::Invalid) {
      if (const auto position = wanted.find(types_.show(constant.type, constant.value))) {
        constant.type = expected;
        constant.value = *position;
      }
    }
    return constant;
  }

  Expr checkApplication(const Syntax& syntax) {
    const std::string& function = syntax.name.text;
    const ast::Name& argument = syntax.operands.front().name;
    if (function != "at" && function != "count") {
      const std::string foreign(hintForForeignFunction(function));
      return error(
          syntax, fmt::format("'{}' cannot be called in an expression", function),
          foreign.empty()
              ? "a procedure gives results through 'out' parameters, and an array takes [ ]"
              : foreign);
    }
    if (!inProperty_) {
      return error(syntax,
                   fmt::format("'{}' can be used only in an invariant or a formula", function));
    }
    const auto label = scope_.context().labels.find(argument.text);
    if (label == scope_.context().labels.end()) {
      const std::vector<std::string> known(scope_.program().labels.begin(),
                                           scope_.program().labels.end());
      return error(syntax.operands.front(),
                   fmt::format("there is no label named '{}'", argument.text),
                   suggestion(argument.text, known));
    }
    Expr count{.kind = Expr::Kind::Count,
               .type = TypeId::Number,
               .range = syntax.range,
               .label = label->second};
    if (function == "count") {
      return count;
    }
    const Expr zero{.type = TypeId::Number, .range = syntax.range};
    return operation(Operator::Greater, TypeId::Boolean, {count, zero});
  }

  Expr checkTuple(const Syntax& syntax, TypeId expected) {
    const Type& wanted = types_[expected];
    if (expected != TypeId::Invalid &&
        (!wanted.isTuple() || wanted.parts.size() != syntax.operands.size())) {
      return error(syntax, fmt::format("expected {}, found a tuple of {}", valueOf(expected),
                                       counted(syntax.operands.size(), "part")));
    }
    return checkParts(syntax, expected);
  }

  Expr checkParts(const Syntax& syntax, TypeId expected) {
    Expr tuple{.kind = Expr::Kind::Tuple, .range = syntax.range};
    std::vector<TypeId> parts;
    for (const Syntax& part : syntax.operands) {
      const bool known = expected != TypeId::Invalid;
      tuple.operands.push_back(
          check(part, known ? types_[expected].parts[parts.size()] : expected));
      parts.push_back(tuple.operands.back().type);
    }
    if (hasTime(tuple.operands)) {
      return error(syntax, "a tuple cannot hold a time");
    }
    tuple.type = types_.tuple(std::move(parts));
    return fitsTupleLimit(scope_, tuple.type, syntax.range) ? tuple : Expr{};
  }

  Expr checkProjection(const Syntax& syntax, TypeId expected) {
    Expr tuple = check(syntax.operands.front(), typeOfWhole(scope_, syntax, expected));
    if (tuple.type == TypeId::Invalid) {
      return {};
    }
    const std::optional<std::size_t> index = projectedPart(syntax, types_[tuple.type].parts.size());
    if (!index) {
      return error(syntax, fmt::format("{} has no part {}", valueOf(tuple.type), syntax.name.text),
                   "'#' takes a tuple, and its parts count from 1");
    }
    Expr part{.kind = Expr::Kind::Projection,
              .type = types_[tuple.type].parts[*index],
              .value = static_cast<Integer>(*index)};
    part.operands.push_back(std::move(tuple));
    return part;
  }

  Expr checkConditional(const Syntax& syntax, TypeId expected) {
    Expr expr{.kind = Expr::Kind::Conditional};
    std::vector<TypeId> outcomes;
    for (const Syntax& operand : syntax.operands) {
      const bool isGuard = expr.operands.size() % 2 == 0 && &operand != &syntax.operands.back();
      expr.operands.push_back(check(operand, isGuard ? TypeId::Boolean : expected));
      if (!isGuard) {
        outcomes.push_back(expr.operands.back().type);
      }
    }
    expr.type = llvm::is_splat(outcomes) ? outcomes.front() : types_.widened(expected);
    if (hasTime(expr.operands)) {
      expr.type = TypeId::RealTime;
      for (Expr& operand : expr.operands) {
        operand = types_[operand.type].isNumeric() ? asTime(operand) : operand;
      }
    }

    return expr;
  }

  Expr checkOperation(const Syntax& syntax, TypeId expected) {
    const Operator op = syntax.op;
    if (isComparison(op)) {
      if (isChainOfOrders(syntax)) {
        return error(syntax, "comparisons cannot be chained", "write '0 < x and x < 3'");
      }
      const TypeId type = typeOfOperands(scope_, syntax);
      std::vector<Expr> operands =
          checkOperands(syntax, types_[type].isNumeric() ? TypeId::Number : type);
      if (!isEquality(op) && !requireOrder(syntax, operands.front().type)) {
        return {};
      }
      return alignTimes(scope_, operation(op, TypeId::Boolean, std::move(operands)), syntax.range);
    }
    if (isNeighbour(op)) {
      std::vector<Expr> operands = checkOperands(syntax, expected);
      const TypeId type = operands.front().type;
      if (type == TypeId::RealTime) {
        return error(syntax, "a time has no next or previous value");
      }
      return requireOrder(syntax, type) ? operation(op, type, std::move(operands)) : Expr{};
    }
    const TypeId type = isLogical(op) ? TypeId::Boolean : TypeId::Number;
    return alignTimes(scope_, operation(op, type, checkOperands(syntax, type)), syntax.range);
  }

  std::vector<Expr> checkOperands(const Syntax& syntax, TypeId expected) {
    std::vector<Expr> operands;
    for (const Syntax& operand : syntax.operands) {
      operands.push_back(check(operand, expected));
    }
    return operands;
  }

  static Expr operation(Operator op, TypeId type, std::vector<Expr> operands) {
    return {.kind = Expr::Kind::Operation, .type = type, .op = op, .operands = std::move(operands)};
  }

  bool requireOrder(const Syntax& syntax, TypeId type) {
    if (!types_[type].ordered && type != TypeId::Invalid) {
      const bool couldBe = types_[type].kind == Type::Kind::Enumeration && type != TypeId::Boolean;
      error(syntax,
            fmt::format("'{}' needs an ordered type, and {} is not one", syntax.name.text,
                        types_.describe(type)),
            couldBe ? "write 'ordered' before its constants" : "");
    }
    return types_[type].ordered;
  }

  std::string valueOf(TypeId type) const {
    if (types_[type].isNumeric()) {
      return "a number";
    }
    return type == TypeId::Boolean ? "a boolean" : "a value of type " + types_.describe(type);
  }

  Expr mismatch(const Syntax& syntax, TypeId expected, TypeId found) {
    if (found == TypeId::RealTime && types_[expected].isNumeric()) {
      return error(syntax, "expected a whole number, found a time", hintToRoundTime);
    }
    if (expected == TypeId::Boolean && types_[found].isNumeric()) {
      return error(syntax, "expected a boolean, found a number", "compare it, as in 'x <> 0'");
    }
    const auto looksNumeric = [&](TypeId id) {
      const Type& type = types_[id];
      return !type.constants.empty() &&
             std::isdigit(static_cast<unsigned char>(type.constants[0][0])) != 0;
    };
    const bool wantsArithmetic = (types_[expected].isNumeric() && looksNumeric(found)) ||
                                 (types_[found].isNumeric() && looksNumeric(expected));
    return error(
        syntax, fmt::format("expected {}, found {}", valueOf(expected), valueOf(found)),
        wantsArithmetic ? "an enumeration has no arithmetic; a range such as 0..3 does" : "");
  }

  Expr error(const Syntax& syntax, std::string message, std::string hint = "") {
    scope_.error(syntax.range, std::move(message), std::move(hint));
    return {.range = syntax.range};
  }

  Scope& scope_;
  Types& types_;
  bool inProperty_;
};

}  // namespace

Expr checkExpr(Scope& scope, const ast::Expr& syntax, TypeId expected) {
  return ExprChecker(scope).check(syntax, expected);
}

Expr checkProperty(Scope& scope, const ast::Expr& syntax) {
  return ExprChecker(scope, true).check(syntax, TypeId::Boolean);
}

Expr checkTarget(Scope& scope, const ast::Expr& syntax) {
  if (syntax.kind != Syntax::Kind::Reference) {
    scope.error(syntax.range, "a variable is needed here, to store a value in");
    return {};
  }
  const std::string& name = syntax.name.text;
  const ValueEntry* const entry = scope.findValue(name);
  const VariableId* const variable = std::get_if<VariableId>(entry);
  if (entry == nullptr) {
    scope.reportUnknown(syntax.name, Scope::Kind::Value);
  } else if (variable == nullptr) {
    scope.error(syntax.range,
                fmt::format("a variable is needed here, but '{}' is a constant", name));
  } else if (scope.program().variables[*variable].isCounter) {
    scope.error(syntax.range,
                fmt::format("'{}' {}, and cannot be changed", name,
                            scope.program().variables[*variable].isChosen ? "is a chosen value"
                                                                          : "counts a loop"));
  } else {
    return ExprChecker(scope).checkVariable(syntax, *variable);
  }
  return {};
}

std::optional<PortUse> checkPortUse(Scope& scope, const ast::Expr& syntax) {
  if (syntax.kind != Syntax::Kind::Reference) {
    scope.error(syntax.range,
                fmt::format("a {} is needed here", scope.context().options.portNoun()));
    return std::nullopt;
  }
  const PortId* const id = scope.findPort(syntax.name.text);
  if (id == nullptr) {
    scope.reportUnknown(syntax.name, Scope::Kind::Port);
    return std::nullopt;
  }
  const Port& port = scope.program().ports[*id];
  return PortUse{*id, ExprChecker(scope).checkIndex(syntax, port.index, port.dimensions)};
}

}  // namespace lunsen::checked
