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

  DeadlineSyntax build(Grammar::PromiseContext* tree, ast::Name name) const {
    return {std::move(name), build(tree->trigger), build(tree->response),
            *expressionOf(tree->expression())};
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
      entries.push_back({*time, nameOf(entry->machine),
                         entry->command() == nullptr ? ast::Name() : nameOf(entry->command()),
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

  /// The range takes in any `begin` and `end`.
  ast::Command commandOf(Grammar::CommandContext* tree) const {
    const SourceRange range = text_.rangeOf(tree);
    return {range, parseCommand(range, diagnostics_).form};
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
      system.deadlines.push_back(build(deadline->promise(), nameOf(deadline->name())));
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
    for (Grammar::NameContext* name : tree->name()) {
      into.ports.push_back({.name = nameOf(name), .type = type});
    }
  }

  MachineSyntax build(Grammar::MachinePartContext* tree) const {
    MachineSyntax machine{{nameOf(tree->name())}};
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
    return {.range = text_.rangeOf(tree),
            .guard = expressionOf(tree->guard),
            .command = commandOf(tree->command()),
            .spelling = tree->command()->getText(),
            .low = expressionOf(tree->low),
            .high = expressionOf(tree->range == nullptr ? tree->low : tree->high),
            .target = nameOf(tree->name())};
  }

  ActionSyntax build(Grammar::HappeningContext* tree) const {
    return {nameOf(tree->name()), expressionOf(tree->expression())};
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

std::vector<EntrySyntax> parseHistory(SourceRange text, Diagnostics& diagnostics) {
  CrsmParsing parsing(text);
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  auto* tree = parsing.parse(&Grammar::history, Grammar::RuleHistory, makeGlossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree);
}

}  // namespace lunsen::crsm
