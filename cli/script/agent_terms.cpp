#include "lunsen/cli/script/agent_terms.h"

#include <fmt/format.h>

namespace lunsen::cli {

AgentTerms::AgentTerms(const Workbench& bench, SourceRange text)
    : AgentTerms(bench.agent(text, workbench::Lookup::Lazy), bench.budget()) {}

AgentTerms::AgentTerms(workbench::ResolvedAgent agent, Budget& budget)
    : space(std::move(agent.system), agent.root, budget), graph(space, {}, labels, budget) {}

std::optional<Label> actionIn(SourceRange text, Labels& labels, const Workbench& bench) {
  const workbench::Word word = workbench::parseAction(text, bench.diagnostics());
  if (word.isCapitalised()) {
    failAt(text, "expected an action");
  }
  if (word.text == "eps" && !word.quoted && !bench.definitions.hasEpsAction) {
    return std::nullopt;
  }
  ccs::System system;
  return system.labelIn(labels, ccs::parseAction(word.text, system.names));
}

std::string spaced(const std::vector<Label>& trace, const Labels& labels) {
  std::string text;
  for (const Label label : trace) {
    text += labels[label] + " ";
  }
  return text;
}

std::string showStep(const std::string& action, const std::string& target) {
  return fmt::format("--- {} ---> {}\n", action, target);
}

std::string showActions(const std::set<std::string>& actions) {
  std::vector<std::string> ordered(actions.begin(), actions.end());
  std::stable_partition(ordered.begin(), ordered.end(),
                        [](const std::string& action) { return !action.starts_with('\''); });
  return fmt::format("{{{}}}\n", fmt::join(ordered, ","));
}

}  // namespace lunsen::cli
