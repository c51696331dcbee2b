#include "lunsen/compiler/parsing/folding.h"

#include <utility>

namespace lunsen {

Folder::Folder(antlr4::Parser& parser, std::size_t rule) : parser_(parser), rule_(rule) {
  parser_.addParseListener(this);
}

Folder::~Folder() {
  parser_.removeParseListener(this);
  std::ranges::for_each(outer_, &Nodes::reset);
  std::ranges::for_each(spared_, &Nodes::reset);
}

void Folder::enterEveryRule(antlr4::ParserRuleContext* context) {
  if (context->getRuleIndex() == rule_) {
    outer_.push_back(std::exchange(parser_.getTreeTracker(), {}));
    isInnermost_ = true;
  }
}

void Folder::exitEveryRule(antlr4::ParserRuleContext* context) {
  if (context->getRuleIndex() != rule_) {
    return;
  }
  Nodes inner = std::exchange(parser_.getTreeTracker(), std::move(outer_.back()));
  outer_.pop_back();
  if (std::exchange(isInnermost_, false) && context->children.size() == 1) {
    context->children = decltype(context->children)();
    inner.reset();
  } else {
    spared_.push_back(std::move(inner));
  }
}

}  // namespace lunsen
