#include "lunsen/compiler/workbench/linear.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

namespace lunsen::workbench {
namespace {

using Kind = ltl::Formula::Kind;
using Syntax = LinearSyntax::Kind;

constexpr std::size_t mostParts = 2000;

ltl::Formula negation(ltl::Formula operand) {
  return {Kind::Not, {std::move(operand)}};
}

class Resolver {
public:
  Resolver(const Definitions& definitions, Mentions& mentions, Diagnostics& diagnostics)
      : definitions_(definitions), mentions_(mentions), diagnostics_(diagnostics) {}

  ltl::Formula resolve(const LinearSyntax& syntax) {
    if (++parts_ > mostParts) {
      failAt(syntax.word.range,
             fmt::format("an LTL formula may have at most {}", counted(mostParts, "part")));
    }
    const auto operand = [&](std::size_t index) { return resolve(syntax.operands[index]); };
    switch (syntax.kind) {
      case Syntax::And:
        return {Kind::And, resolveAll(syntax.operands)};
      case Syntax::Or:
        return {Kind::Or, resolveAll(syntax.operands)};
      case Syntax::Not:
        return negation(operand(0));
      case Syntax::Implies:
        return {Kind::Or, {negation(operand(0)), operand(1)}};
      case Syntax::Iff:
        return {Kind::Or,
                {{Kind::And, {operand(0), operand(1)}},
                 negation({Kind::Or, {operand(0), operand(1)}})}};
      case Syntax::Temporal:
        return temporal(syntax.word, operand(0));
      case Syntax::Until:
        if (syntax.word.text == "W") {
          return {Kind::Release, {operand(1), {Kind::Or, {operand(0), operand(1)}}}};
        }
        return {syntax.word.text == "U" ? Kind::Until : Kind::Release, resolveAll(syntax.operands)};
      case Syntax::Atom:
        break;
    }
    return atom(syntax.word);
  }

private:
  std::vector<ltl::Formula> resolveAll(const std::vector<LinearSyntax>& operands) {
    std::vector<ltl::Formula> resolved;
    resolved.reserve(operands.size());
    for (const LinearSyntax& operand : operands) {
      resolved.push_back(resolve(operand));
    }
    return resolved;
  }

  /// `GFG` says no more than `FG`, so only the last two letters that differ count.
  static ltl::Formula temporal(const Word& word, ltl::Formula operand) {
    std::string letters = word.text == "[]" ? "G" : word.text;
    letters = letters == "<>" ? "F" : letters;
    letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
    for (const char letter : llvm::reverse(llvm::StringRef(letters).take_back(2))) {
      operand = letter == 'G' ? ltl::Formula{Kind::Release, {{Kind::Or}, operand}}
                              : ltl::Formula{Kind::Until, {{Kind::And}, operand}};
    }
    return operand;
  }

  ltl::Formula atom(const Word& word) {
    if (word.range.text().starts_with('{')) {
      return {.kind = Kind::Predicate, .proposition = mentions_.addPredicate(word.range)};
    }
    if (word.isCapitalised() && word.text.find_first_of("!?") == std::string::npos) {
      return entry(word);
    }
    if (!word.quoted && (word.text == "tau" || word.text == "eps")) {
      diagnostics_.error(word.range, "an LTL formula cannot see silent steps");
    }
    mentions_.actions.try_emplace(word.text, word.range);
    return {.kind = Kind::Action, .action = word.text};
  }

  ltl::Formula entry(const Word& name) {
    const auto found = definitions_.linear.find(name.text);
    if (found == definitions_.linear.end()) {
      diagnostics_.error(name.range, fmt::format("there is no 'ltl' entry named '{}'", name.text),
                         suggestion(name.text, namesIn(definitions_.linear)));
      return {};
    }
    if (!open_.insert(name.text).second) {
      diagnostics_.error(name.range, fmt::format("'{}' is defined in terms of itself", name.text));
      return {};
    }
    const auto close = llvm::make_scope_exit([&] { open_.erase(name.text); });
    return resolve(found->second);
  }

  const Definitions& definitions_;
  Mentions& mentions_;
  Diagnostics& diagnostics_;
  std::set<std::string> open_;
  std::size_t parts_ = 0;
};

}  // namespace

ltl::Formula resolveLinear(const LinearSyntax& syntax, const Definitions& definitions,
                           Mentions& mentions, Diagnostics& diagnostics) {
  return Resolver(definitions, mentions, diagnostics).resolve(syntax);
}

}  // namespace lunsen::workbench
