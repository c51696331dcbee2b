#include "lunsen/compiler/driver/formula_text.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include "lunsen/compiler/ccs/formulas.h"
#include "lunsen/compiler/ccs/parse.h"
#include "lunsen/compiler/driver/registry.h"
#include "lunsen/runtime/workbench/formulas.h"

namespace lunsen {
namespace {

/// Whether it can be shown, typed again and read as it is: UTF-8 with no control characters.
bool isPlainText(std::string_view label) {
  for (std::size_t index = 0; index < label.size(); ++index) {
    const char32_t character = firstCharacterOf(label.substr(index));
    const bool isControl = character < 0x20 || (character >= 0x7F && character < 0xA0);
    if (isControl && startsCharacter(label[index])) {
      return false;
    }
  }
  const std::string quoted = fmt::format("\"{}\"", label);
  return decodeText(quoted) == quoted;
}

std::string asBytes(const std::string& label) {
  std::string text = "b\"";
  for (const char byte : label) {
    const bool isPlain = llvm::isPrint(byte) && byte != '"' && byte != '\\';
    text +=
        isPlain ? std::string(1, byte) : fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
  }
  return text + '"';
}

std::string quotedIfNeeded(const std::string& action) {
  static const llvm::Regex plain(
      R"(^('?[a-z][A-Za-z0-9_']*|[A-Za-z_][A-Za-z0-9_]*(\[[A-Za-z0-9_]+])?[!?](-?[A-Za-z0-9_]+|\([A-Za-z0-9_]+(,[A-Za-z0-9_]+)+\))?)$)");
  if (!isPlainText(action)) {
    return asBytes(action);
  }
  if (plain.match(action) && action != "tau" && action != "eps") {
    return action;
  }
  std::string quoted(1, '"');
  for (const char character : action) {
    quoted.append(character == '"' ? 2 : 1, character);
  }
  return quoted + '"';
}

/// `<<eps>>P` is `min(Z. P | <tau>Z)`, and `[[eps]]P` is its dual.
void spellOutEmptySteps(Formula& formula) {
  using Kind = Formula::Kind;
  std::uint32_t fresh = 0;
  forEachSubformula(formula, [&](Formula& part) { fresh = std::max(fresh, part.variable + 1); });
  forEachSubformula(formula, [&](Formula& part) {
    if (!part.weak || !part.actions.listsSilent) {
      return;
    }
    const bool isBox = part.kind == Kind::Box;
    Formula body{isBox ? Kind::And : Kind::Or, std::move(part.operands)};
    body.operands.push_back(
        {part.kind, {{.kind = Kind::Variable, .variable = fresh}}, part.actions});
    part = {.kind = isBox ? Kind::Greatest : Kind::Least, .variable = fresh++};
    part.operands.push_back(std::move(body));
  });
}

bool takesEpsForAnAction(const Model& model) {
  return frontEndOf(model.language()).actions == ActionStyle::Ccs &&
         llvm::is_contained(model.alphabet(), "eps");
}

}  // namespace

std::optional<std::string> readableText(const Formula& formula) {
  UniqueNames taken;
  const std::string text = cwb::showFormula(formula, quotedIfNeeded, taken);
  try {
    const SourceFile file("formula", text);
    Diagnostics diagnostics;
    workbench::Mentions mentions;
    resolveFormula(workbench::parseFormula(file.whole(), diagnostics), {}, mentions, diagnostics);
    diagnostics.stopOnErrors();
    return text;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<std::string> readableText(Formula formula, const Model& left, const Model& right) {
  if (takesEpsForAnAction(left) || takesEpsForAnAction(right)) {
    spellOutEmptySteps(formula);
  }
  return readableText(formula);
}

}  // namespace lunsen
