#include <map>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/csp/syntax/parsing.h"
#include "lunsen/compiler/source/decode.h"

namespace lunsen::csp {
namespace {

char32_t escaped(char32_t letter) {
  static const std::map<char32_t, char32_t> meanings{{'n', '\n'}, {'r', '\r'}, {'t', '\t'}};
  return meanings.contains(letter) ? meanings.at(letter) : letter;
}

NodeId binderOf(NodeId pattern, Nodes& nodes) {
  const SourceRange range = nodes[pattern].range;
  return addNode(nodes, {NodeKind::Binder, range, range, {pattern}});
}

std::uint32_t heightOf(const Block& block, const Nodes& nodes) {
  std::uint32_t height = 0;
  for (const Declaration& declaration : block) {
    for (const NodeId part : declaration.parts) {
      height = std::max(height, nodes[part].height);
    }
  }
  return height;
}

}  // namespace

std::u32string unquoted(std::string_view literal) {
  std::u32string characters;
  bool isEscaped = false;
  for (std::size_t place = 1; place + 1 < literal.size(); ++place) {
    if (!startsCharacter(literal[place])) {
      continue;
    }
    const char32_t character = firstCharacterOf(literal.substr(place));
    if (isEscaped || character != '\\') {
      characters.push_back(isEscaped ? escaped(character) : character);
    }
    isEscaped = !isEscaped && character == '\\';
  }
  return characters;
}

NodeId ExpressionBuilder::build(Grammar::ExpressionContext* tree) {
  Ranking ranking(nodes_, diagnostics_);
  for (antlr4::tree::ParseTree* child : tree->children) {
    if (auto* unit = dynamic_cast<Grammar::UnitContext*>(child)) {
      add(unit, ranking);
    } else {
      add(dynamic_cast<Grammar::InfixContext*>(child), ranking);
    }
  }
  return ranking.finish();
}

NodeId ExpressionBuilder::build(Grammar::SequenceContext* tree) {
  return buildCollection(NodeKind::Sequence, tree->contents(), text_.rangeOf(tree));
}

std::vector<NodeId> ExpressionBuilder::build(Grammar::ArgumentsContext* tree) {
  return build(tree == nullptr ? nullptr : tree->expressions());
}

void ExpressionBuilder::declare(Grammar::DefinitionContext* tree, Block& block) {
  if (tree->pattern != nullptr) {
    block.push_back({.kind = Declaration::Kind::Binding,
                     .word = {.range = text_.rangeOf(tree->pattern)},
                     .parts = {build(tree->pattern), build(tree->expression(1))}});
  } else if (tree->word == nullptr) {
    std::vector<std::vector<NodeId>> parameters;
    for (Grammar::ArgumentsContext* group : tree->arguments()) {
      parameters.push_back(build(group));
    }
    block.push_back(clauseOf(identifierOf(tree->NAME(0)), parameters, build(tree->expression(0))));
  } else if (tree->type() == nullptr) {
    for (antlr4::tree::TerminalNode* name : tree->NAME()) {
      block.push_back({Declaration::Kind::Import, identifierOf(name)});
    }
  } else {
    for (antlr4::tree::TerminalNode* name : tree->NAME()) {
      block.push_back({.kind = Declaration::Kind::Annotation,
                       .word = identifierOf(name),
                       .annotation = build(tree->type())});
    }
  }
}

Identifier ExpressionBuilder::identifierOf(antlr4::tree::TerminalNode* name) {
  return {script_.names.intern(name->getText()), text_.rangeOf(name)};
}

NodeId ExpressionBuilder::nameOf(Identifier word) {
  return nodes_.add(
      {.kind = NodeKind::Name, .range = word.range, .sign = word.range, .name = word.name});
}

Declaration ExpressionBuilder::clauseOf(Identifier word,
                                        const std::vector<std::vector<NodeId>>& parameters,
                                        NodeId body) {
  Declaration declaration{Declaration::Kind::Clause, word};
  Node clause{NodeKind::Clause, word.range.through(nodes_[body].range), word.range};
  for (const std::vector<NodeId>& group : parameters) {
    declaration.arities.push_back(group.size());
    for (const NodeId pattern : group) {
      clause.operands.push_back(binderOf(pattern, nodes_));
    }
  }
  clause.operands.push_back(body);
  declaration.parts = {addNode(nodes_, std::move(clause))};
  return declaration;
}

std::vector<NodeId> ExpressionBuilder::build(Grammar::ExpressionsContext* tree) {
  std::vector<NodeId> built;
  if (tree != nullptr) {
    for (Grammar::ExpressionContext* expression : tree->expression()) {
      built.push_back(build(expression));
    }
  }
  return built;
}

NodeId ExpressionBuilder::build(Grammar::OperandContext* tree) {
  if (tree->sequence() != nullptr) {
    return build(tree->sequence());
  }
  if (tree->children.size() == 1) {
    return buildLeaf(tree->start);
  }
  const SourceRange range = text_.rangeOf(tree);
  const std::string bracket = tree->start->getText();
  if (bracket == "{" || bracket == "{|") {
    return buildCollection(bracket == "{" ? NodeKind::Set : NodeKind::Productions, tree->contents(),
                           range);
  }
  if (bracket != "(") {
    Node map{NodeKind::Map, range, range};
    addMaplets(tree->expressions(), "=>", map);
    return addNode(nodes_, std::move(map));
  }
  const std::vector<NodeId> items = build(tree->expressions());
  if (items.size() > 1) {
    return addNode(nodes_, {NodeKind::Tuple, range, range, items});
  }
  nodes_[items.front()].range = range;
  nodes_[items.front()].isBracketed = true;
  return items.front();
}

NodeId ExpressionBuilder::build(Grammar::MapletsContext* tree, std::string_view arrow) {
  Node relation{NodeKind::Relation, text_.rangeOf(tree), text_.rangeOf(tree)};
  addStatements(tree->statements, relation);
  addMaplets(tree->pairs, arrow, relation);
  return addNode(nodes_, std::move(relation));
}

NodeId ExpressionBuilder::buildLeaf(antlr4::Token* token) {
  const SourceRange range = text_.rangeOf(token);
  const std::string word = token->getText();
  const auto characterOf = [&](char32_t character) {
    return nodes_.add({NodeKind::Character, range, range, {}, character});
  };
  Node node{.range = range, .sign = range};
  switch (token->getType()) {
    case Grammar::NAME:
      return nameOf({script_.names.intern(word), range});
    case Grammar::CHARACTER:
      return characterOf(unquoted(word).front());
    case Grammar::STRING:
      node.kind = NodeKind::Sequence;
      llvm::transform(unquoted(word), std::back_inserter(node.operands), characterOf);
      break;
    case Grammar::NUMERAL:
      if (llvm::StringRef(word).getAsInteger(10, node.number)) {
        failAt(range, "this number does not fit in 64 bits");
      }
      break;
    default:
      node.kind = word == "STOP" ? NodeKind::Stop : NodeKind::Boolean;
      node.kind = word == "SKIP" ? NodeKind::Skip : node.kind;
      node.number = word == "true" ? 1 : 0;
  }
  return addNode(nodes_, std::move(node));
}

NodeId ExpressionBuilder::buildCollection(NodeKind kind, Grammar::ContentsContext* tree,
                                          SourceRange range) {
  Node node{kind, range, range};
  if (tree == nullptr) {
    return addNode(nodes_, std::move(node));
  }
  addStatements(tree->statements, node);
  std::vector<NodeId> items = build(tree->items);
  if (tree->dots != nullptr) {
    if (items.size() > 1 || kind == NodeKind::Productions) {
      failAt(range, items.size() > 1 ? "expected one number before '..'"
                                     : "a range has no place in '{| |}'");
    }
    if (tree->last != nullptr) {
      items.push_back(build(tree->last));
    }
    items = {addNode(nodes_, {NodeKind::Range, range, text_.rangeOf(tree->dots), items})};
  }
  llvm::append_range(node.operands, items);
  return addNode(nodes_, std::move(node));
}

void ExpressionBuilder::add(Grammar::InfixContext* tree, Ranking& ranking) {
  const Meaning meaning = meaningOf(tree->sign->getText());
  Node node{.kind = meaning.kind, .sign = text_.rangeOf(tree), .op = meaning.op};
  if (tree->expression() != nullptr) {
    node.kind = tree->raises != nullptr ? NodeKind::Exception : node.kind;
    node.operands = {build(tree->expression())};
  } else if (Grammar::MapletsContext* const inside = tree->maplets(); inside != nullptr) {
    const auto isLink = [](Grammar::InfixContext* infix) { return infix->getText() == "<->"; };
    if (llvm::any_of(inside->pairs->expression(0)->infix(), isLink)) {
      node.operands = {build(inside, "<->")};
    } else {
      const std::vector<NodeId> alphabets = build(inside->pairs);
      if (alphabets.size() > 1 || inside->statements != nullptr ||
          nodes_[alphabets.front()].kind != NodeKind::Common) {
        failAt(node.sign, "expected two alphabets, as in [A || B], or links, as in [a <-> b]");
      }
      node.kind = NodeKind::Alphabetised;
      node.operands = nodes_[alphabets.front()].operands;
    }
  }
  ranking.addInfix(std::move(node), meaning.rank);
}

void ExpressionBuilder::add(Grammar::UnitContext* tree, Ranking& ranking) {
  for (Grammar::PrefixContext* prefix : tree->prefix()) {
    add(prefix, ranking);
  }
  NodeId operand = build(tree->operand());
  for (Grammar::SuffixContext* suffix : tree->suffix()) {
    const SourceRange sign = text_.rangeOf(suffix);
    Node node{NodeKind::Rename, nodes_[operand].range.through(sign), sign, {operand}};
    if (suffix->maplets() != nullptr) {
      node.operands.push_back(build(suffix->maplets(), "<-"));
    } else {
      node.kind = NodeKind::Apply;
      node.sign = nodes_[operand].sign;
      llvm::append_range(node.operands, build(suffix->arguments()));
    }
    operand = addNode(nodes_, std::move(node));
  }
  ranking.addOperand(operand);
}

void ExpressionBuilder::add(Grammar::PrefixContext* tree, Ranking& ranking) {
  static const std::map<std::string, Meaning> unary{
      {"not", {NodeKind::Operation, Rank::Not, Operator::Not}},
      {"-", {NodeKind::Operation, Rank::Sum, Operator::Negate}},
      {"#", {NodeKind::Length, Rank::Length}}};
  const std::string sign = tree->sign->getText();
  Node node{.sign = text_.rangeOf(tree->sign)};
  if (unary.contains(sign)) {
    node.kind = unary.at(sign).kind;
    node.op = unary.at(sign).op;
    ranking.addPrefix(std::move(node), unary.at(sign).rank);
    return;
  }
  if (sign == "if") {
    node.kind = NodeKind::Conditional;
    node.operands = {asCondition(nodes_, build(tree->expression(0))), build(tree->expression(1))};
    node.sign = node.sign.through(nodes_[node.operands.front()].range);
  } else if (sign == "let") {
    Block block;
    for (Grammar::DefinitionContext* definition : tree->definition()) {
      declare(definition, block);
    }
    node.height = heightOf(block, nodes_) + 1;
    node.kind = NodeKind::Let;
    node.number = indexOf(script_.blocks.add(std::move(block)));
  } else if (sign == "\\") {
    node.kind = NodeKind::Lambda;
    for (const NodeId pattern : build(tree->expressions())) {
      node.operands.push_back(binderOf(pattern, nodes_));
    }
  } else {
    addReplicated(tree, ranking);
    return;
  }
  ranking.addPrefix(std::move(node), Rank::Open);
}

void ExpressionBuilder::addReplicated(Grammar::PrefixContext* tree, Ranking& ranking) {
  const std::string sign = tree->sign->getText();
  Node node{.kind = NodeKind::Replicated,
            .sign = text_.rangeOf(tree),
            .replicates = sign == "||" ? NodeKind::Alphabetised : meaningOf(sign).kind};
  if (node.replicatesWithSharedSet()) {
    node.operands = {build(tree->expression(0))};
  }
  addStatements(tree->expressions(), node);
  if (node.replicates == NodeKind::Alphabetised) {
    node.operands.push_back(build(tree->expression(0)));
  } else if (node.replicates == NodeKind::Linked) {
    node.operands.push_back(build(tree->maplets(), "<->"));
  }
  ranking.addPrefix(std::move(node), sign == "||" ? Rank::ReplicatedAlphabetised : Rank::Open);
}

void ExpressionBuilder::addStatements(Grammar::ExpressionsContext* tree, Node& node) {
  for (const NodeId statement : build(tree)) {
    node.operands.push_back(asStatement(nodes_, statement));
    ++node.statements;
  }
}

void ExpressionBuilder::addMaplets(Grammar::ExpressionsContext* tree, std::string_view arrow,
                                   Node& node) {
  for (const NodeId id : build(tree)) {
    Node& maplet = nodes_[id];
    if (maplet.kind != NodeKind::Maplet || maplet.sign.text() != arrow) {
      failAt(maplet.range, fmt::format("expected a pair such as 'a {} b'", arrow));
    }
    maplet.kind = NodeKind::Tuple;
    node.operands.push_back(id);
  }
}

}  // namespace lunsen::csp
