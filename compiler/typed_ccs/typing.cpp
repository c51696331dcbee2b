#include "lunsen/compiler/typed_ccs/typing.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::typed_ccs {
namespace {

using Form = Expr::Kind;

Expr wrapped(Form form, Expr operand, TypeId type) {
  Expr whole{.kind = form, .range = operand.range, .type = type};
  whole.operands.push_back(std::move(operand));
  return whole;
}

}  // namespace

std::string nameAt(SourceRange range) {
  const std::string_view text = range.text();
  if (!text.starts_with('"')) {
    return std::string(text);
  }
  std::string name;
  for (std::size_t index = 1; index + 1 < text.size(); index += text[index] == '"' ? 2 : 1) {
    name += text[index];
  }
  return name;
}

Expr Typing::check(Expr expr, TypeId wanted) {
  Expr fitting = fit(std::move(expr), wanted);
  const bool isSure =
      !types_[wanted].isNumeric() || (fitting.kind == Form::Variable && fitting.type == wanted);
  return isSure ? fitting : wrapped(Form::Decode, std::move(fitting), wanted);
}

std::vector<Expr> Typing::checkAll(std::vector<Expr> values, std::span<const TypeId> wanted,
                                   SourceRange range) {
  if (wanted.size() == 1 && values.size() != 1) {
    values = {{Form::Tuple, range, std::move(values)}};
  } else if (wanted.size() != 1 && values.size() == 1 && values.front().kind == Form::Tuple) {
    values = std::vector(std::move(values.front().operands));
  } else if (wanted.size() > 1 && values.size() == 1) {
    values = partsOf(values.front());
  }
  if (values.size() != wanted.size()) {
    failAt(range,
           fmt::format("expected {}, found {}", counted(wanted.size(), "value"), values.size()));
  }
  for (auto [value, type] : llvm::zip(values, wanted)) {
    value = check(std::move(value), type);
  }
  return values;
}

void Typing::beginDefinition() {
  unbindTo(0);
  variableTypes_.clear();
}

VariableId Typing::bind(SourceRange name, TypeId type) {
  if (types_[type].isTuple()) {
    requireCodes(type, name);
  }
  variables_[bound_.emplace_back(nameAt(name))].push_back(variableCount());
  variableTypes_.push_back(type);
  return variableCount() - 1;
}

void Typing::unbindTo(std::size_t count) {
  for (; bound_.size() > count; bound_.pop_back()) {
    variables_[bound_.back()].pop_back();
  }
}

std::optional<VariableId> Typing::variableNamed(const Expr& name) const {
  const auto found = variables_.find(nameAt(name.range));
  return found == variables_.end() || found->second.empty() ? std::nullopt
                                                            : std::optional(found->second.back());
}

std::optional<TypeId> Typing::typeOf(const Expr& expr, bool guesses) {
  const std::span operands = expr.operands;
  switch (expr.kind) {
    case Form::Name:
      if (const std::optional<VariableId> variable = variableNamed(expr)) {
        return variableTypes_[*variable];
      }
      [[fallthrough]];
    case Form::Numeral:
      return guesses ? std::optional(typeOfConstant(expr)) : std::nullopt;
    case Form::Tuple:
      return typeOfTuple(expr, guesses);
    case Form::Projection: {
      const Type& whole = types_[ownType(operands)];
      return expr.value < std::ssize(whole.parts) ? whole.parts[expr.value] : TypeId::Unit;
    }
    case Form::Operation:
      if (isNeighbour(expr.op)) {
        const std::optional<TypeId> type = typeOf(operands.front(), guesses);
        return type ? std::optional(general(*type)) : std::nullopt;
      }
      return isArithmetic(expr.op) ? TypeId::Number : TypeId::Boolean;
    case Form::Conditional:
    case Form::Select:
      return typeOfAny(operands.subspan(1), guesses);
    default:
      return expr.type;
  }
}

std::optional<TypeId> Typing::typeOfAny(std::span<const Expr> exprs, bool guesses) {
  for (const Expr& expr : exprs) {
    if (const std::optional<TypeId> type = typeOf(expr, guesses)) {
      return general(*type);
    }
  }
  return std::nullopt;
}

std::optional<TypeId> Typing::typeOfTuple(const Expr& tuple, bool guesses) {
  std::vector<TypeId> parts;
  for (const Expr& part : tuple.operands) {
    std::optional<TypeId> type = typeOf(part, guesses);
    if (!type) {
      return std::nullopt;
    }
    parts.push_back(part.kind == Form::Numeral ? types_.range(part.value, part.value) : *type);
  }
  return types_.tuple(parts);
}

TypeId Typing::typeOfConstant(const Expr& constant) const {
  if (constant.kind == Form::Numeral) {
    return TypeId::Number;
  }
  const std::string name = nameAt(constant.range);
  std::vector<std::string> known = bound_;
  for (const TypeId type : types_.ids()) {
    if (types_[type].find(name)) {
      return type;
    }
    llvm::append_range(known, types_[type].constants);
  }
  failAt(constant.range, fmt::format("there is no variable or constant named '{}'", name),
         suggestion(name, known));
}

/// The one that they must all have, where nothing else says.
TypeId Typing::ownType(std::span<const Expr> exprs) {
  const std::optional<TypeId> known = typeOfAny(exprs, false);
  return known ? *known : typeOfAny(exprs, true).value();
}

Expr Typing::fit(Expr expr, TypeId wanted) {
  const Type& type = types_[wanted];
  if (type.parts.size() == 1 && !types_[ownType({&expr, 1})].isTuple()) {
    // Brackets round one value make no tuple.
    expr = wrapped(Form::Tuple, std::move(expr), wanted);
  }
  const std::optional<TypeId> own = expr.kind == Form::Tuple ? std::nullopt : typeOf(expr, false);
  const bool isChoice = expr.kind == Form::Conditional || expr.kind == Form::Select;
  if (own && !isChoice && *own != wanted && type.isTuple() && !type.parts.empty() &&
      types_[*own].parts.size() == type.parts.size()) {
    expr = {Form::Tuple, expr.range, partsOf(expr)};
  }
  Expr result = typed(std::move(expr), wanted);
  if (general(result.type) != general(wanted)) {
    failAt(result.range, fmt::format("expected {}, found {}", types_.describe(wanted),
                                     types_.describe(result.type)));
  }
  return result;
}

Expr Typing::typed(Expr expr, TypeId wanted) {
  std::vector<Expr>& operands = expr.operands;
  switch (expr.kind) {
    case Form::Name:
    case Form::Numeral:
      return typedConstant(expr, wanted);
    case Form::Ascription:
      return check(std::move(operands.front()), expr.type);
    case Form::Tuple:
      return typedTuple(std::move(expr), wanted);
    case Form::Projection:
      return typedProjection(std::move(expr));
    case Form::Operation:
      return typedOperation(std::move(expr), wanted);
    case Form::Conditional:
    case Form::Select:
      for (Expr& operand : operands) {
        const TypeId chooser = expr.kind == Form::Select ? TypeId::Number : TypeId::Boolean;
        const TypeId own = &operand == operands.data() ? chooser : wanted;
        operand = fit(std::move(operand), own);
      }
      expr.type = general(wanted);
      return expr;
    default: {
      const TypeId inner = expr.kind == Form::Code ? ownType(operands) : TypeId::Number;
      operands.front() = fit(std::move(operands.front()), inner);
      if (types_[expr.type].isTuple()) {
        requireCodes(expr.type, expr.range);
      }
      return expr;
    }
  }
}

Expr Typing::typedConstant(const Expr& constant, TypeId wanted) const {
  const bool isName = constant.kind == Form::Name;
  if (const std::optional<VariableId> variable = isName ? variableNamed(constant) : std::nullopt) {
    return {Form::Variable, constant.range, {}, variableTypes_[*variable], *variable};
  }
  const std::string name = isName ? nameAt(constant.range) : std::to_string(constant.value);
  const TypeId type = types_[wanted].find(name) ? wanted : typeOfConstant(constant);
  return {
      Form::Constant, constant.range, {}, type, types_[type].find(name).value_or(constant.value)};
}

Expr Typing::typedTuple(Expr tuple, TypeId wanted) {
  const Type& type = types_[wanted];
  if (!type.isTuple() || type.parts.size() != tuple.operands.size()) {
    failAt(tuple.range, fmt::format("expected {}, found {}", types_.describe(wanted),
                                    counted(tuple.operands.size(), "value")));
  }
  requireCodes(wanted, tuple.range);
  for (auto [operand, part] : llvm::zip(tuple.operands, type.parts)) {
    operand = check(std::move(operand), part);
  }
  tuple.type = wanted;
  return tuple;
}

Expr Typing::typedProjection(Expr projection) {
  const TypeId whole = ownType(projection.operands);
  if (projection.value >= std::ssize(types_[whole].parts)) {
    failAt(projection.range,
           fmt::format("{} has no part {}", types_.describe(whole), projection.value + 1));
  }
  projection.operands.front() = fit(std::move(projection.operands.front()), whole);
  projection.type = types_[whole].parts[projection.value];
  return projection;
}

Expr Typing::typedOperation(Expr operation, TypeId wanted) {
  if (isComparison(operation.op)) {
    return typedComparison(std::move(operation));
  }
  operation.type = isLogical(operation.op) ? TypeId::Boolean : TypeId::Number;
  if (isNeighbour(operation.op)) {
    operation.type = typeOf(operation, false).value_or(general(wanted));
    if (!types_[operation.type].ordered) {
      failAt(operation.range, types_.describe(operation.type) + " has no order");
    }
  }
  for (Expr& operand : operation.operands) {
    operand = fit(std::move(operand), operation.type);
  }
  return operation;
}

Expr Typing::typedComparison(Expr comparison) {
  const TypeId type = ownType(comparison.operands);
  if (!isEquality(comparison.op) && !types_[type].ordered) {
    failAt(comparison.range, types_.describe(type) + " has no order");
  }
  for (Expr& operand : comparison.operands) {
    operand = fit(std::move(operand), type);
  }
  comparison.type = TypeId::Boolean;
  return comparison;
}

/// Of one that has no type yet.
std::vector<Expr> Typing::partsOf(const Expr& tuple) {
  std::vector<Expr> parts;
  for (std::size_t count = types_[ownType({&tuple, 1})].parts.size(); parts.size() < count;) {
    const Integer place = std::ssize(parts);
    parts.emplace_back(wrapped(Form::Projection, tuple, TypeId::Unit)).value = place;
  }
  return parts.empty() ? std::vector{tuple} : parts;
}

void Typing::requireCodes(TypeId type, SourceRange range) const {
  if (!types_.hasCodes(type)) {
    failAt(range, "a tuple may have at most " + counted(Types::mostValues, "value") + " here",
           "give its type, as in (x, y : 0..3 * 0..3), or take its parts one by one");
  }
}

}  // namespace lunsen::typed_ccs
