#include "lunsen/compiler/workbench/parse.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <lunsen/grammar/WorkbenchLexer.h>
#include <lunsen/grammar/WorkbenchParser.h>

#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen::workbench {
namespace {

using Lexer = lunsen_grammar::WorkbenchLexer;
using Grammar = lunsen_grammar::WorkbenchParser;
using WorkbenchParsing = Parsing<Lexer, Grammar>;
using Kind = FormulaSyntax::Kind;
using Linear = LinearSyntax::Kind;

constexpr std::size_t mostAlternations = 200;

std::string refusal(std::span<const Lexeme> lexemes, std::size_t index) {
  const auto isA = [&](std::size_t place, std::size_t type) {
    return place < lexemes.size() && lexemes[place].type == static_cast<TokenType>(type);
  };
  if (isA(index, Grammar::TIMED)) {
    return "timed operators are not supported";
  }
  if (isA(index, Grammar::NEXT)) {
    return "'X' is not supported, because it would count silent steps";
  }
  if (isA(index, Grammar::UNDEFINED)) {
    return "the undefined agent '@' is not supported";
  }
  if (isA(index, Grammar::OPEN) && isA(index - 1, Grammar::UPPER_NAME)) {
    return "agents with parameters are not supported";
  }
  return "";
}

const Glossary& glossary() {
  static const Glossary words{{
                                  {"command", "a definition"},
                                  {"action", "an action"},
                                  {"prefixed", "an agent"},
                                  {"atom", "an agent"},
                                  {"modal", "a formula"},
                                  {"argument", "a formula or an action"},
                                  {"ACTION", "an action"},
                                  {"UPPER_NAME", "a capitalised name"},
                                  {"SEMICOLON", "';'"},
                                  {"EQUALS", "'='"},
                                  {"COMMA", "','"},
                                  {"DOT", "'.'"},
                                  {"BAR", "'|'"},
                                  {"OPEN", "'('"},
                                  {"CLOSE", "')'"},
                                  {"OPEN_SQUARE", "'['"},
                                  {"CLOSE_SQUARE", "']'"},
                                  {"BACKSLASH", "'\\'"},
                                  {"ARGUMENT", "an argument"},
                                  {"COMMAND", "a command"},
                                  {"BRACED", "braces"},
                                  {"IMPLIES", "'=>'"},
                                  {"AMPERSAND", "'&'"},
                                  {"temporal", "a formula"},
                                  {"UNTIL", "'U'"},
                                  {"IFF", "'<->'"},
                                  {"TEMPORAL", "'G'"},
                                  {"STRAY", "a stray character"},
                              },
                              refusal};
  return words;
}

class Builder {
public:
  Builder(const AntlrText& text, Diagnostics& diagnostics)
      : text_(text), diagnostics_(diagnostics) {}

  void define(Grammar::CommandContext* tree, Definitions& into) {
    if (auto* agent = dynamic_cast<Grammar::AgentDefinitionContext*>(tree)) {
      if (agent->formals() != nullptr) {
        diagnostics_.error(text_.rangeOf(agent->formals()),
                           "agents with parameters are not supported");
      }
      const Word name = word(agent->UPPER_NAME());
      into.agents[name.text] = {name, build(agent->agent())};
      into.lastAgent = name.text;
    } else if (auto* set = dynamic_cast<Grammar::SetDefinitionContext*>(tree)) {
      into.sets[word(set->UPPER_NAME()).text] = words(set->nameSet()->action());
    } else if (auto* relabelling = dynamic_cast<Grammar::RelabellingDefinitionContext*>(tree)) {
      into.relabellings[word(relabelling->UPPER_NAME()).text] = build(relabelling->relabelling());
    } else if (auto* prop = dynamic_cast<Grammar::PropDefinitionContext*>(tree)) {
      define(prop, into);
    } else if (auto* linear = dynamic_cast<Grammar::LinearDefinitionContext*>(tree)) {
      const Word name = word(linear->UPPER_NAME());
      forgetEarlier(name, into);
      into.linear[name.text] = build(linear->linear());
      into.properties.push_back(name);
    } else {
      passOver(dynamic_cast<Grammar::OtherCommandContext*>(tree));
    }
  }

  FormulaSyntax build(Grammar::FormulaContext* tree) {
    // `A => B => C` is `~A | ~B | C`.
    FormulaSyntax either{Kind::Or, text_.rangeOf(tree)};
    for (Grammar::JunctionContext* junction : tree->junction()) {
      if (!either.operands.empty()) {
        either.operands.back() =
            around({Kind::Not, either.range}, std::move(either.operands.back()));
      }
      either.operands.push_back(build(junction));
    }
    return either.operands.size() == 1 ? std::move(either.operands.front()) : std::move(either);
  }

  ActionList build(Grammar::ActionsContext* tree) const {
    return {tree->MINUS() != nullptr, words(tree->action())};
  }

  LinearSyntax build(Grammar::LinearContext* tree) {
    if (tree->word == nullptr) {
      return build(tree->either());
    }
    return {tree->IFF() != nullptr ? Linear::Iff : Linear::Implies,
            word(tree->word),
            {build(tree->either()), build(tree->linear())}};
  }

private:
  template <class Node>
  Word word(Node* node) const {
    const SourceRange range = text_.rangeOf(node);
    std::string text(range.text());
    if (text.front() == '"') {
      return {text.substr(1, text.size() - 2), range, true};
    }
    llvm::erase_value(text, ' ');
    return {text, range};
  }

  std::vector<Word> words(const std::vector<Grammar::ActionContext*>& trees) const {
    std::vector<Word> all;
    all.reserve(trees.size());
    for (Grammar::ActionContext* tree : trees) {
      all.push_back(word(tree));
    }
    return all;
  }

  void define(Grammar::PropDefinitionContext* tree, Definitions& into) {
    PropDefinition prop{word(tree->UPPER_NAME())};
    if (tree->formals() != nullptr) {
      prop.formals = words(tree->formals()->action());
    }
    prop.body = build(tree->formula());
    forgetEarlier(prop.name, into);
    if (prop.formals.empty()) {
      into.properties.push_back(prop.name);
    }
    into.props[prop.name.text] = std::move(prop);
  }

  void forgetEarlier(const Word& name, Definitions& into) {
    if (into.props.erase(name.text) + into.linear.erase(name.text) > 0) {
      diagnostics_.warn(
          "redefined-prop", name.range,
          fmt::format("this replaces an earlier '{}', which is not checked", name.text));
      llvm::erase_if(into.properties,
                     [&](const Word& earlier) { return earlier.text == name.text; });
    }
  }

  /// A misspelt definition must not be taken for a command and lost.
  void passOver(Grammar::OtherCommandContext* tree) {
    const Word command = word(tree->COMMAND());
    const SourceRange whole = text_.rangeOf(tree);
    const bool defines =
        whole.text().substr(0, whole.text().find_first_of("(\"")).find('=') != std::string::npos;
    const std::vector<std::string> keywords{"agent", "set", "relabel", "prop", "ltl"};
    const std::string hint = suggestion(command.text, keywords);
    if (defines || command.isCapitalised() || !hint.empty()) {
      diagnostics_.error(command.range, "expected 'agent', 'set', 'relabel', 'prop' or 'ltl'",
                         hint);
    } else if (command.text == "input" || command.text == "clear") {
      diagnostics_.error(command.range,
                         fmt::format("the command '{}' is not supported", command.text));
    } else {
      diagnostics_.warn("ignored-command", command.range,
                        fmt::format("only definitions are read, so '{}' is not run", command.text));
    }
  }

  // Agents

  template <class Part>
  AgentSyntax combine(AgentSyntax::Kind kind, const std::vector<Part*>& parts) {
    AgentSyntax combined{kind};
    for (Part* part : parts) {
      combined.operands.push_back(build(part));
    }
    return parts.size() == 1 ? std::move(combined.operands.front()) : std::move(combined);
  }

  AgentSyntax build(Grammar::AgentContext* tree) {
    return combine(AgentSyntax::Kind::Sum, tree->composition());
  }
  AgentSyntax build(Grammar::CompositionContext* tree) {
    return combine(AgentSyntax::Kind::Parallel, tree->prefixed());
  }

  AgentSyntax build(Grammar::PrefixedContext* tree) {
    AgentSyntax agent;
    for (antlr4::tree::TerminalNode* action : tree->ACTION()) {
      agent.prefixes.push_back(word(action));
    }
    if (Grammar::AtomContext* atom = tree->atom(); atom->UPPER_NAME() != nullptr) {
      agent.kind = AgentSyntax::Kind::Name;
      agent.name = word(atom->UPPER_NAME());
    } else if (atom->agent() != nullptr) {
      agent.operands.push_back(build(atom->agent()));
    }
    for (Grammar::PostfixContext* postfix : tree->postfix()) {
      agent.postfixes.push_back(build(postfix));
    }
    return agent;
  }

  Postfix build(Grammar::PostfixContext* tree) const {
    if (auto* restriction = dynamic_cast<Grammar::RestrictionContext*>(tree)) {
      if (restriction->nameSet() != nullptr) {
        return {.restricts = true, .actions = words(restriction->nameSet()->action())};
      }
      const Word single = word(restriction->action());
      return single.isCapitalised() ? Postfix{.restricts = true, .name = single}
                                    : Postfix{.restricts = true, .actions = {single}};
    }
    if (auto* relabelled = dynamic_cast<Grammar::RelabelledContext*>(tree)) {
      return {.renamings = build(relabelled->relabelling())};
    }
    return {.name = word(dynamic_cast<Grammar::RelabelledByNameContext*>(tree)->UPPER_NAME())};
  }

  std::vector<Renaming> build(Grammar::RelabellingContext* tree) const {
    std::vector<Renaming> renamings;
    for (Grammar::RenamingContext* renaming : tree->renaming()) {
      renamings.push_back({word(renaming->replacement), word(renaming->original)});
    }
    return renamings;
  }

  // Formulas

  static FormulaSyntax around(FormulaSyntax outer, FormulaSyntax inner) {
    outer.operands.push_back(std::move(inner));
    return outer;
  }

  /// `&` and `|` bind alike, and group to the right.
  FormulaSyntax build(Grammar::JunctionContext* tree) {
    const std::vector<Grammar::ModalContext*> parts = tree->modal();
    const auto kindAt = [&](std::size_t index) {
      return tree->operators[index]->getType() == Grammar::AMPERSAND ? Kind::And : Kind::Or;
    };
    FormulaSyntax rest = build(parts.back());
    for (std::size_t end = parts.size() - 1; end > 0;) {
      FormulaSyntax run{kindAt(end - 1), text_.rangeOf(tree)};
      run.operands.push_back(std::move(rest));
      for (; end > 0 && kindAt(end - 1) == run.kind; --end) {
        run.operands.push_back(build(parts[end - 1]));
      }
      std::ranges::reverse(run.operands);
      rest = std::move(run);
      if (end > 0 && ++alternations_ > mostAlternations) {
        failAt(rest.range, "there are too many mixtures of '&' and '|' without brackets");
      }
    }
    return rest;
  }

  template <class Tree>
  FormulaSyntax modality(Tree* tree, Kind kind, bool weak) {
    return around({.kind = kind,
                   .range = text_.rangeOf(tree),
                   .actions = build(tree->actions()),
                   .weak = weak},
                  build(tree->modal()));
  }

  FormulaSyntax build(Grammar::ModalContext* tree) {
    const SourceRange range = text_.rangeOf(tree);
    if (auto* negation = dynamic_cast<Grammar::NegationContext*>(tree)) {
      return around({Kind::Not, range}, build(negation->modal()));
    }
    if (auto* box = dynamic_cast<Grammar::BoxContext*>(tree)) {
      return modality(box, Kind::Box, false);
    }
    if (auto* box = dynamic_cast<Grammar::WeakBoxContext*>(tree)) {
      return modality(box, Kind::Box, true);
    }
    if (auto* diamond = dynamic_cast<Grammar::DiamondContext*>(tree)) {
      return modality(diamond, Kind::Diamond, false);
    }
    if (auto* diamond = dynamic_cast<Grammar::WeakDiamondContext*>(tree)) {
      return modality(diamond, Kind::Diamond, true);
    }
    if (auto* fixpoint = dynamic_cast<Grammar::FixpointContext*>(tree)) {
      const Kind kind = fixpoint->LEAST() != nullptr ? Kind::Least : Kind::Greatest;
      return around({kind, range, word(fixpoint->UPPER_NAME())}, build(fixpoint->formula()));
    }
    if (auto* truth = dynamic_cast<Grammar::TruthContext*>(tree)) {
      return {truth->TRUE() != nullptr ? Kind::And : Kind::Or, range};
    }
    if (auto* reference = dynamic_cast<Grammar::ReferenceContext*>(tree)) {
      FormulaSyntax call{Kind::Reference, range, word(reference->UPPER_NAME())};
      for (Grammar::ArgumentContext* argument : reference->argument()) {
        call.operands.push_back(build(argument));
      }
      return call;
    }
    if (auto* bracketed = dynamic_cast<Grammar::BracketedContext*>(tree)) {
      return build(bracketed->formula());
    }
    return {Kind::Braced, range};
  }

  FormulaSyntax build(Grammar::ArgumentContext* tree) {
    if (tree->formula() != nullptr) {
      return build(tree->formula());
    }
    if (tree->BRACED() != nullptr) {
      return {.kind = Kind::Braced,
              .range = text_.rangeOf(tree->BRACED()),
              .actions = {.complemented = true}};
    }
    FormulaSyntax argument{
        .kind = Kind::Actions, .range = text_.rangeOf(tree), .actions = {tree->MINUS() != nullptr}};
    if (tree->ACTION() != nullptr) {
      argument.actions.items = {word(tree->ACTION())};
    } else if (tree->action() != nullptr) {
      argument.actions.items = {word(tree->action())};
    }
    return argument;
  }

  // Linear formulas

  template <class Part>
  LinearSyntax combine(Linear kind, const std::vector<Part*>& parts) {
    LinearSyntax combined{kind, word(parts.front()->start)};
    for (Part* part : parts) {
      combined.operands.push_back(build(part));
    }
    return parts.size() == 1 ? std::move(combined.operands.front()) : std::move(combined);
  }

  LinearSyntax build(Grammar::EitherContext* tree) { return combine(Linear::Or, tree->both()); }
  LinearSyntax build(Grammar::BothContext* tree) { return combine(Linear::And, tree->until()); }

  LinearSyntax build(Grammar::UntilContext* tree) {
    if (tree->word == nullptr) {
      return build(tree->temporal());
    }
    return {Linear::Until, word(tree->word), {build(tree->temporal()), build(tree->until())}};
  }

  LinearSyntax build(Grammar::TemporalContext* tree) {
    if (tree->linear() != nullptr) {
      return build(tree->linear());
    }
    if (tree->temporal() != nullptr) {
      return {tree->TILDE() != nullptr ? Linear::Not : Linear::Temporal,
              word(tree->word),
              {build(tree->temporal())}};
    }
    if (tree->TRUE() != nullptr || tree->FALSE() != nullptr) {
      return {tree->TRUE() != nullptr ? Linear::And : Linear::Or, word(tree->word)};
    }
    return {Linear::Atom, word(tree->word)};
  }

  const AntlrText& text_;
  Diagnostics& diagnostics_;
  std::size_t alternations_ = 0;
};

}  // namespace

void parseDefinitions(SourceRange text, Definitions& definitions, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text);
  for (auto* command :
       parsing.parse(&Grammar::file, Grammar::RuleFile, glossary(), diagnostics)->command()) {
    Builder(parsing, diagnostics).define(command, definitions);
  }
  diagnostics.stopOnErrors();
}

FormulaSyntax parseFormula(SourceRange text, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text, Lexer::FORMULAS);
  auto* tree =
      parsing.parse(&Grammar::loneFormula, Grammar::RuleLoneFormula, glossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->formula());
}

LinearSyntax parseLinear(SourceRange text, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text, Lexer::LINEAR);
  auto* tree =
      parsing.parse(&Grammar::loneLinear, Grammar::RuleLoneLinear, glossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->linear());
}

ActionList parseActions(SourceRange text, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text, Lexer::FORMULAS);
  auto* tree =
      parsing.parse(&Grammar::loneActions, Grammar::RuleLoneActions, glossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->actions());
}

}  // namespace lunsen::workbench
