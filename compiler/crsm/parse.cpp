#include "lunsen/compiler/crsm/parse.h"

#include <lunsen/grammar/CrsmLexer.h>
#include <lunsen/grammar/CrsmParser.h>

#include "lunsen/compiler/lunsen/syntax/foreign.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"
#include "lunsen/compiler/lunsen/syntax/soft_keywords.h"
#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen::crsm {
namespace {

using Grammar = lunsen_grammar::CrsmParser;
using CrsmParsing = Parsing<lunsen_grammar::CrsmLexer, Grammar>;

Glossary makeGlossary() {
  Glossary glossary{.words = wordsOfLunsen(), .advice = sequentialAdvice()};
  glossary.advice.blocks.push_back({"system", "endsys"});
  glossary.advice.blocks.push_back({"machine", "endmachine"});
  glossary.words.insert({{"move", "a transition"},
                         {"deed", "a command"},
                         {"channel", "a name"},
                         {"machine", "a name"},
                         {"eachValue", "a name"},
                         {"succession", "a channel or an activity"},
                         {"happening", "a channel or an activity"},
                         {"instant", "a time"},
                         {"ENDLESS", "'inf'"}});
  return glossary;
}

/// ANTLR gives imported rules classes of their own, so the text of each goes to Lunsen's reader.
class Builder {
public:
  Builder(const AntlrText& text, Diagnostics& diagnostics)
      : text_(text), diagnostics_(diagnostics) {}

  SystemSyntax build(Grammar::SystemContext* tree, SourceRange text) const {
    SystemSyntax system{text, {nameOf(tree->name())}};
    for (Grammar::PartContext* part : tree->part()) {
      add(part, system);
    }
    diagnostics_.stopOnErrors();
    return system;
  }

  DeadlineSyntax build(Grammar::PromiseContext* tree, ast::Name name,
                       Grammar::FamilyContext* family = nullptr) const {
    return {std::move(name), familyOf(family), build(tree->succession()),
            *expressionOf(tree->expression())};
  }

  SuccessionSyntax build(Grammar::SuccessionContext* tree) const {
    return {text_.rangeOf(tree), build(tree->trigger), build(tree->response)};
  }

  std::vector<EntrySyntax> build(Grammar::HistoryContext* tree) const {
    if (tree->word != nullptr && tree->word->getText() != "version") {
      failAt(text_.rangeOf(tree->word), "expected a time, or 'version'");
    }
    if (tree->version != nullptr && tree->version->getText() != "1") {
      failAt(text_.rangeOf(tree->version), "this version of the format needs a later lunsen");
    }
    std::vector<EntrySyntax> entries;
    for (Grammar::EntryContext* entry : tree->entry()) {
      const std::optional<Time> time = parseTime(entry->instant()->getText());
      if (!time) {
        failAt(text_.rangeOf(entry->instant()), formOfTimes);
      }
      entries.push_back({*time, nameOf(entry->machine()),
                         entry->deed() == nullptr ? ast::Name() : nameOf(entry->deed()),
                         nameOf(entry->target)});
    }
    return entries;
  }

private:
  ast::Name nameOf(antlr4::ParserRuleContext* tree) const {
    return {tree->getText(), text_.rangeOf(tree)};
  }

  std::optional<ast::Expr> expressionOf(antlr4::ParserRuleContext* tree) const {
    return tree == nullptr ? std::nullopt
                           : std::optional(parseExpression(text_.rangeOf(tree), diagnostics_));
  }

  std::optional<FamilySyntax> familyOf(Grammar::EachValueContext* tree) const {
    if (tree == nullptr) {
      return std::nullopt;
    }
    return FamilySyntax{nameOf(tree->name()), parseType(text_.rangeOf(tree->type()), diagnostics_)};
  }

  std::optional<FamilySyntax> familyOf(Grammar::FamilyContext* tree) const {
    return tree == nullptr ? std::nullopt : familyOf(tree->eachValue());
  }

  /// The range takes in any `begin` and `end`.
  ast::Command commandOf(Grammar::DeedContext* tree) const {
    const SourceRange range = text_.rangeOf(tree);
    if (tree->command() != nullptr) {
      return {range, parseCommand(range, diagnostics_).form};
    }
    const ast::Expr channel = *expressionOf(tree->reference());
    if (tree->SEND() != nullptr) {
      return {range, ast::Send{channel, expressionOf(tree->expression())}};
    }
    return {range, ast::Receive{channel, expressionOf(tree->expression())}};
  }

  void add(Grammar::PartContext* tree, SystemSyntax& system) const {
    if (auto* shared = dynamic_cast<Grammar::SharedPartContext*>(tree)) {
      declare<Grammar::InvariantDeclarationContext>(
          shared->declaration(), system.routine,
          "a system declares types, constants, channels, invariants and machines",
          "each variable belongs to one machine");
    } else if (auto* channels = dynamic_cast<Grammar::ChannelPartContext*>(tree)) {
      declareChannels(channels, system.routine);
    } else if (auto* deadline = dynamic_cast<Grammar::DeadlinePartContext*>(tree)) {
      system.deadlines.push_back(
          build(deadline->promise(), nameOf(deadline->name()), deadline->family()));
    } else if (auto* machine = dynamic_cast<Grammar::MachinePartContext*>(tree)) {
      system.machines.push_back(build(machine));
    } else if (system.delta) {
      failAt(text_.rangeOf(tree), "delta is given twice");
    } else {
      system.delta = expressionOf(dynamic_cast<Grammar::DeltaPartContext&>(*tree).expression());
    }
  }

  /// Admits a type, a constant, a function or an `Also`.
  template <class Also>
  void declare(Grammar::DeclarationContext* tree, ast::Routine& into, const char* rule,
               const char* hint = "") const {
    if (dynamic_cast<Grammar::TypeDeclarationContext*>(tree) == nullptr &&
        dynamic_cast<Grammar::ConstantDeclarationContext*>(tree) == nullptr &&
        dynamic_cast<Grammar::FunctionDeclarationContext*>(tree) == nullptr &&
        dynamic_cast<Also*>(tree) == nullptr) {
      failAt(text_.rangeOf(tree->start), rule, tree->start->getText() == "var" ? hint : "");
    }
    parseDeclaration(text_.rangeOf(tree), into, diagnostics_);
  }

  void declareChannels(Grammar::ChannelPartContext* tree, ast::Routine& into) const {
    std::optional<ast::Type> type;
    if (tree->type() != nullptr) {
      type = parseType(text_.rangeOf(tree->type()), diagnostics_);
    }
    for (Grammar::ChannelContext* channel : tree->channel()) {
      into.ports.push_back({.name = nameOf(channel->name()), .type = type});
      for (Grammar::TypeContext* dimension : channel->type()) {
        into.ports.back().dimensions.push_back(parseType(text_.rangeOf(dimension), diagnostics_));
      }
    }
  }

  MachineSyntax build(Grammar::MachinePartContext* tree) const {
    MachineSyntax machine{{nameOf(tree->name())}, familyOf(tree->family())};
    for (Grammar::DeclarationContext* declaration : tree->declaration()) {
      declare<Grammar::VariableDeclarationContext>(
          declaration, machine.routine, "a machine declares types, constants and variables");
    }
    for (Grammar::ControlStateContext* state : tree->controlState()) {
      machine.states.push_back({nameOf(state->name())});
      for (Grammar::MoveContext* move : state->move()) {
        machine.states.back().transitions.push_back(build(move));
      }
    }
    return machine;
  }

  TransitionSyntax build(Grammar::MoveContext* tree) const {
    std::vector<FamilySyntax> families;
    for (Grammar::EachValueContext* each : tree->eachValue()) {
      families.push_back(familyOf(each).value());
    }
    return {.range = text_.rangeOf(tree),
            .families = std::move(families),
            .guard = expressionOf(tree->guard),
            .command = commandOf(tree->deed()),
            .spelling = tree->deed()->getText(),
            .low = expressionOf(tree->low),
            .high = expressionOf(tree->range == nullptr ? tree->low : tree->high),
            .target = nameOf(tree->name())};
  }

  ActionSyntax build(Grammar::HappeningContext* tree) const {
    ActionSyntax action{.name = nameOf(tree->name()), .value = expressionOf(tree->expression())};
    if (tree->expressions() != nullptr) {
      ast::Expr all{.kind = ast::Expr::Kind::Tuple, .range = text_.rangeOf(tree->expressions())};
      for (Grammar::ExpressionContext* index : tree->expressions()->expression()) {
        all.operands.push_back(*expressionOf(index));
      }
      action.index = all.operands.size() == 1 ? all.operands.front() : all;
    }
    return action;
  }

  const AntlrText& text_;
  Diagnostics& diagnostics_;
};

}  // namespace

SystemSyntax parseSystem(SourceRange text, Diagnostics& diagnostics) {
  CrsmParsing parsing(text);
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  auto* tree = parsing.parse(&Grammar::system, Grammar::RuleSystem, makeGlossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree, text);
}

DeadlineSyntax parseDeadline(SourceRange text, Diagnostics& diagnostics) {
  CrsmParsing parsing(text);
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  auto* tree =
      parsing.parse(&Grammar::lonePromise, Grammar::RuleLonePromise, makeGlossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->promise(), {std::string(text.text()), text});
}

SuccessionSyntax parseSuccession(SourceRange text, Diagnostics& diagnostics) {
  CrsmParsing parsing(text);
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  auto* tree = parsing.parse(&Grammar::loneSuccession, Grammar::RuleLoneSuccession, makeGlossary(),
                             diagnostics);
  return Builder(parsing, diagnostics).build(tree->succession());
}

std::vector<EntrySyntax> parseHistory(SourceRange text, Diagnostics& diagnostics) {
  CrsmParsing parsing(text);
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  auto* tree = parsing.parse(&Grammar::history, Grammar::RuleHistory, makeGlossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree);
}

}  // namespace lunsen::crsm
