#pragma once

// This header brings in ANTLR, so it is only for the files that build syntax trees.

#include <lunsen/grammar/CspLexer.h>
#include <lunsen/grammar/CspParser.h>

#include "lunsen/compiler/csp/syntax/ranking.h"
#include "lunsen/compiler/csp/syntax/script.h"
#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen::csp {

using Grammar = lunsen_grammar::CspParser;

/// Turns the parse trees of expressions, and of the definitions that may stand in them, into nodes.
class ExpressionBuilder {
public:
  ExpressionBuilder(const AntlrText& text, Script& into, Diagnostics& diagnostics)
      : text_(text), script_(into), nodes_(into.nodes), diagnostics_(diagnostics) {}

  NodeId build(Grammar::ExpressionContext* tree);
  NodeId build(Grammar::SequenceContext* tree);
  /// None for no tree.
  std::vector<NodeId> build(Grammar::ArgumentsContext* tree);
  Annotation build(Grammar::TypeContext* tree);
  void declare(Grammar::DefinitionContext* tree, Block& block);

  Identifier identifierOf(antlr4::tree::TerminalNode* name);
  SourceRange rangeOf(antlr4::ParserRuleContext* tree) const { return text_.rangeOf(tree); }
  NodeId nameOf(Identifier word);
  Declaration clauseOf(Identifier word, const std::vector<std::vector<NodeId>>& parameters,
                       NodeId body);

private:
  std::vector<NodeId> build(Grammar::ExpressionsContext* tree);
  NodeId build(Grammar::OperandContext* tree);
  NodeId build(Grammar::MapletsContext* tree, std::string_view arrow);
  NodeId buildLeaf(antlr4::Token* token);
  NodeId buildCollection(NodeKind kind, Grammar::ContentsContext* tree, SourceRange range);
  void add(Grammar::InfixContext* tree, Ranking& ranking);
  void add(Grammar::UnitContext* tree, Ranking& ranking);
  void add(Grammar::PrefixContext* tree, Ranking& ranking);
  void addReplicated(Grammar::PrefixContext* tree, Ranking& ranking);
  void addStatements(Grammar::ExpressionsContext* tree, Node& node);
  void addMaplets(Grammar::ExpressionsContext* tree, std::string_view arrow, Node& node);

  const AntlrText& text_;
  Script& script_;
  Nodes& nodes_;
  Diagnostics& diagnostics_;
};

/// The characters between the quotes.
std::u32string unquoted(std::string_view literal);

}  // namespace lunsen::csp
