#pragma once

#include <set>

#include "lunsen/cli/script/workbench.h"
#include "lunsen/runtime/ccs/term_space.h"
#include "lunsen/runtime/space/unfolding.h"

namespace lunsen::cli {

/// An agent whose states can be shown as terms. It is unfolded only as far as it is looked at, so
/// names beyond that need no definition yet.
struct AgentTerms {
  AgentTerms(const Workbench& bench, SourceRange text);

  std::string show(State state) const { return space.show(graph[state]); }

  ccs::TermSpace space;
  Labels labels;
  Unfolding graph;

private:
  AgentTerms(workbench::ResolvedAgent agent, Budget& budget);
};

/// The label of the action that `text` names, or nothing for `eps`, which stands for no step.
std::optional<Label> actionIn(SourceRange text, Labels& labels, const Workbench& bench);

/// Each action followed by a space.
std::string spaced(const std::vector<Label>& trace, const Labels& labels);

/// In braces: names first, and then co-names.
std::string showActions(const std::set<std::string>& actions);

std::string showStep(const std::string& action, const std::string& target);

constexpr const char* noTransitions = "No transitions.\n";
constexpr const char* noSuchAgents = "No such agents.\n";

}  // namespace lunsen::cli
