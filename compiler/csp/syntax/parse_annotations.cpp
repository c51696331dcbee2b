#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/syntax/parsing.h"

namespace lunsen::csp {
namespace {

class AnnotationBuilder {
public:
  AnnotationBuilder(ExpressionBuilder& expressions, Annotation& into)
      : expressions_(expressions), parts_(into.parts) {}

  /// Dots bind tightest, and the arrows group to the right.
  void add(Grammar::TypeContext* tree) {
    std::vector<Annotation::Part> arrows;
    std::size_t dotted = 0;
    for (std::size_t place = 0; place < tree->children.size(); place += 2) {
      auto* operand = dynamic_cast<Grammar::SimpleTypeContext*>(tree->children[place]);
      const std::string sign =
          place + 1 < tree->children.size() ? tree->children[place + 1]->getText() : "";
      if (sign == "->" && dotted == 0 && operand->start->getText() == "(") {
        arrows.push_back({Kind::Function, addAll(operand->type()) + 1});
        continue;
      }
      add(operand);
      ++dotted;
      if (sign != ".") {
        group(Kind::Dot, std::exchange(dotted, 0));
      }
      if (sign != "." && !sign.empty()) {
        arrows.push_back({arrowOf(sign), 2});
      }
    }
    llvm::append_range(parts_, llvm::reverse(arrows));
  }

private:
  using Kind = Annotation::Part::Kind;

  static Kind arrowOf(std::string_view sign) {
    if (sign == "->") {
      return Kind::Function;
    }
    return sign == "=>" ? Kind::Dotable : Kind::Extendable;
  }

  void add(Grammar::SimpleTypeContext* tree) {
    if (tree->NAME() != nullptr) {
      parts_.push_back({.word = expressions_.identifierOf(tree->NAME())});
      return;
    }
    const std::size_t count = addAll(tree->type());
    const std::string bracket = tree->start->getText();
    if (bracket == "(") {
      group(Kind::Tuple, count);
    } else if (tree->OPEN_MAP() == nullptr) {
      parts_.push_back({bracket == "{" ? Kind::Set : Kind::Sequence, 1});
    } else if (parts_.back().kind == Kind::Dotable) {
      parts_.back().kind = Kind::Map;
    } else {
      failAt(expressions_.rangeOf(tree), "expected the type of a map, as in (| Int => Bool |)");
    }
  }

  std::size_t addAll(const std::vector<Grammar::TypeContext*>& trees) {
    for (Grammar::TypeContext* tree : trees) {
      add(tree);
    }
    return trees.size();
  }

  /// One operand stands for itself.
  void group(Kind kind, std::size_t count) {
    if (count != 1) {
      parts_.push_back({kind, count});
    }
  }

  ExpressionBuilder& expressions_;
  std::vector<Annotation::Part>& parts_;
};

}  // namespace

Annotation ExpressionBuilder::build(Grammar::TypeContext* tree) {
  Annotation annotation{.range = rangeOf(tree)};
  AnnotationBuilder(*this, annotation).add(tree);
  return annotation;
}

}  // namespace lunsen::csp
