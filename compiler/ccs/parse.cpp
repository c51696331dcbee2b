#include "lunsen/compiler/ccs/parse.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>
#include <lunsen/grammar/WorkbenchLexer.h>
#include <lunsen/grammar/WorkbenchParser.h>

#include "lunsen/compiler/ccs/dialects.h"
#include "lunsen/compiler/ccs/quantifiers.h"
#include "lunsen/compiler/parsing/antlr_text.h"
#include "lunsen/compiler/parsing/habits.h"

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
  if (index > 0 && isA(index, Grammar::ACTION) &&
      isOneOf(lexemes[index - 1].range.text(), "forall|exists")) {
    return "a quantifier is written as in 'forall i in 0..2, j in id: P'";
  }
  if (lexemes[index].range.text() == ":") {
    return "the merge operator 'A:S || B:S' is not supported";
  }
  return "";
}

const Glossary& glossary() {
  static const Glossary words{{
                                  {"command", "a definition"},
                                  {"agentArgument", "an argument"},
                                  {"equationText", "a definition"},
                                  {"EQUATION", "an equation"},
                                  {"AGENT", "'agent'"},
                                  {"SET", "'set'"},
                                  {"PROP", "'prop'"},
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
                                  {"QUANTIFIER", "a quantifier"},
                                  {"IMPLIES", "'=>'"},
                                  {"OPEN_ANGLE", "'<'"},
                                  {"CLOSE_ANGLE", "'>'"},
                                  {"TILDE", "'~'"},
                                  {"TT", "'tt'"},
                                  {"FF", "'ff'"},
                                  {"FIXPOINT_HEAD", "a formula"},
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

/// A doubled quote inside stands for one.
std::string unquoted(std::string_view text) {
  std::string inner;
  for (std::size_t index = 1; index + 1 < text.size(); index += text[index] == '"' ? 2 : 1) {
    inner += text[index];
  }
  return inner;
}

/// What stands in `b"..."`, where `\xE9` is one byte.
std::string unescaped(llvm::StringRef text) {
  std::string bytes;
  while (!text.empty()) {
    const bool isEscape = text.consume_front("\\x");
    bytes += isEscape ? static_cast<char>(llvm::hexFromNibbles(text[0], text[1])) : text.front();
    text = text.drop_front(isEscape ? 2 : 1);
  }
  return bytes;
}

/// Of `νZ.`, whose sign takes two bytes.
Word variableIn(SourceRange head) {
  const llvm::StringRef name = llvm::StringRef(head.text()).drop_front(2).drop_back().trim();
  const auto begin = head.begin + static_cast<std::uint32_t>(name.data() - head.text().data());
  return {name.str(), {head.file, begin, begin + static_cast<std::uint32_t>(name.size())}};
}

/// In a program, blanks take the place of its comments.
std::string textToRead(SourceRange range, bool isInProgram) {
  std::string text(range.text());
  std::size_t start = isInProgram ? text.find("--") : std::string::npos;
  for (; start != std::string::npos; start = text.find("--", start)) {
    const std::size_t length = std::min(text.find('\n', start), text.size()) - start;
    text.replace(start, length, length, ' ');
  }
  return text;
}

class Builder {
public:
  Builder(const AntlrText& text, Diagnostics& diagnostics, bool isInProgram = false)
      : text_(text), diagnostics_(diagnostics), isInProgram_(isInProgram) {}

  /// False if it is no definition.
  bool define(Grammar::CommandContext* tree, Definitions& into) {
    const auto named = [&](const char* keyword, Word name) {
      warnOfSecondDefinition(keyword, name, into);
      into.texts[{keyword, name.text}] = text_.rangeOf(tree);
      return name;
    };
    if (auto* agent = dynamic_cast<Grammar::AgentDefinitionContext*>(tree)) {
      const Word name = named("agent", word(agent->UPPER_NAME()));
      into.agents[name.text] = {name, formalsOf(agent->formals()), build(agent->agent())};
      into.lastAgent = agent->formals() == nullptr ? name.text : into.lastAgent;
    } else if (auto* set = dynamic_cast<Grammar::SetDefinitionContext*>(tree)) {
      into.sets[named("set", word(set->UPPER_NAME())).text] = words(set->nameSet()->action());
    } else if (auto* relabelling = dynamic_cast<Grammar::RelabellingDefinitionContext*>(tree)) {
      into.relabellings[named("relabel", word(relabelling->UPPER_NAME())).text] =
          build(relabelling->relabelling());
    } else if (auto* prop = dynamic_cast<Grammar::PropDefinitionContext*>(tree)) {
      define({named("prop", word(prop->UPPER_NAME())), formalsOf(prop->formals()),
              build(prop->formula())},
             into);
    } else if (auto* equation = dynamic_cast<Grammar::EquationContext*>(tree)) {
      define(equation->equationText(), into);
    } else if (auto* linear = dynamic_cast<Grammar::LinearDefinitionContext*>(tree)) {
      const Word name = named("prop", word(linear->UPPER_NAME()));
      forgetEarlier(name, into);
      into.linear[name.text] = build(linear->linear());
      into.properties.push_back(name);
    } else {
      return false;
    }
    into.hasEpsAction = into.hasEpsAction || (hasEps_ && into.speaksCaal);
    return true;
  }

  void define(Grammar::EquationTextContext* tree, Definitions& into) {
    SourceRange range = text_.rangeOf(tree->EQUATION());
    const llvm::StringRef head = range.text();
    range.end = range.begin;
    while (!startsWithBlank(head.substr(range.end - range.begin))) {
      ++range.end;
    }
    const Word name{std::string(range.text()), range};
    const Kind kind = head.rtrim("= ").lower().ends_with("min") ? Kind::Least : Kind::Greatest;
    into.texts[{"prop", name.text}] = text_.rangeOf(tree);
    define({name, {}, around({kind, text_.rangeOf(tree), name}, build(tree->formula())), true},
           into);
  }

  Command commandOf(Grammar::CommandContext* tree) const {
    const Word first = word(tree->start);
    return {first, {first.range.file, first.range.end, text_.rangeOf(tree).end}};
  }

  AgentSyntax build(Grammar::AgentContext* tree) {
    return combine(AgentSyntax::Kind::Sum, tree->composition());
  }

  FormulaSyntax build(Grammar::FormulaContext* tree) {
    // `A => B => C` is `~A | ~B | C`.
    FormulaSyntax either{Kind::Or, text_.rangeOf(tree)};
    for (Grammar::DisjunctionContext* part : tree->disjunction()) {
      if (!either.operands.empty()) {
        either.operands.back() =
            around({Kind::Not, either.range}, std::move(either.operands.back()));
      }
      either.operands.push_back(build(part));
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

  template <class Node>
  Word word(Node* node) const {
    const SourceRange range = text_.rangeOf(node);
    std::string text(range.text());
    if (text.front() == '"') {
      return {unquoted(text), range, true};
    }
    if (text.starts_with("b\"")) {
      return {unescaped(llvm::StringRef(text).drop_front(2).drop_back()), range, true};
    }
    std::erase(text, ' ');
    return {text, range};
  }

private:
  std::vector<Word> words(const std::vector<Grammar::ActionContext*>& trees) const {
    std::vector<Word> all;
    all.reserve(trees.size());
    for (Grammar::ActionContext* tree : trees) {
      all.push_back(word(tree));
    }
    return all;
  }

  std::vector<Word> formalsOf(Grammar::FormalsContext* tree) const {
    return tree == nullptr ? std::vector<Word>{} : words(tree->action());
  }

  void define(PropDefinition prop, Definitions& into) {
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

  /// The Workbench's users redefine names as they go, but a file of CAAL's is read as a whole.
  void warnOfSecondDefinition(const std::string& keyword, const Word& name,
                              const Definitions& definitions) {
    const auto earlier = definitions.texts.find({keyword, name.text});
    if (keyword != "prop" && earlier != definitions.texts.end() &&
        earlier->second.file == name.range.file && isInCaalText(name, definitions)) {
      diagnostics_.warn("redefined-name", name.range,
                        fmt::format("this replaces the definition of '{}' on line {}", name.text,
                                    earlier->second.location().line));
    }
  }

  // Agents

  /// An action that an agent may come to perform.
  template <class Node>
  Word performed(Node* node) {
    Word action = word(node);
    hasEps_ = hasEps_ || llvm::StringRef(action.text).ltrim('\'') == "eps";
    return action;
  }

  template <class Part>
  AgentSyntax combine(AgentSyntax::Kind kind, const std::vector<Part*>& parts) {
    AgentSyntax combined{kind};
    for (Part* part : parts) {
      combined.operands.push_back(build(part));
    }
    return parts.size() == 1 ? std::move(combined.operands.front()) : std::move(combined);
  }

  AgentSyntax build(Grammar::CompositionContext* tree) {
    return combine(AgentSyntax::Kind::Parallel, tree->prefixed());
  }

  AgentSyntax build(Grammar::PrefixedContext* tree) {
    AgentSyntax agent = build(tree->atom());
    for (Grammar::PrefixContext* prefix : tree->prefix()) {
      std::vector<Word>& actions = agent.prefixes.emplace_back();
      for (antlr4::tree::TerminalNode* action : prefix->ACTION()) {
        actions.push_back(performed(action));
      }
    }
    for (Grammar::PostfixContext* postfix : tree->postfix()) {
      agent.postfixes.push_back(build(postfix));
    }
    return agent;
  }

  AgentSyntax build(Grammar::AtomContext* tree) {
    AgentSyntax agent{tree->UNDEFINED() != nullptr ? AgentSyntax::Kind::Undefined
                                                   : AgentSyntax::Kind::Sum};
    if (tree->UPPER_NAME() != nullptr) {
      agent = {.kind = AgentSyntax::Kind::Name, .name = word(tree->UPPER_NAME())};
    } else if (tree->agent() != nullptr) {
      agent.operands.push_back(build(tree->agent()));
    }
    for (Grammar::AgentArgumentContext* argument : tree->agentArgument()) {
      agent.operands.push_back(build(argument));
    }
    return agent;
  }

  AgentSyntax build(Grammar::AgentArgumentContext* tree) {
    if (tree->agent() != nullptr) {
      return build(tree->agent());
    }
    if (tree->nameSet() != nullptr) {
      return {.kind = AgentSyntax::Kind::Set, .members = words(tree->nameSet()->action())};
    }
    return {.kind = AgentSyntax::Kind::Action, .name = performed(tree->ACTION())};
  }

  Postfix build(Grammar::PostfixContext* tree) {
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

  std::vector<Renaming> build(Grammar::RelabellingContext* tree) {
    std::vector<Renaming> renamings;
    for (Grammar::RenamingContext* renaming : tree->renaming()) {
      renamings.push_back({performed(renaming->replacement), word(renaming->original)});
    }
    return renamings;
  }

  // Formulas

  static FormulaSyntax around(FormulaSyntax outer, FormulaSyntax inner) {
    outer.operands.push_back(std::move(inner));
    return outer;
  }

  template <class Tree, class Part>
  FormulaSyntax combine(Kind kind, Tree* tree, const std::vector<Part*>& parts) {
    FormulaSyntax combined{kind, text_.rangeOf(tree)};
    for (Part* part : parts) {
      combined.operands.push_back(build(part));
    }
    return parts.size() == 1 ? std::move(combined.operands.front()) : std::move(combined);
  }

  FormulaSyntax build(Grammar::DisjunctionContext* tree) {
    return combine(Kind::Or, tree, tree->conjunction());
  }
  FormulaSyntax build(Grammar::ConjunctionContext* tree) {
    return combine(Kind::And, tree, tree->junction());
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
    if (auto* fixpoint = dynamic_cast<Grammar::PrintedFixpointContext*>(tree)) {
      const SourceRange head = text_.rangeOf(fixpoint->FIXPOINT_HEAD());
      const Kind kind = head.text().starts_with("ν") ? Kind::Greatest : Kind::Least;
      return around({kind, range, variableIn(head)}, build(fixpoint->formula()));
    }
    if (auto* truth = dynamic_cast<Grammar::TruthContext*>(tree)) {
      return {truth->TRUE() != nullptr || truth->TT() != nullptr ? Kind::And : Kind::Or, range};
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
    if (auto* quantifier = dynamic_cast<Grammar::QuantifiedContext*>(tree)) {
      return quantified(FormulaSyntax{.range = range}, quantifier->QUANTIFIER(),
                        build(quantifier->formula()));
    }
    return {.kind = Kind::Braced, .range = range, .isInProgram = isInProgram_};
  }

  /// `forall i in T: forall j in U: P` becomes `forall i in T, j in U: P`.
  template <class Syntax>
  Syntax quantified(Syntax whole, antlr4::tree::TerminalNode* head, Syntax body) const {
    const SourceRange range = text_.rangeOf(head);
    whole.kind = range.text().starts_with("forall") ? Syntax::Kind::Forall : Syntax::Kind::Exists;
    whole.binders = bindersIn(range, textToRead(range, isInProgram_));
    if (body.kind == whole.kind) {
      llvm::append_range(whole.binders, body.binders);
      whole.operands = std::move(body.operands);
    } else {
      whole.operands.push_back(std::move(body));
    }
    return whole;
  }

  FormulaSyntax build(Grammar::ArgumentContext* tree) {
    if (tree->formula() != nullptr) {
      return build(tree->formula());
    }
    if (tree->BRACED() != nullptr) {
      return {.kind = Kind::Braced,
              .range = text_.rangeOf(tree->BRACED()),
              .actions = {.complemented = true},
              .isInProgram = isInProgram_};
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
    if (tree->QUANTIFIER() != nullptr) {
      return quantified(LinearSyntax{.word = word(tree->start)}, tree->QUANTIFIER(),
                        build(tree->linear()));
    }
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
  bool isInProgram_;
  std::size_t alternations_ = 0;
  bool hasEps_ = false;
};

/// A backslash that ends a line only continues it, unless it stands between an agent and a set.
void hideContinuations(WorkbenchParsing& parsing) {
  static const std::set<std::size_t> endsAgent{Grammar::UPPER_NAME,   Grammar::NIL,
                                               Grammar::UNDEFINED,    Grammar::CLOSE,
                                               Grammar::CLOSE_SQUARE, Grammar::CLOSE_BRACE};
  static const std::set<std::size_t> beginsSet{Grammar::UPPER_NAME, Grammar::ACTION,
                                               Grammar::OPEN_BRACE};
  const std::vector<antlr4::Token*> tokens = parsing.tokens();
  for (std::size_t index = 1; index + 1 < tokens.size(); ++index) {
    const antlr4::Token& next = *tokens[index + 1];
    const bool endsLine =
        tokens[index]->getType() == Grammar::BACKSLASH && next.getLine() > tokens[index]->getLine();
    if (endsLine &&
        !(endsAgent.contains(tokens[index - 1]->getType()) && beginsSet.contains(next.getType()))) {
      dynamic_cast<antlr4::WritableToken&>(*tokens[index])
          .setChannel(antlr4::Token::HIDDEN_CHANNEL);
    }
  }
}

}  // namespace

void parseCommands(SourceRange text, Definitions& definitions, const CommandHandler& handle,
                   Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text);
  hideContinuations(parsing);
  auto* tree = parsing.parse(&Grammar::file, Grammar::RuleFile, glossary(), diagnostics);
  for (auto* command : tree->command()) {
    if (Builder builder(parsing, diagnostics); !builder.define(command, definitions)) {
      handle(builder.commandOf(command));
    }
  }
  if (tree->lastEquation != nullptr) {
    Builder(parsing, diagnostics).define(tree->lastEquation, definitions);
  }
  diagnostics.stopOnErrors();
}

AgentSyntax parseAgent(SourceRange text, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text, Lexer::AGENTS);
  hideContinuations(parsing);
  auto* tree = parsing.parse(&Grammar::loneAgent, Grammar::RuleLoneAgent, glossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->agent());
}

FormulaSyntax parseFormula(SourceRange text, Diagnostics& diagnostics, bool isInProgram) {
  WorkbenchParsing parsing(text, textToRead(text, isInProgram), Lexer::FORMULAS);
  auto* tree =
      parsing.parse(&Grammar::loneFormula, Grammar::RuleLoneFormula, glossary(), diagnostics);
  return Builder(parsing, diagnostics, isInProgram).build(tree->formula());
}

LinearSyntax parseLinear(SourceRange text, Diagnostics& diagnostics, bool isInProgram) {
  WorkbenchParsing parsing(text, textToRead(text, isInProgram), Lexer::LINEAR);
  auto* tree =
      parsing.parse(&Grammar::loneLinear, Grammar::RuleLoneLinear, glossary(), diagnostics);
  return Builder(parsing, diagnostics, isInProgram).build(tree->linear());
}

Word parseAction(SourceRange text, Diagnostics& diagnostics) {
  WorkbenchParsing parsing(text, Lexer::AGENTS);
  auto* tree =
      parsing.parse(&Grammar::loneAction, Grammar::RuleLoneAction, glossary(), diagnostics);
  return Builder(parsing, diagnostics).word(tree->ACTION());
}

ActionList parseActions(SourceRange text, Diagnostics& diagnostics, bool isInProgram) {
  WorkbenchParsing parsing(text, textToRead(text, isInProgram), Lexer::FORMULAS);
  auto* tree =
      parsing.parse(&Grammar::loneActions, Grammar::RuleLoneActions, glossary(), diagnostics);
  return Builder(parsing, diagnostics).build(tree->actions());
}

}  // namespace lunsen::workbench
