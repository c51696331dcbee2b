#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/cli/commands.h"
#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/formula_text.h"
#include "lunsen/cwb-export/names.h"

namespace lunsen::cli {
namespace {

/// Workbench text is respelt by the other side's alphabet, which must be whole by then.
void completeAlphabet(Model& model, const Model& other, Budget& budget) {
  if (model.learnsActions() && other.language() == Language::Workbench) {
    model.toLts(budget);
  }
}

Comparand comparandOf(Model& model, const Model& other, const Renaming& hide, bool reduces) {
  const Renaming translate = translationOf(model, other);
  if (!translate || !hide) {
    return {model.space(), translate ? translate : hide, reduces};
  }
  const auto both = [translate, hide](const std::string& action) {
    const std::optional<std::string> translated = translate(action);
    return translated ? hide(*translated) : std::nullopt;
  };
  return {model.space(), both, reduces};
}

std::string nameOfSide(const Options& options, bool isLeft) {
  const std::vector<std::string> agents = splitActions({options.load.agent});
  if (agents.size() == 2 && options.file == options.otherFile) {
    return isLeft ? agents.front() : agents.back();
  }
  return shownName(isLeft ? options.file : options.otherFile);
}

std::string headlineOf(bool holds, const Options& options) {
  const RelationName& name = options.relation;
  if (name.isPreorder()) {
    return fmt::format("{} {} {} under {}", nameOfSide(options, true),
                       holds ? "refines" : "does not refine", nameOfSide(options, false),
                       name.phrase);
  }
  return fmt::format("{} modulo {}", holds ? "equivalent" : "not equivalent", name.phrase);
}

std::string explain(const TraceDifference& difference, const Options& options, Json& json) {
  const std::string doer = nameOfSide(options, difference.onLeft);
  const std::string when = difference.trace.empty()
                               ? "at the very start"
                               : fmt::format("after {}", fmt::join(difference.trace, ", "));
  json["trace"] = difference.trace;
  json["side"] = difference.onLeft ? "left" : "right";
  if (difference.kind == TraceDifference::Kind::Trace) {
    return fmt::format("  only {} can perform the trace {}\n", doer,
                       fmt::join(difference.trace, ", "));
  }
  if (difference.kind == TraceDifference::Kind::Divergence) {
    json["diverges"] = true;
    return fmt::format("  {}, only {} can diverge\n", when, doer);
  }
  json["refusal"] = difference.refused;
  return fmt::format("  {}, only {} can come to rest and refuse {{{}}}\n", when, doer,
                     fmt::join(difference.refused, ", "));
}

std::string explain(const std::optional<std::string>& formula, const Options& options, Json& json) {
  if (!formula) {
    return "  no formula is shown: one that tells them apart is past the limits\n";
  }
  json["formula"] = *formula;
  return fmt::format("  only {} satisfies {}\n", nameOfSide(options, true), *formula);
}

}  // namespace

Exit compare(Invocation& invocation) {
  const Options& options = invocation.options;
  const auto [left, right] = invocation.loadBoth();
  completeAlphabet(*left, *right, invocation.workspace.budget);
  completeAlphabet(*right, *left, invocation.workspace.budget);
  const Renaming hide = hiding(options.hidden, {left.get(), right.get()});
  const Comparison result =
      lunsen::compare(comparandOf(*left, *right, hide, options.reduces),
                      comparandOf(*right, *left, hide, options.reduces), options.relation.relation,
                      true, invocation.workspace.budget);
  invocation.log("compared");

  Json json{{"holds", result.holds},
            {options.relation.isPreorder() ? "preorder" : "equivalence", options.relation.option}};
  std::string text = invocation.console.paintOut(result.holds ? Colour::Green : Colour::Red,
                                                 headlineOf(result.holds, options));
  if (left->hasWholeDurations() || right->hasWholeDurations()) {
    text += ", for whole durations only";
    json["durations"] = "whole";
  }
  text += "\n";
  if (result.trace) {
    text += explain(*result.trace, options, json);
  } else if (!result.holds) {
    text += explain(result.formula ? readableText(*result.formula, *left, *right) : std::nullopt,
                    options, json);
  }
  invocation.answer(json, text);
  return result.holds ? Exit::Success : Exit::Fails;
}

}  // namespace lunsen::cli
