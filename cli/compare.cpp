#include <fmt/format.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/commands.h"

namespace lunsen::cli {
namespace {

/// Workbench text takes on the other side's spelling, so that a program equals its own export.
Lts behaviourBeside(Model& model, const Model& other, const Renaming& hide,
                    Invocation& invocation) {
  Lts lts = model.toLts(invocation.workspace.budget);
  invocation.log("explored " + counted(lts.stateCount(), "state"));
  if (model.language() == Language::Workbench && other.language() != Language::Workbench) {
    lts = rename(lts, respelling(other));
  }
  return hide ? rename(lts, hide) : std::move(lts);
}

}  // namespace

Exit compare(Invocation& invocation) {
  const Options& options = invocation.options;
  const auto [left, right] = invocation.loadBoth();
  const Renaming hide = hiding(options, {left.get(), right.get()});
  const Lts first = behaviourBeside(*left, *right, hide, invocation);
  const Lts second = behaviourBeside(*right, *left, hide, invocation);
  const bool holds = equivalent(first, second, options.equivalence, invocation.workspace.budget);

  const EquivalenceName name = nameOf(options.equivalence);
  invocation.answer(
      {{"holds", holds}, {"equivalence", name.option}},
      fmt::format("{} modulo {}\n", holds ? "equivalent" : "not equivalent", name.phrase));
  return holds ? Exit::Success : Exit::Fails;
}

}  // namespace lunsen::cli
