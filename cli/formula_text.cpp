#include "lunsen/cli/formula_text.h"

#include <llvm/Support/Regex.h>

#include "lunsen/compiler/workbench/formulas.h"
#include "lunsen/compiler/workbench/parse.h"
#include "lunsen/cwb-export/props.h"

namespace lunsen::cli {
namespace {

std::string quotedIfNeeded(const std::string& action) {
  static const llvm::Regex plain(
      R"(^('?[a-z][A-Za-z0-9_']*|[A-Za-z_][A-Za-z0-9_]*(\[[A-Za-z0-9_]+])?[!?](-?[A-Za-z0-9_]+|\([A-Za-z0-9_]+(,[A-Za-z0-9_]+)+\))?)$)");
  if (plain.match(action) && action != "tau" && action != "eps") {
    return action;
  }
  std::string quoted(1, '"');
  for (const char character : action) {
    quoted.append(character == '"' ? 2 : 1, character);
  }
  return quoted + '"';
}

}  // namespace

std::optional<std::string> readableText(const Formula& formula) {
  const std::string text = cwb::showFormula(formula, quotedIfNeeded);
  try {
    const SourceFile file("formula", text);
    Diagnostics diagnostics;
    workbench::Mentions mentions;
    const Formula reread = resolveFormula(workbench::parseFormula(file.whole(), diagnostics), {},
                                          mentions, diagnostics);
    diagnostics.stopOnErrors();
    return cwb::showFormula(reread, quotedIfNeeded) == text ? std::optional(text) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace lunsen::cli
