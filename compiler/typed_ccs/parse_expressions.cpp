#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/SaveAndRestore.h>

#include "lunsen/compiler/typed_ccs/parsing.h"

namespace lunsen::typed_ccs {
namespace {

/// Of an index, the members of a set, and the places of a queue.
constexpr std::uint64_t mostElements = 1 << 20;

Expr compound(Expr::Kind kind, SourceRange range, std::vector<Expr> operands,
              Operator op = Operator::Or) {
  constexpr std::uint32_t greatestHeight = 1000;
  Expr expr{.kind = kind, .range = range, .operands = std::move(operands), .op = op};
  for (const Expr& operand : expr.operands) {
    expr.height = std::max(expr.height, operand.height + 1);
  }
  if (expr.height > greatestHeight) {
    failAt(range, "this expression is nested too deeply");
  }
  return expr;
}

/// Not by a list in braces, which would copy them.
template <class... Operands>
std::vector<Expr> listOf(Operands... operands) {
  std::vector<Expr> list;
  (list.push_back(std::move(operands)), ...);
  return list;
}

/// A minus is the one with two operands.
std::optional<Operator> operatorSpelt(std::string_view spelling) {
  static const std::map<std::string_view, Operator> symbols{
      {"≠", Operator::NotEqual}, {"≤", Operator::AtMost}, {"≥", Operator::AtLeast}};
  for (const Operator op : IdRange<Operator>{indexOf(Operator::Pred) + 1}) {
    if (spellingOf(op) == spelling) {
      return op;
    }
  }
  return symbols.contains(spelling) ? std::optional(symbols.at(spelling)) : std::nullopt;
}

}  // namespace

// Types

void DataBuilder::declareType(Grammar::DeclarationContext* tree) {
  named_.declare(rangeOf(tree->name()), {tree->type()});
  declared_.insert(nameAt(rangeOf(tree->name())));
}

TypeId DataBuilder::typeNamed(Grammar::NameContext* name) {
  constexpr std::size_t greatestDepth = 100;
  static const std::map<std::string, TypeId> builtIn{
      {"boolean", TypeId::Boolean}, {"unit", TypeId::Unit}, {"number", TypeId::Number}};
  const std::string text = nameAt(rangeOf(name));
  if (builtIn.contains(text) && !declared_.contains(text)) {
    return builtIn.at(text);
  }
  NamedType& entry = named_[rangeOf(name)];
  if (!entry.type) {
    const llvm::SaveAndRestore deeper(depth_, depth_ + 1);
    if (depth_ > greatestDepth) {
      failAt(rangeOf(name), fmt::format("'{}' is defined in terms of itself", text));
    }
    entry.type = build(entry.tree, text);
  }
  return *entry.type;
}

TypeId DataBuilder::build(Grammar::TypeContext* tree, const std::string& name) {
  if (tree == nullptr) {
    return TypeId::Unit;
  }
  const std::vector<Grammar::SimpleTypeContext*> written = tree->simpleType();
  if (written.size() == 1) {
    return build(written.front(), name);
  }
  std::vector<TypeId> parts;
  for (Grammar::SimpleTypeContext* part : written) {
    const TypeId type = parts.emplace_back(build(part, ""));
    if (!types_[type].isScalar()) {
      requireSmall(type, rangeOf(part));
    }
  }
  return types_.tuple(parts);
}

TypeId DataBuilder::indexTypeOf(const std::vector<Grammar::TypeContext*>& dimensions,
                                SourceRange range) {
  std::vector<TypeId> parts;
  parts.reserve(dimensions.size());
  for (Grammar::TypeContext* dimension : dimensions) {
    parts.push_back(requireSmall(build(dimension), rangeOf(dimension)));
  }
  const TypeId index = types_.indexType(parts);
  if (types_.valueCount(index) > mostElements) {
    failAt(range, "an array may have at most " + counted(mostElements, "element"));
  }
  return requireSmall(index, range);
}

TypeId DataBuilder::build(Grammar::SimpleTypeContext* tree, const std::string& name) {
  if (tree->low != nullptr) {
    const Integer low = numberAt(rangeOf(tree->low), tree->low->getText());
    const Integer high = numberAt(rangeOf(tree->high), tree->high->getText());
    if (low > high) {
      failAt(rangeOf(tree), "this range is empty");
    }
    return types_.range(low, high);
  }
  if (!tree->constant().empty()) {
    return buildEnumeration(tree, name);
  }
  if (tree->word != nullptr) {
    return requireSmall(buildCollection(tree), rangeOf(tree));
  }
  return tree->type().empty() ? typeNamed(tree->name(0)) : build(tree->type(0), name);
}

TypeId DataBuilder::buildEnumeration(Grammar::SimpleTypeContext* tree, const std::string& name) {
  std::vector<std::string> constants;
  Names<bool> seen("constant");
  for (Grammar::ConstantContext* constant : tree->constant()) {
    const SourceRange range = rangeOf(constant);
    seen.declare(range, true);
    constants.push_back(constant->name() != nullptr
                            ? nameAt(range)
                            : std::to_string(numberAt(range, range.text())));
  }
  return types_.enumeration(name, std::move(constants), tree->word != nullptr);
}

TypeId DataBuilder::buildCollection(Grammar::SimpleTypeContext* tree) {
  const std::string word = tree->word->getText();
  const SourceRange range = rangeOf(tree);
  std::vector<TypeId> parts;
  for (Grammar::TypeContext* part : tree->type()) {
    parts.push_back(requireSmall(build(part), rangeOf(part)));
  }
  if (word == "record") {
    std::vector<std::string> fields;
    for (Grammar::NameContext* field : tree->name()) {
      fields.push_back(nameAt(rangeOf(field)));
    }
    return types_.tuple(parts, fields);
  }
  const TypeId element = requireSmall(build(tree->simpleType(), ""), range);
  if (word == "array") {
    return types_.array(parts, element);
  }
  if (word == "set") {
    return types_.set(element);
  }
  const Integer capacity = numberAt(range, tree->NUMERAL()->getText());
  if (capacity < 1 || capacity > Integer{mostElements}) {
    failAt(range, fmt::format("a queue has from 1 to {}", counted(mostElements, "place")));
  }
  return types_.queue(capacity, element);
}

TypeId DataBuilder::requireSmall(TypeId type, SourceRange range) const {
  constexpr std::uint64_t mostLeaves = 4096;
  if (!types_.hasCodes(type) || types_[type].leafCount > mostLeaves) {
    failAt(range, "this type may have at most " + counted(Types::mostValues, "value"));
  }
  return type;
}

// Expressions

Integer DataBuilder::numberAt(SourceRange range, std::string_view digits) {
  Integer number = 0;
  if (llvm::StringRef(digits).getAsInteger(10, number)) {
    failAt(range, "this number does not fit in 64 bits");
  }
  return number;
}

template <class Tree, class Operand>
Expr DataBuilder::chain(Tree* tree, const std::vector<Operand*>& operands) {
  Expr left = build(operands.front());
  for (const auto& [sign, operand] : llvm::zip(tree->operators, llvm::drop_begin(operands))) {
    left =
        compound(Expr::Kind::Operation, rangeOf(tree->start).through(rangeOf(operand)),
                 listOf(std::move(left), build(operand)), operatorSpelt(sign->getText()).value());
  }
  return left;
}

Expr DataBuilder::build(Grammar::ExpressionContext* tree) {
  return chain(tree, tree->conjunction());
}

Expr DataBuilder::build(Grammar::PrimaryContext* tree) const {
  const SourceRange range = rangeOf(tree);
  if (tree->name() != nullptr) {
    return {Expr::Kind::Name, range};
  }
  return {.kind = Expr::Kind::Numeral, .range = range, .value = numberAt(range, range.text())};
}

std::vector<Expr> DataBuilder::build(Grammar::ExpressionsContext* tree) {
  std::vector<Expr> exprs;
  if (tree != nullptr) {
    for (Grammar::ExpressionContext* expression : tree->expression()) {
      exprs.push_back(build(expression));
    }
  }
  return exprs;
}

Expr DataBuilder::build(Grammar::NegationContext* tree) {
  if (tree->comparison() != nullptr) {
    return build(tree->comparison());
  }
  return compound(Expr::Kind::Operation, rangeOf(tree), listOf(build(tree->negation())),
                  Operator::Not);
}

Expr DataBuilder::build(Grammar::OperandContext* tree) {
  if (tree->primary() != nullptr) {
    return build(tree->primary());
  }
  const SourceRange range = rangeOf(tree);
  const std::string word = tree->word->getText();
  if (word == "(") {
    return tree->name() == nullptr ? buildBracketed(tree) : buildApplication(tree);
  }
  if (word == "if") {
    return compound(
        Expr::Kind::Conditional, range,
        listOf(build(tree->expression(0)), build(tree->expression(1)), build(tree->expression(2))));
  }
  if (word != "#") {
    return compound(Expr::Kind::Operation, range, listOf(build(tree->operand())),
                    word == "-" ? Operator::Negate : operatorSpelt(word).value());
  }
  Expr projection = compound(Expr::Kind::Projection, range, listOf(build(tree->operand())));
  projection.value = numberAt(range, tree->NUMERAL()->getText()) - 1;
  if (projection.value < 0) {
    failAt(range, "the first part of a tuple is #1");
  }
  return projection;
}

Expr DataBuilder::buildBracketed(Grammar::OperandContext* tree) {
  std::vector<Expr> items = build(tree->expressions());
  Expr inside = items.size() == 1 ? std::move(items.front())
                                  : compound(Expr::Kind::Tuple, rangeOf(tree), std::move(items));
  if (tree->type() == nullptr) {
    return inside;
  }
  Expr ascription = compound(Expr::Kind::Ascription, rangeOf(tree), listOf(std::move(inside)));
  ascription.type = build(tree->type());
  return ascription;
}

Expr DataBuilder::buildApplication(Grammar::OperandContext* tree) {
  const SourceRange range = rangeOf(tree);
  const std::string name = tree->name()->getText();
  if (name == "code") {
    Expr code = compound(Expr::Kind::Code, range, listOf(buildBracketed(tree)));
    code.type = TypeId::Number;
    return code;
  }
  Expr call = compound(Expr::Kind::Operation, range, build(tree->expressions()));
  const std::size_t count = call.operands.size();
  bool isRight = tree->type() == nullptr;
  if (name == "decode") {
    call.kind = Expr::Kind::Decode;
    call.type = build(tree->type());
    isRight = !isRight && count == 1;
  } else if (name == "select") {
    call.kind = Expr::Kind::Select;
    isRight = isRight && count > 1;
  } else if (const std::optional<Operator> op = operatorSpelt(name); op && isFunction(*op)) {
    call.op = *op;
    isRight = isRight && count == (op == Operator::Abs || op == Operator::BitCount ? 1 : 2);
  } else {
    failAt(rangeOf(tree->name()), fmt::format("there is no function named '{}'", name));
  }
  if (!isRight) {
    failAt(range, fmt::format("these are not the arguments that '{}' takes", name));
  }
  return call;
}

}  // namespace lunsen::typed_ccs
