#include "lunsen/compiler/ccs/formulas.h"

#include <variant>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

#include "lunsen/compiler/ccs/dialects.h"
#include "lunsen/compiler/ccs/library.h"
#include "lunsen/compiler/ccs/parse.h"

namespace lunsen::workbench {
namespace {

using Syntax = FormulaSyntax;

constexpr std::size_t mostParts = 100'000;
constexpr std::size_t greatestDepth = 2000;

struct Environment;

struct BoundVariable {
  std::uint32_t id;
  bool negated;
};

/// An argument is resolved where its formal is used, with the names of where it was written.
struct Argument {
  const Syntax* syntax;
  const Environment* environment;
};

struct Environment {
  const Environment* outer = nullptr;
  std::map<std::string, std::variant<BoundVariable, Argument>> names;
  /// The prop whose body this is, and where it was used.
  const PropDefinition* prop = nullptr;
  const Environment* user = nullptr;
  Instance instance;

  const std::variant<BoundVariable, Argument>* find(const std::string& name) const {
    const auto found = names.find(name);
    if (found != names.end()) {
      return &found->second;
    }
    return outer == nullptr ? nullptr : outer->find(name);
  }

  const Argument* findArgument(const std::string& name) const {
    return std::get_if<Argument>(find(name));
  }

  bool isInside(const PropDefinition& definition) const {
    const Environment* next = outer != nullptr ? outer : user;
    return prop == &definition || (next != nullptr && next->isInside(definition));
  }
};

/// One of CAAL's equations, while its right side is being resolved.
struct OpenEquation {
  std::string name;
  BoundVariable variable;
  bool least;
};

/// A list with its sets and formals written out.
struct Actions {
  bool complemented = false;
  std::vector<Word> words;
};

class Resolver {
public:
  Resolver(const Definitions& definitions, Mentions& mentions, Diagnostics& diagnostics)
      : definitions_(definitions), mentions_(mentions), diagnostics_(diagnostics) {}

  /// The instances of a `forall` that is the whole formula.
  std::vector<std::string> conjuncts;

  Formula resolve(const Syntax& syntax, const Environment& environment, bool negated) {
    if (++parts_ > mostParts || ++depth_ > greatestDepth) {
      failAt(syntax.range, "this formula is too large once its props are written out");
    }
    const auto leave = llvm::make_scope_exit([&] { --depth_; });
    switch (syntax.kind) {
      case Syntax::Kind::And:
        return withOperands({Formula::Kind::And}, syntax, environment, negated);
      case Syntax::Kind::Or:
        return withOperands({Formula::Kind::Or}, syntax, environment, negated);
      case Syntax::Kind::Not:
        return withOperands({Formula::Kind::Not}, syntax, environment, !negated);
      case Syntax::Kind::Box:
      case Syntax::Kind::Diamond:
        return withOperands(modality(syntax, environment), syntax, environment, negated);
      case Syntax::Kind::Least:
      case Syntax::Kind::Greatest:
        return fixpoint(syntax, environment, negated);
      case Syntax::Kind::Reference:
        return reference(syntax, environment, negated);
      case Syntax::Kind::Forall:
      case Syntax::Kind::Exists:
        return quantifier(syntax, environment, negated);
      case Syntax::Kind::Braced:
      case Syntax::Kind::Actions:
        break;
    }
    if (syntax.kind == Syntax::Kind::Actions || syntax.actions.complemented) {
      return error(syntax.range, "expected a formula, found actions");
    }
    return {.kind = Formula::Kind::Predicate,
            .proposition = mentions_.addPredicate(syntax.range, environment.instance)};
  }

private:
  Formula withOperands(Formula formula, const Syntax& syntax, const Environment& environment,
                       bool negated) {
    isAtRoot_ = false;
    for (const Syntax& operand : syntax.operands) {
      formula.operands.push_back(resolve(operand, environment, negated));
    }
    return formula;
  }

  Formula quantifier(const Syntax& syntax, const Environment& environment, bool negated) {
    const bool isForall = syntax.kind == Syntax::Kind::Forall;
    const bool isWhole = std::exchange(isAtRoot_, false);
    Formula all{isForall ? Formula::Kind::And : Formula::Kind::Or};
    const auto add = [&](const Instance& instance) {
      const Environment inner{.outer = &environment, .instance = instance};
      all.operands.push_back(resolve(syntax.operands.front(), inner, negated));
      if (isWhole && isForall) {
        conjuncts.push_back(describe(instance));
      }
    };
    forEachInstance(syntax.binders, environment.instance, definitions_, add);
    return all;
  }

  Formula fixpoint(const Syntax& syntax, const Environment& environment, bool negated) {
    const bool least = syntax.kind == Syntax::Kind::Least;
    const BoundVariable variable{variables_++, negated};
    const Environment inner{.outer = &environment,
                            .names = {{syntax.name.text, variable}},
                            .instance = environment.instance};
    const bool isEquation = environment.prop != nullptr && environment.prop->isEquation;
    if (isEquation) {
      equations_.push_back({syntax.name.text, variable, least});
    }
    const auto close =
        llvm::make_scope_exit([&] { equations_.resize(equations_.size() - (isEquation ? 1 : 0)); });
    return withOperands(
        {.kind = least ? Formula::Kind::Least : Formula::Kind::Greatest, .variable = variable.id},
        syntax, inner, negated);
  }

  Formula reference(const Syntax& syntax, const Environment& environment, bool negated) {
    const std::string& name = syntax.name.text;
    const auto* meaning = environment.find(name);
    const auto open =
        llvm::find_if(equations_, [&](const OpenEquation& one) { return one.name == name; });
    if (meaning == nullptr && open != equations_.end()) {
      if (std::any_of(open, equations_.end(),
                      [&](const OpenEquation& one) { return one.least != open->least; })) {
        return error(syntax.range,
                     fmt::format("'{}' depends on itself through both 'min=' and 'max='", name),
                     "say which is the outer one, with min(X. ...) and max(X. ...)");
      }
      return use(open->variable, syntax, negated);
    }
    if (meaning == nullptr || !syntax.operands.empty()) {
      return useProp(syntax, environment, negated);
    }
    if (const auto* argument = std::get_if<Argument>(meaning)) {
      return resolve(*argument->syntax, *argument->environment, negated);
    }
    return use(std::get<BoundVariable>(*meaning), syntax, negated);
  }

  Formula use(BoundVariable variable, const Syntax& syntax, bool negated) {
    const std::string& name = syntax.name.text;
    if (variable.negated != negated) {
      return error(
          syntax.range,
          fmt::format("'{}' stands under an odd number of negations inside its fixpoint", name),
          "the left side of '=>' counts as one");
    }
    return {.kind = Formula::Kind::Variable, .variable = variable.id};
  }

  Formula useProp(const Syntax& syntax, const Environment& environment, bool negated) {
    const std::string& name = syntax.name.text;
    const auto& props = definitions_.props.contains(name) ? definitions_.props : libraryProps();
    const auto found = props.find(name);
    if (found == props.end()) {
      std::vector<std::string> known = namesIn(definitions_.props);
      llvm::append_range(known, namesIn(props));
      return error(syntax.name.range,
                   fmt::format("there is no prop or fixpoint variable named '{}'", name),
                   suggestion(name, known));
    }
    const PropDefinition& prop = found->second;
    if (prop.formals.size() != syntax.operands.size()) {
      return error(syntax.range,
                   fmt::format("'{}' takes {}, not {}", name,
                               counted(prop.formals.size(), "argument"), syntax.operands.size()));
    }
    if (environment.isInside(prop)) {
      return error(syntax.name.range, fmt::format("'{}' is defined in terms of itself", name),
                   "recursion needs min(X. ...) or max(X. ...)");
    }
    Environment inner{.prop = &prop, .user = &environment};
    for (const auto& [formal, argument] : llvm::zip(prop.formals, syntax.operands)) {
      inner.names.insert_or_assign(formal.text, Argument{&argument, &environment});
    }
    return resolve(prop.body, inner, negated);
  }

  Formula modality(const Syntax& syntax, const Environment& environment) {
    const Actions actions = expand(syntax.actions, environment);
    const bool isBox = syntax.kind == Syntax::Kind::Box;
    Formula formula{.kind = isBox ? Formula::Kind::Box : Formula::Kind::Diamond,
                    .weak = syntax.weak || definitions_.areModalitiesWeak};
    formula.actions.complemented = actions.complemented;
    for (const Word& word : actions.words) {
      if (isVisible(word, syntax.weak)) {
        formula.actions.names.insert(word.text);
        mentions_.actions.try_emplace(word.text, word.range);
      } else if ((word.text == "eps") == syntax.weak || (syntax.weak && definitions_.speaksCaal) ||
                 definitions_.areModalitiesWeak) {
        formula.actions.listsSilent = true;
      } else if (!actions.complemented) {
        error(word.range,
              fmt::format("a {} modality cannot hold '{}'", syntax.weak ? "weak" : "strong",
                          word.text),
              "'tau' is one silent step, in [ ] and < >; 'eps' is any number, in [[ ]] and << >>");
      }
    }
    return formula;
  }

  /// To CAAL, `eps` is an action like any other. It still is the empty weak step where no agent
  /// has it, and in the Workbench's own files.
  bool isVisible(const Word& word, bool weak) const {
    if (word.quoted || word.text != "eps") {
      return word.quoted || word.text != "tau";
    }
    return weak ? definitions_.hasEpsAction && isInCaalText(word, definitions_)
                : definitions_.speaksCaal;
  }

  Actions expand(const ActionList& list, const Environment& environment) {
    Actions actions{list.complemented};
    for (const Word& item : list.items) {
      const Actions part = expand(item, environment);
      if (part.complemented && list.items.size() > 1) {
        error(
            item.range,
            fmt::format("'{}' stands for a complement, so it cannot be part of a list", item.text));
      }
      actions.complemented = actions.complemented != part.complemented;
      llvm::append_range(actions.words, part.words);
      parts_ += part.words.size() / 16;
    }
    return actions;
  }

  Actions expand(const Word& item, const Environment& environment) {
    if (item.quoted) {
      return {.words = {item}};
    }
    if (const Argument* argument = environment.findArgument(item.text)) {
      return expand(*argument);
    }
    if (const Argument* argument =
            item.text.front() == '\'' ? environment.findArgument(item.text.substr(1)) : nullptr) {
      return coNames(expand(*argument));
    }
    if (const auto set = definitions_.sets.find(item.text); set != definitions_.sets.end()) {
      return {.words = set->second};
    }
    if (item.isCapitalised() && item.text.find_first_of("!?") == std::string::npos) {
      error(item.range, fmt::format("there is no set named '{}'", item.text),
            suggestion(item.text, namesIn(definitions_.sets)));
    }
    return {.words = {instantiate(item, environment.instance, definitions_)}};
  }

  Actions expand(const Argument& argument) {
    const Syntax& syntax = *argument.syntax;
    ActionList list = syntax.actions;
    if (syntax.kind == Syntax::Kind::Braced) {
      list = parseActions({syntax.range.file, syntax.range.begin + 1, syntax.range.end - 1},
                          diagnostics_, syntax.isInProgram);
      list.complemented = list.complemented != syntax.actions.complemented;
    } else if (syntax.kind == Syntax::Kind::Reference && syntax.operands.empty()) {
      list.items = {syntax.name};
    } else if (syntax.kind != Syntax::Kind::Actions) {
      error(syntax.range, "expected actions, found a formula");
      return {};
    }
    return expand(list, *argument.environment);
  }

  Actions coNames(Actions actions) const {
    for (Word& word : actions.words) {
      const std::size_t mark = word.text.find_first_of("!?");
      if (word.text.starts_with('\'')) {
        word.text.erase(0, 1);
      } else if (mark != std::string::npos) {
        word.text[mark] = word.text[mark] == '!' ? '?' : '!';
      } else if (word.text != "tau" && (word.text != "eps" || definitions_.hasEpsAction)) {
        word.text = fmt::format("'{}", word.text);
      }
    }
    return actions;
  }

  Formula error(SourceRange range, std::string message, std::string hint = "") {
    diagnostics_.error(range, std::move(message), std::move(hint));
    return {};
  }

  const Definitions& definitions_;
  Mentions& mentions_;
  Diagnostics& diagnostics_;
  std::vector<OpenEquation> equations_;
  std::uint32_t variables_ = 0;
  std::size_t parts_ = 0;
  std::size_t depth_ = 0;
  bool isAtRoot_ = true;
};

}  // namespace

Proposition Mentions::addPredicate(SourceRange braced, const Instance& instance) {
  return addCondition({braced.file, braced.begin + 1, braced.end - 1}, instance);
}

Proposition Mentions::addCondition(SourceRange condition, const Instance& instance) {
  const Instance used = partUsedBy(condition.text(), instance);
  const auto [entry, isNew] = numbers.try_emplace({condition.text(), used});
  if (isNew) {
    entry->second = predicates.add(condition);
  }
  if (isNew && !used.empty()) {
    instances.emplace(entry->second, used);
  }
  return entry->second;
}

Formula resolveFormula(const FormulaSyntax& syntax, const Definitions& definitions,
                       Mentions& mentions, Diagnostics& diagnostics,
                       std::vector<std::string>* conjuncts) {
  Resolver resolver(definitions, mentions, diagnostics);
  Formula formula = resolver.resolve(syntax, {}, false);
  if (conjuncts != nullptr) {
    *conjuncts = std::move(resolver.conjuncts);
  }
  return formula;
}

}  // namespace lunsen::workbench
