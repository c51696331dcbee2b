#include "lunsen/compiler/lunsen/tccs/print_data.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace lunsen::tccs {
namespace {

std::string showEnumerator(const std::string& constant) {
  return llvm::all_of(constant, llvm::isDigit) ? constant : quotedIfNeeded(constant);
}

}  // namespace

std::string quotedIfNeeded(const std::string& name) {
  static const std::set<std::string_view> keywords{
      "and",      "array", "else", "elsif",   "endrecord", "if",   "mod",   "nil",
      "not",      "of",    "or",   "ordered", "port",      "pred", "queue", "record",
      "register", "set",   "succ", "tau",     "then",      "type", "where", "τ"};
  const auto fits = [](char byte) {
    return llvm::isAlnum(byte) || byte == '_' || byte == '\'' || !llvm::isASCII(byte);
  };
  if (llvm::all_of(name, fits) && !llvm::isDigit(name.front()) && !keywords.contains(name)) {
    return name;
  }
  return "\"" + name + "\"";
}

DataPrinter::DataPrinter(const Expressions& exprs) : exprs_(exprs), types_(exprs.types()) {
  for (const TypeId id : types_.ids()) {
    llvm::for_each(types_[id].constants, std::bind_front(&Namer<VarId>::reserve, &variableNames_));
  }
  typeNames_(TypeId::Boolean, "boolean");
  typeNames_.reserve("unit");
  typeNames_.reserve("number");
}

std::string DataPrinter::declarationOf(VarId id) {
  return nameOf(id) + ": " + show(exprs_[id].type);
}

std::vector<std::string> DataPrinter::typeDefinitions() {
  std::vector<std::string> definitions;
  for (const TypeId id : types_.ids()) {
    if (!types_[id].name.empty() && id != TypeId::Boolean) {
      definitions.push_back(fmt::format("type {} = {}", show(id), showEnumeration(types_[id])));
    }
  }
  return definitions;
}

std::string DataPrinter::show(TypeId id) {
  const Type& type = types_[id];
  switch (type.kind) {
    case Type::Kind::Enumeration:
      return type.name.empty() ? showEnumeration(type) : typeNames_(id, type.name);
    case Type::Kind::Array:
      return fmt::format("array[{}] of {}", show(type.index), showPart(type.element));
    case Type::Kind::Set:
      return "set of " + showPart(type.element);
    case Type::Kind::Queue:
      return fmt::format("queue[{}] of {}", types_.lengthOf(id), showPart(type.element));
    case Type::Kind::Tuple:
      break;
    default:
      return types_.describe(id);
  }
  std::vector<std::string> fields;
  for (const auto& [field, part] : llvm::zip(type.fields, type.parts)) {
    fields.push_back(quotedIfNeeded(field) + ": " + show(part));
  }
  return fields.empty() ? showProduct(type.parts)
                        : fmt::format("record {} endrecord", fmt::join(fields, "; "));
}

std::string DataPrinter::showProduct(std::span<const TypeId> parts) {
  if (parts.size() == 1) {
    return show(parts.front());
  }
  std::vector<std::string> factors;
  llvm::transform(parts, std::back_inserter(factors),
                  std::bind_front(&DataPrinter::showPart, this));
  return factors.empty() ? "unit" : llvm::join(factors, " * ");
}

std::string DataPrinter::showEnumeration(const Type& type) {
  return fmt::format("{}{{{}}}", type.ordered ? "ordered " : "",
                     llvm::join(llvm::map_range(type.constants, showEnumerator), ", "));
}

std::string DataPrinter::showPart(TypeId id) {
  return types_[id].kind == Type::Kind::Enumeration ? show(id) : "(" + show(id) + ")";
}

std::string DataPrinter::showConstant(TypeId type, Integer value) {
  const Type& own = types_[type];
  if (own.kind == Type::Kind::Enumeration) {
    return showEnumerator(own.constants[value]);
  }
  if (own.isNumeric()) {
    // The negation of the least number does not fit.
    return value == INT64_MIN ? fmt::format("({} - 1)", value + 1) : std::to_string(value);
  }
  if (!own.isTuple() || own.parts.size() == 1) {
    return fmt::format("decode({}: {})", value, show(type));
  }
  std::vector<std::string> parts;
  for (const TypeId part : own.parts) {
    parts.push_back(showConstant(part, types_.part(type, value, parts.size())));
  }
  return fmt::format("({})", fmt::join(parts, ", "));
}

std::string DataPrinter::show(ExprId id, int context) {
  const Expr& expr = exprs_[id];
  switch (expr.kind) {
    case Expr::Kind::Variable:
      return nameOf(expr.variable());
    case Expr::Kind::Tuple:
      if (expr.operands.size() == 1) {
        // Brackets round one value make no tuple.
        const Integer low = types_[types_[expr.type].parts.front()].low;
        return fmt::format("decode({} - {}: {})", showNumber(expr.operands.front(), tightest), low,
                           show(expr.type));
      }
      return "(" + showAll(expr.operands) + ")";
    case Expr::Kind::Projection:
      return fmt::format("(#{} {})", expr.value + 1, showWithType(expr.operands.front(), tightest));
    case Expr::Kind::Select:
      return showSelect(expr);
    case Expr::Kind::Cast:
      return showCast(expr, context);
    case Expr::Kind::Operation:
      if (isFunction(expr.op)) {
        return fmt::format("{}({})", spellingOf(expr.op), showAll(expr.operands));
      }
      return precedenceOf(expr.op) < context ? "(" + showOperation(expr) + ")"
                                             : showOperation(expr);
    case Expr::Kind::Constant:
      break;
  }
  return showConstant(expr.type, expr.value);
}

std::string DataPrinter::showWithType(ExprId id, int context) {
  return showsItsType(id) ? show(id, context)
                          : fmt::format("({}: {})", show(id), show(exprs_[id].type));
}

bool DataPrinter::showsItsType(ExprId id) const {
  const Expr& expr = exprs_[id];
  const bool takesTypeFromPlace = expr.kind == Expr::Kind::Constant ||
                                  expr.kind == Expr::Kind::Tuple || expr.kind == Expr::Kind::Select;
  return !takesTypeFromPlace || types_[expr.type].isNumeric();
}

std::string DataPrinter::showNumber(ExprId id, int context) {
  const TypeId type = exprs_[id].type;
  if (types_[type].isNumeric()) {
    return show(id, context);
  }
  return showsItsType(id) ? fmt::format("code({})", show(id)) : "code" + showWithType(id, 0);
}

std::string DataPrinter::showCast(const Expr& expr, int context) {
  const ExprId operand = expr.operands.front();
  return types_[expr.type].isNumeric()
             ? showNumber(operand, context)
             : fmt::format("decode({}: {})", showNumber(operand, 0), show(expr.type));
}

std::string DataPrinter::showSelect(const Expr& expr) {
  const ExprId index = expr.operands.front();
  if (exprs_[index].type == TypeId::Boolean && expr.value == 0 && expr.operands.size() == 3) {
    const std::string condition = show(index);
    const std::string then = show(expr.operands[2]);
    return fmt::format("(if {} then {} else {})", condition, then, show(expr.operands[1]));
  }
  const std::string place = expr.value == 0
                                ? showNumber(index, 0)
                                : fmt::format("{} - {}", showNumber(index, tightest), expr.value);
  return fmt::format("select({}, {})", place, showAll(std::span(expr.operands).subspan(1)));
}

std::string DataPrinter::showOperation(const Expr& expr) {
  const int precedence = precedenceOf(expr.op);
  const ExprId first = expr.operands.front();
  if (isNeighbour(expr.op) && !types_[expr.type].ordered) {
    // A loop goes through the codes of a type that has no order.
    return fmt::format("decode({} {} 1: {})", showNumber(first, tightest),
                       expr.op == Operator::Succ ? '+' : '-', show(expr.type));
  }
  if (expr.operands.size() == 1) {
    return fmt::format(
        "{} {}", spellingOf(expr.op),
        isNeighbour(expr.op) ? showWithType(first, precedence) : show(first, precedence));
  }
  const ExprId second = expr.operands.back();
  const int context = precedence + (isComparison(expr.op) ? 1 : 0);
  const bool needsType = isComparison(expr.op) && exprs_[second].kind != Expr::Kind::Variable;
  const std::string left = needsType ? showWithType(first, context) : show(first, context);
  return fmt::format("{} {} {}", left, spellingOf(expr.op), show(second, precedence + 1));
}

std::string DataPrinter::showAll(std::span<const ExprId> ids) {
  std::vector<std::string> texts;
  for (const ExprId id : ids) {
    texts.push_back(show(id));
  }
  return llvm::join(texts, ", ");
}

}  // namespace lunsen::tccs
