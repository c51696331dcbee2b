#include "lunsen/compiler/ccs/linear.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

namespace lunsen::workbench {
namespace {

using LinearKind = ltl::Formula::Kind;
using Written = LinearSyntax::Kind;

constexpr std::size_t mostLinearParts = 2000;

ltl::Formula negation(ltl::Formula operand) {
  return {LinearKind::Not, {std::move(operand)}};
}

class LinearResolver {
public:
  LinearResolver(const Definitions& definitions, IsCondition isCondition, Mentions& mentions,
                 Diagnostics& diagnostics)
      : definitions_(definitions),
        isCondition_(isCondition),
        mentions_(mentions),
        diagnostics_(diagnostics) {}

  ltl::Formula resolve(const LinearSyntax& syntax) {
    if (++parts_ > mostLinearParts) {
      failAt(syntax.word.range,
             fmt::format("an LTL formula may have at most {}", counted(mostLinearParts, "part")));
    }
    const auto operand = [&](std::size_t index) { return resolve(syntax.operands[index]); };
    switch (syntax.kind) {
      case Written::And:
        return {LinearKind::And, resolveAll(syntax.operands)};
      case Written::Or:
        return {LinearKind::Or, resolveAll(syntax.operands)};
      case Written::Not:
        return negation(operand(0));
      case Written::Implies:
        return {LinearKind::Or, {negation(operand(0)), operand(1)}};
      case Written::Iff:
        return {LinearKind::Or,
                {{LinearKind::And, {operand(0), operand(1)}},
                 negation({LinearKind::Or, {operand(0), operand(1)}})}};
      case Written::Temporal:
        return temporal(syntax.word, operand(0));
      case Written::Until:
        if (syntax.word.text == "W") {
          return {LinearKind::Release, {operand(1), {LinearKind::Or, {operand(0), operand(1)}}}};
        }
        return {syntax.word.text == "U" ? LinearKind::Until : LinearKind::Release,
                resolveAll(syntax.operands)};
      case Written::Atom:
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
      operand = letter == 'G' ? ltl::Formula{LinearKind::Release, {{LinearKind::Or}, operand}}
                              : ltl::Formula{LinearKind::Until, {{LinearKind::And}, operand}};
    }
    return operand;
  }

  ltl::Formula atom(const Word& word) {
    if (word.range.text().starts_with('{')) {
      return {.kind = LinearKind::Predicate, .proposition = mentions_.addPredicate(word.range)};
    }
    const bool isBare = !word.quoted && word.text.find_first_of("!?") == std::string::npos;
    const bool namesEntry = word.isCapitalised() && definitions_.linear.contains(word.text);
    if (isBare && !namesEntry && isCondition_ && isCondition_(word.text)) {
      return {.kind = LinearKind::Predicate, .proposition = mentions_.addCondition(word.range)};
    }
    if (isBare && word.isCapitalised()) {
      return entry(word);
    }
    const bool isSilent = word.text == "tau" || (word.text == "eps" && !definitions_.hasEpsAction);
    if (!word.quoted && isSilent) {
      diagnostics_.error(word.range, "an LTL formula cannot see silent steps");
    }
    mentions_.actions.try_emplace(word.text, word.range);
    return {.kind = LinearKind::Action, .action = word.text};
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
  IsCondition isCondition_;
  Mentions& mentions_;
  Diagnostics& diagnostics_;
  std::set<std::string> open_;
  std::size_t parts_ = 0;
};

}  // namespace

ltl::Formula resolveLinear(const LinearSyntax& syntax, const Definitions& definitions,
                           Mentions& mentions, Diagnostics& diagnostics, IsCondition isCondition) {
  return LinearResolver(definitions, isCondition, mentions, diagnostics).resolve(syntax);
}

}  // namespace lunsen::workbench
