#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/syntax/builder.h"

namespace lunsen::ast {
namespace {

/// A chain of operators is flat in the grammar but deep as a tree.
constexpr std::uint32_t greatestHeight = 1000;

Operator binaryOperator(const antlr4::Token& token) {
  switch (token.getType()) {
    case Grammar::AT_MOST:
      return Operator::AtMost;
    case Grammar::AT_LEAST:
      return Operator::AtLeast;
    case Grammar::DIFFERS:
      return Operator::NotEqual;
    default:
      break;
  }
  auto op = Operator::Or;
  while (spellingOf(op) != token.getText()) {
    op = idAt<Operator>(indexOf(op) + 1);
  }
  return op;
}

bool isInThePaper(Operator op) {
  return isLogical(op) || isNeighbour(op) || op == Operator::Equal || op == Operator::AtMost;
}

}  // namespace

Expr Builder::build(Grammar::ExpressionContext* tree) {
  const std::vector<Grammar::ConjunctionContext*> operands = tree->conjunction();
  return implication(operands, tree->operators);
}

Expr Builder::node(Expr expr, std::vector<Expr> operands) {
  for (const Expr& operand : operands) {
    expr.height = std::max(expr.height, operand.height + 1);
  }
  if (expr.height > greatestHeight) {
    failAt(expr.range, "this expression is too long",
           "brackets around its parts make it shallower");
  }
  expr.operands = std::move(operands);
  return expr;
}

Expr Builder::unaryNode(Expr expr, Expr operand) {
  std::vector<Expr> operands;
  operands.push_back(std::move(operand));
  return node(std::move(expr), std::move(operands));
}

Expr Builder::operation(Operator op, const antlr4::Token* token, SourceRange range) {
  if (!isInThePaper(op)) {
    noteAddition(token, "'" + token->getText() + "'");
  }
  return {.kind = Expr::Kind::Operation, .range = range, .name = nameOf(token), .op = op};
}

Expr Builder::binaryNode(Expr expr, Expr left, Expr right) {
  std::vector<Expr> operands;
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return node(std::move(expr), std::move(operands));
}

template <class Operand>
Expr Builder::chain(Expr left, Operators operators, std::span<Operand* const> rest) {
  for (std::size_t index = 0; index < rest.size(); ++index) {
    const antlr4::Token* token = operators[index];
    const SourceRange range = left.range.through(text_.rangeOf(rest[index]));
    const bool isMembership = token->getText() == "in";
    if (isMembership) {
      noteAddition(token, "'in'");
    }
    Expr joint = isMembership ? Expr{Expr::Kind::Membership, range, nameOf(token)}
                              : operation(binaryOperator(*token), token, range);
    left = binaryNode(std::move(joint), std::move(left), build(rest[index]));
  }
  return left;
}

template <class Tree, class Operand>
Expr Builder::chain(Tree* tree, const std::vector<Operand*>& operands) {
  return chain(build(operands.front()), tree->operators, std::span(operands).subspan(1));
}

/// `implies` groups to the right, and `a implies b` is `not a or b`.
Expr Builder::implication(std::span<Grammar::ConjunctionContext* const> operands,
                          Operators operators) {
  std::optional<Expr> conclusion;
  for (std::size_t end = operands.size(); end > 0;) {
    std::size_t first = end - 1;
    while (first > 0 && operators[first - 1]->getText() == "or") {
      --first;
    }
    Expr part = chain(build(operands[first]), operators.subspan(first),
                      operands.subspan(first + 1, end - first - 1));
    conclusion = conclusion ? implying(std::move(part), operators[end - 1], std::move(*conclusion))
                            : std::move(part);
    end = first;
  }
  return std::move(*conclusion);
}

Expr Builder::implying(Expr premise, const antlr4::Token* word, Expr conclusion) {
  noteAddition(word, "'implies'");
  const Expr negation = operation(Operator::Not, word, premise.range);
  const Expr either = operation(Operator::Or, word, premise.range.through(conclusion.range));
  return binaryNode(either, unaryNode(negation, std::move(premise)), std::move(conclusion));
}

template <class Tree>
Expr Builder::negated(Tree* tree) {
  return unaryNode(operation(Operator::Not, tree->start, text_.rangeOf(tree)),
                   build(tree->negation()));
}

Expr Builder::build(Grammar::ConjunctionContext* tree) {
  return chain(tree, tree->negation());
}

Expr Builder::build(Grammar::SumContext* tree) {
  return chain(tree, tree->product());
}

Expr Builder::build(Grammar::ProductContext* tree) {
  return chain(tree, tree->operand());
}

Expr Builder::build(Grammar::NegationContext* tree) {
  return tree->comparison() != nullptr ? build(tree->comparison()) : negated(tree);
}

Expr Builder::build(Grammar::ComparandContext* tree) {
  return tree->sum() != nullptr ? build(tree->sum()) : negated(tree);
}

Expr Builder::build(Grammar::ComparisonContext* tree) {
  const std::vector<Grammar::ComparandContext*> rest = tree->comparand();
  return chain(build(tree->sum()), tree->operators, std::span(rest));
}

Expr Builder::build(Grammar::OperandContext* tree) {
  const SourceRange range = text_.rangeOf(tree);
  if (auto* named = dynamic_cast<Grammar::NamedContext*>(tree)) {
    return build(named->reference());
  }
  if (auto* bracketed = dynamic_cast<Grammar::BracketedContext*>(tree)) {
    return selected(bracketedValue(bracketed), bracketed->selector());
  }
  if (auto* prefixed = dynamic_cast<Grammar::PrefixedContext*>(tree)) {
    static const std::map<std::string, Operator> operators{
        {"succ", Operator::Succ}, {"pred", Operator::Pred}, {"-", Operator::Negate}};
    const Operator op = operators.at(prefixed->word->getText());
    return unaryNode(operation(op, prefixed->word, range), build(prefixed->operand()));
  }
  if (auto* projection = dynamic_cast<Grammar::ProjectionContext*>(tree)) {
    return unaryNode({Expr::Kind::Projection, range, nameOf(projection->NUMERAL())},
                     build(projection->operand()));
  }
  if (auto* application = dynamic_cast<Grammar::ApplicationContext*>(tree)) {
    const Expr call{Expr::Kind::Application, rangeBefore(application), nameOf(application->name())};
    return selected(node(call, build(application->expressions())), application->selector());
  }
  if (auto* conditional = dynamic_cast<Grammar::ConditionalValueContext*>(tree)) {
    return conditionalValue(conditional);
  }
  if (dynamic_cast<Grammar::DecimalContext*>(tree) != nullptr) {
    return {Expr::Kind::Decimal, range, {tree->getText(), range}};
  }
  if (dynamic_cast<Grammar::NumeralContext*>(tree) != nullptr) {
    return {Expr::Kind::Numeral, range, nameOf(tree)};
  }
  return dataValue(tree);
}

Expr Builder::dataValue(Grammar::OperandContext* tree) {
  const SourceRange range = text_.rangeOf(tree);
  if (auto* list = dynamic_cast<Grammar::ListValueContext*>(tree)) {
    return node({Expr::Kind::List, range}, build(list->expressions()));
  }
  if (auto* queue = dynamic_cast<Grammar::QueueValueContext*>(tree)) {
    noteAddition(tree, "a queue");
    return node({Expr::Kind::Queue, range}, build(queue->expressions()));
  }
  if (auto* record = dynamic_cast<Grammar::RecordValueContext*>(tree)) {
    noteAddition(tree, "a record");
    return node({Expr::Kind::Record, range}, buildAll(record->fieldValue()));
  }
  if (auto* set = dynamic_cast<Grammar::ComprehensionContext*>(tree)) {
    noteAddition(tree, "a set");
    return bound(Quantifier::Collect, range, set->binder(), build(set->expression()));
  }
  return quantified(&dynamic_cast<Grammar::QuantifiedContext&>(*tree));
}

Expr Builder::build(Grammar::FieldValueContext* tree) {
  return unaryNode({Expr::Kind::FieldValue, text_.rangeOf(tree), nameOf(tree->name())},
                   build(tree->expression()));
}

/// Each variable gets a quantifier of its own. The outer ones of a `count` are sums.
Expr Builder::quantified(Grammar::QuantifiedContext* tree) {
  using enum Quantifier;
  static const std::map<std::string, Quantifier> quantifiers{
      {"forall", Forall}, {"exists", Exists}, {"count", Count}, {"sum", Sum}};
  noteAddition(tree->word, "'" + tree->word->getText() + "'");
  Quantifier quantifier = quantifiers.at(tree->word->getText());
  Expr body = build(tree->expression());
  const std::vector<Grammar::BinderContext*> binders = tree->binder();
  for (Grammar::BinderContext* binder : llvm::reverse(binders)) {
    body = bound(quantifier, text_.rangeOf(tree), binder, std::move(body));
    quantifier = quantifier == Count ? Sum : quantifier;
  }
  return body;
}

Expr Builder::bound(Quantifier quantifier, SourceRange range, Grammar::BinderContext* tree,
                    Expr body) {
  Binder binder = build(tree);
  const Expr expr{.kind = Expr::Kind::Quantified,
                  .range = range,
                  .name = binder.name,
                  .quantifier = quantifier,
                  .domain = binder.type};
  return binder.set ? binaryNode(expr, std::move(*binder.set), std::move(body))
                    : unaryNode(expr, std::move(body));
}

Expr Builder::conditionalValue(Grammar::ConditionalValueContext* tree) {
  if (tree->word != nullptr) {
    noteAddition(tree->word, "'then'");
  }
  return node({Expr::Kind::Conditional, text_.rangeOf(tree)}, buildAll(tree->expression()));
}

/// Up to the closing bracket, which any selectors follow.
template <class Tree>
SourceRange Builder::rangeBefore(Tree* tree) const {
  antlr4::tree::ParseTree* bracket = tree->children.rbegin()[std::ssize(tree->selector())];
  return text_.rangeOf(tree).through(
      text_.rangeOf(dynamic_cast<antlr4::tree::TerminalNode*>(bracket)));
}

Expr Builder::bracketedValue(Grammar::BracketedContext* tree) {
  std::vector<Expr> parts = build(tree->expressions());
  if (parts.size() > 1) {
    return node({Expr::Kind::Tuple, rangeBefore(tree)}, std::move(parts));
  }
  parts.front().range = rangeBefore(tree);
  return std::move(parts.front());
}

Expr Builder::build(Grammar::ReferenceContext* tree) {
  const Name name = nameOf(tree->name());
  return selected({Expr::Kind::Reference, name.range, name}, tree->selector());
}

Expr Builder::selected(Expr whole, const std::vector<Grammar::SelectorContext*>& selectors) {
  for (Grammar::SelectorContext* selector : selectors) {
    const SourceRange range = whole.range.through(text_.rangeOf(selector));
    std::vector<Expr> operands = build(selector->expressions());
    if (selector->name() != nullptr) {
      noteAddition(selector, "a field");
      whole = unaryNode({Expr::Kind::Field, range, nameOf(selector->name())}, std::move(whole));
    } else if (whole.kind == Expr::Kind::Reference && whole.operands.empty()) {
      whole = node({Expr::Kind::Reference, range, whole.name}, std::move(operands));
    } else {
      noteAddition(selector, "an index after anything but a name");
      operands.insert(operands.begin(), std::move(whole));
      whole = node({Expr::Kind::Index, range}, std::move(operands));
    }
  }
  return whole;
}

std::vector<Expr> Builder::build(Grammar::ExpressionsContext* tree) {
  return tree == nullptr ? std::vector<Expr>{} : buildAll(tree->expression());
}

}  // namespace lunsen::ast
