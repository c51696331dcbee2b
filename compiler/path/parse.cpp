#include "lunsen/compiler/path/parse.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <lunsen/grammar/PathLexer.h>
#include <lunsen/grammar/PathParser.h>

#include "lunsen/compiler/parsing/antlr_text.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {
namespace {

using Grammar = lunsen_grammar::PathParser;
using PathParsing = Parsing<lunsen_grammar::PathLexer, Grammar>;

const Glossary& glossary() {
  static const Glossary words{{{"name", "a name"},
                               {"patternPart", "a procedure"},
                               {"term", "a number or a count"},
                               {"NAME", "a name"},
                               {"NUMERAL", "a number"},
                               {"STRAY", "a stray character"}},
                              {},
                              false,
                              {.blocks = {{"path", "end"}}}};
  return words;
}

class PathBuilder {
public:
  PathBuilder(const AntlrText& text, Expression& into) : text_(text), expression_(into) {}

  void add(Grammar::PathExpressionContext* tree) {
    for (Grammar::ConnectedPathsContext* connected : tree->connectedPaths()) {
      const std::size_t first = expression_.paths.size();
      for (Grammar::SinglePathContext* single : connected->singlePath()) {
        single->pattern() == nullptr ? add(single->pathExpression()) : addPath(single);
      }
      if (connected->singlePath().size() > 1) {
        addExclusion(proceduresFrom(first), text_.rangeOf(connected));
      }
    }
  }

private:
  void addPath(Grammar::SinglePathContext* tree) {
    hasBraces_ = false;
    const Pattern pattern = build(tree->pattern());
    expression_.paths.push_back(
        {text_.rangeOf(tree), pattern, proceduresIn(pattern), false, hasBraces_});
  }

  /// Of the paths from that one on.
  std::vector<Procedure> proceduresFrom(std::size_t first) const {
    std::vector<Procedure> procedures;
    for (const Path& path : llvm::drop_begin(expression_.paths, first)) {
      llvm::append_range(procedures, path.procedures);
    }
    sortUnique(procedures);
    return procedures;
  }

  void addExclusion(const std::vector<Procedure>& procedures, SourceRange range) {
    Pattern choice{Pattern::Kind::Choice, range};
    for (const Procedure procedure : procedures) {
      choice.parts.push_back({Pattern::Kind::Name, expression_.mentions[procedure], procedure});
    }
    expression_.paths.push_back({range, std::move(choice), procedures, true});
  }

  template <class Tree, class Part>
  Pattern combine(Pattern::Kind kind, Tree* tree, const std::vector<Part*>& parts) {
    Pattern combined{kind, text_.rangeOf(tree)};
    for (Part* part : parts) {
      combined.parts.push_back(build(part));
    }
    return parts.size() == 1 ? std::move(combined.parts.front()) : std::move(combined);
  }

  Pattern build(Grammar::PatternContext* tree) {
    return combine(Pattern::Kind::Sequence, tree, tree->patternChoice());
  }
  Pattern build(Grammar::PatternChoiceContext* tree) {
    return combine(Pattern::Kind::Choice, tree, tree->patternPart());
  }

  Pattern build(Grammar::PatternPartContext* tree) {
    if (tree->stars.empty()) {
      return buildUnstarred(tree);
    }
    if (openBraces_ > 0) {
      failAt(text_.rangeOf(tree->stars.front()), "'*' inside braces is not supported");
    }
    Pattern star{Pattern::Kind::Star, text_.rangeOf(tree)};
    star.parts.push_back(buildUnstarred(tree));
    return star;
  }

  Pattern buildUnstarred(Grammar::PatternPartContext* tree) {
    if (tree->pattern() == nullptr) {
      const SourceRange range = text_.rangeOf(tree->name());
      const Procedure procedure = expression_.names.intern(std::string(range.text()));
      if (indexOf(procedure) == expression_.mentions.size()) {
        expression_.mentions.add(range);
      }
      return {Pattern::Kind::Name, range, procedure};
    }
    if (tree->braced == nullptr) {
      return build(tree->pattern());
    }
    Pattern braces{Pattern::Kind::Braces, text_.rangeOf(tree)};
    if (tree->start != tree->braced) {
      braces.bound = text_.rangeOf(tree->start);
    }
    hasBraces_ = true;
    ++openBraces_;
    braces.parts.push_back(build(tree->pattern()));
    --openBraces_;
    return braces;
  }

  const AntlrText& text_;
  Expression& expression_;
  bool hasBraces_ = false;
  std::size_t openBraces_ = 0;
};

class InvariantBuilder {
public:
  InvariantBuilder(const AntlrText& text, const Expression& expression)
      : text_(text), expression_(expression) {}

  CountingInvariant build(Grammar::ConditionContext* tree) const {
    CountingInvariant invariant{text_.rangeOf(tree).oneLine()};
    for (Grammar::ComparisonContext* comparison : tree->comparison()) {
      const std::vector<Grammar::SumContext*> sums = comparison->sum();
      for (std::size_t index = 0; index + 1 < sums.size(); ++index) {
        const std::string sign = comparison->signs[index]->getText();
        if (sign.front() != '>' && sign != "≥") {
          invariant.inequalities.push_back(atLeast(sums[index + 1], sums[index], sign == "<"));
        }
        if (sign.front() != '<' && sign != "≤") {
          invariant.inequalities.push_back(atLeast(sums[index], sums[index + 1], sign == ">"));
        }
      }
    }
    return invariant;
  }

private:
  Inequality atLeast(Grammar::SumContext* larger, Grammar::SumContext* smaller,
                     bool isStrict) const {
    Inequality inequality{isStrict ? -1 : 0};
    for (const auto& [sum, sign] : {std::pair{larger, 1}, std::pair{smaller, -1}}) {
      add(sum->term(), sign, inequality);
      for (Grammar::SignedTermContext* term : sum->signedTerm()) {
        add(term->term(), term->sign->getText() == "+" ? sign : -sign, inequality);
      }
    }
    return inequality;
  }

  void add(Grammar::TermContext* tree, int sign, Inequality& inequality) const {
    std::uint32_t factor = 1;
    if (tree->NUMERAL() != nullptr &&
        llvm::StringRef(tree->NUMERAL()->getText()).getAsInteger(10, factor)) {
      failAt(text_.rangeOf(tree->NUMERAL()), "this number does not fit in 32 bits");
    }
    Wide& sum = tree->count() == nullptr ? inequality.constant
                                         : inequality.weights[procedureOf(tree->count()->counted)];
    sum += Wide{factor} * (tree->negated == nullptr ? sign : -sign);
  }

  Procedure procedureOf(Grammar::NameContext* tree) const {
    const std::string name = tree->getText();
    if (const std::optional<Procedure> procedure = expression_.names.find(name)) {
      return *procedure;
    }
    failAt(text_.rangeOf(tree), fmt::format("no path has a procedure named '{}'", name),
           suggestion(name, expression_.names.items()));
  }

  const AntlrText& text_;
  const Expression& expression_;
};

class HistoryBuilder {
public:
  explicit HistoryBuilder(const AntlrText& text) : text_(text) {}

  History build(Grammar::HistoryContext* tree) && {
    if (tree->version != nullptr && tree->version->getText() != "1") {
      failAt(text_.rangeOf(tree->version), "this version of the format needs a later lunsen");
    }
    for (Grammar::ActionsContext* actions : tree->actions()) {
      declare(actions);
    }
    for (Grammar::OrderingContext* ordering : tree->ordering()) {
      const std::vector<Grammar::NamesContext*> groups = ordering->names();
      for (std::size_t index = 0; index + 1 < groups.size(); ++index) {
        order(groups[index], groups[index + 1]);
      }
    }
    return makeHistory(actions_, order_);
  }

private:
  void declare(Grammar::ActionsContext* tree) {
    constexpr std::size_t mostActions = 2000;
    std::vector<std::string> objects(tree->objects == nullptr ? 1 : 0);
    for (Grammar::NameContext* object :
         objects.empty() ? tree->objects->name() : std::vector<Grammar::NameContext*>{}) {
      objects.push_back(object->getText());
    }
    for (Grammar::NameContext* name : tree->names(0)->name()) {
      if (!numbers_.try_emplace(name->getText(), actions_.size()).second) {
        failAt(text_.rangeOf(name), fmt::format("'{}' is declared twice", name->getText()));
      }
      if (actions_.size() == mostActions) {
        failAt(text_.rangeOf(name), "a history may have at most " + counted(mostActions, "action"));
      }
      actions_.push_back(
          {name->getText(), tree->name()->getText(), objects, text_.rangeOf(tree->name())});
    }
  }

  void order(Grammar::NamesContext* earlier, Grammar::NamesContext* later) {
    const std::set<std::size_t> seconds = numbersOf(later);
    for (const std::size_t first : numbersOf(earlier)) {
      for (const std::size_t second : seconds) {
        order_.push_back({first, second, text_.rangeOf(earlier).through(text_.rangeOf(later))});
      }
    }
  }

  std::set<std::size_t> numbersOf(Grammar::NamesContext* tree) const {
    std::set<std::size_t> numbers;
    for (Grammar::NameContext* name : tree->name()) {
      if (!numbers_.contains(name->getText())) {
        failAt(text_.rangeOf(name), fmt::format("there is no action named '{}'", name->getText()),
               fmt::format("declare it, as in '{}: procedure'", name->getText()));
      }
      numbers.insert(numbers_.at(name->getText()));
    }
    return numbers;
  }

  const AntlrText& text_;
  std::vector<Action> actions_;
  std::map<std::string, std::size_t> numbers_;
  std::vector<Precedence> order_;
};

void refuseBounds(const Pattern& pattern) {
  if (pattern.bound) {
    failAt(*pattern.bound, "only the braces of a Lunsen program have a bound");
  }
  for (const Pattern& part : pattern.parts) {
    refuseBounds(part);
  }
}

}  // namespace

PathFile parsePathFile(SourceRange text, Diagnostics& diagnostics) {
  PathParsing parsing(text);
  auto* tree = parsing.parse(&Grammar::file, Grammar::RuleFile, glossary(), diagnostics);
  PathFile file{{text}};
  PathBuilder(parsing, file.expression).add(tree->pathExpression());
  for (const Path& path : file.expression.paths) {
    refuseBounds(path.pattern);
  }
  for (Grammar::InvariantContext* invariant : tree->invariant()) {
    file.invariants.push_back(
        InvariantBuilder(parsing, file.expression).build(invariant->condition()));
    if (invariant->name() != nullptr) {
      file.invariants.back().name = invariant->name()->getText();
    }
  }
  return file;
}

void parsePaths(SourceRange text, Expression& into, Diagnostics& diagnostics) {
  PathParsing parsing(text);
  auto* tree = parsing.parse(&Grammar::lonePaths, Grammar::RuleLonePaths, glossary(), diagnostics);
  PathBuilder(parsing, into).add(tree->pathExpression());
}

CountingInvariant parseInvariant(SourceRange text, const Expression& expression,
                                 Diagnostics& diagnostics) {
  PathParsing parsing(text);
  auto* tree =
      parsing.parse(&Grammar::loneCondition, Grammar::RuleLoneCondition, glossary(), diagnostics);
  CountingInvariant invariant = InvariantBuilder(parsing, expression).build(tree->condition());
  invariant.name = text.text();
  return invariant;
}

History parseHistory(SourceRange text, Diagnostics& diagnostics) {
  PathParsing parsing(text);
  return HistoryBuilder(parsing).build(
      parsing.parse(&Grammar::history, Grammar::RuleHistory, glossary(), diagnostics));
}

}  // namespace lunsen::path
