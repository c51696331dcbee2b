#pragma once

// This header brings in ANTLR, so it is only for the files that build syntax trees.

#include <set>

#include <lunsen/grammar/TccsLexer.h>
#include <lunsen/grammar/TccsParser.h>

#include "lunsen/compiler/parsing/antlr_text.h"
#include "lunsen/compiler/typed_ccs/typing.h"

namespace lunsen::typed_ccs {

using Grammar = lunsen_grammar::TccsParser;

/// The declared names of one kind.
template <class Meaning>
class Names {
public:
  explicit Names(const char* noun) : noun_(noun) {}

  void declare(SourceRange name, Meaning meaning) {
    if (!meanings_.emplace(nameAt(name), meaning).second) {
      failAt(name, "'" + nameAt(name) + "' is declared twice");
    }
  }

  Meaning& operator[](SourceRange name) {
    if (const auto found = meanings_.find(nameAt(name)); found != meanings_.end()) {
      return found->second;
    }
    std::vector<std::string> known;
    for (const auto& [other, meaning] : meanings_) {
      known.push_back(other);
    }
    failAt(name, std::string("there is no ") + noun_ + " named '" + nameAt(name) + "'",
           suggestion(nameAt(name), known));
  }

private:
  const char* noun_;
  std::map<std::string, Meaning> meanings_;
};

/// Turns parse trees into types, and into expressions that have none yet.
class DataBuilder {
public:
  explicit DataBuilder(Types& types) : types_(types) {}

  /// The trees that follow are of this text.
  void readFrom(const AntlrText& text) { text_ = &text; }
  template <class Tree>
  SourceRange rangeOf(Tree* tree) const {
    return text_->rangeOf(tree);
  }

  /// Types may stand in any order, so all are declared before any is built.
  void declareType(Grammar::DeclarationContext* tree);
  TypeId typeNamed(Grammar::NameContext* name);
  /// `unit` for no tree.
  TypeId build(Grammar::TypeContext* tree, const std::string& name = "");
  /// The type that selects an element.
  TypeId indexTypeOf(const std::vector<Grammar::TypeContext*>& dimensions, SourceRange range);

  Expr build(Grammar::ExpressionContext* tree);
  Expr build(Grammar::PrimaryContext* tree) const;
  /// None for no tree.
  std::vector<Expr> build(Grammar::ExpressionsContext* tree);
  static Integer numberAt(SourceRange range, std::string_view digits);

private:
  struct NamedType {
    Grammar::TypeContext* tree = nullptr;
    std::optional<TypeId> type;
  };

  TypeId build(Grammar::SimpleTypeContext* tree, const std::string& name);
  TypeId buildEnumeration(Grammar::SimpleTypeContext* tree, const std::string& name);
  TypeId buildCollection(Grammar::SimpleTypeContext* tree);
  TypeId requireSmall(TypeId type, SourceRange range) const;

  template <class Tree, class Operand>
  Expr chain(Tree* tree, const std::vector<Operand*>& operands);
  Expr build(Grammar::ConjunctionContext* tree) { return chain(tree, tree->negation()); }
  Expr build(Grammar::ComparisonContext* tree) { return chain(tree, tree->sum()); }
  Expr build(Grammar::SumContext* tree) { return chain(tree, tree->product()); }
  Expr build(Grammar::ProductContext* tree) { return chain(tree, tree->operand()); }
  Expr build(Grammar::NegationContext* tree);
  Expr build(Grammar::OperandContext* tree);
  Expr buildBracketed(Grammar::OperandContext* tree);
  Expr buildApplication(Grammar::OperandContext* tree);

  const AntlrText* text_ = nullptr;
  Types& types_;
  Names<NamedType> named_{"type"};
  std::set<std::string> declared_;
  std::size_t depth_ = 0;
};

}  // namespace lunsen::typed_ccs
