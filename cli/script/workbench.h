#pragma once

#include "lunsen/cli/invocation.h"
#include "lunsen/compiler/workbench/agents.h"
#include "lunsen/compiler/workbench/commands.h"

namespace lunsen::cli {

/// What the commands of a script work on.
struct Workbench {
  Invocation& invocation;
  workbench::Definitions definitions;

  std::ostream& out() const { return invocation.console.out; }
  Budget& budget() const { return invocation.workspace.budget; }
  Diagnostics& diagnostics() const { return invocation.workspace.diagnostics; }

  workbench::ResolvedAgent agent(SourceRange text) const;
  std::unique_ptr<Model> model(SourceRange text) const;

  /// Defines the agents of the system. All but the last have names that begin with `stem`.
  void define(ccs::System system, const std::string& name, const std::string& stem);

  void say(bool truth) const;
};

/// A command that asks something of the definitions.
struct Query {
  /// The full name, and then any short forms.
  std::vector<std::string> names;
  /// As `help` shows them, one word each.
  std::vector<std::string> parameters;
  std::string purpose;
  std::function<void(Workbench&, const std::vector<SourceRange>& arguments)> answer;
};

/// About one agent.
std::vector<Query> agentQueries();

/// About two agents, or an agent and a formula.
std::vector<Query> relationQueries();

}  // namespace lunsen::cli
