#pragma once

#include <antlr4-runtime.h>

namespace lunsen {

/// Keeps a parse tree small, which would otherwise take some 200 times the room of its text. As
/// soon as a node of one rule is complete, what lies under it is freed, and it keeps only its first
/// and last token. That spares a node that has several children, or another of its rule under it.
/// The rule must label neither its alternatives nor its subtrees.
class Folder : public antlr4::tree::ParseTreeListener {
public:
  Folder(antlr4::Parser& parser, std::size_t rule);
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() override;

  void enterEveryRule(antlr4::ParserRuleContext* context) override;
  void exitEveryRule(antlr4::ParserRuleContext* context) override;
  void visitTerminal(antlr4::tree::TerminalNode* /*node*/) override {}
  void visitErrorNode(antlr4::tree::ErrorNode* /*node*/) override {}

private:
  /// It owns nodes, but frees them only when it is told to.
  using Nodes = antlr4::tree::ParseTreeTracker;

  antlr4::Parser& parser_;
  std::size_t rule_;
  /// For each open node of the rule, those that were made before it.
  std::vector<Nodes> outer_;
  std::vector<Nodes> spared_;
  bool isInnermost_ = false;
};

}  // namespace lunsen
