#pragma once

#include <random>

#include "lunsen/cli/invocation.h"
#include "lunsen/cli/script/outputs.h"
#include "lunsen/compiler/ccs/agents.h"
#include "lunsen/compiler/ccs/commands.h"

namespace lunsen::cli {

/// What the commands of a script work on.
struct Workbench {
  Invocation& invocation;
  workbench::Definitions definitions;
  Outputs outputs{invocation};
  /// Always seeded alike, so that a script gives the same answers each time.
  std::mt19937_64 random;

  /// For answers, which `output` can send to a file.
  std::ostream& out() const { return outputs.answers(); }
  /// For help and menus, which it cannot.
  std::ostream& console() const { return invocation.console.out; }
  Budget& budget() const { return invocation.workspace.budget; }
  Diagnostics& diagnostics() const { return invocation.workspace.diagnostics; }

  workbench::ResolvedAgent agent(SourceRange text, workbench::Lookup lookup) const;
  std::unique_ptr<Model> model(SourceRange text) const;

  /// Defines the agents of the system. All but the last have names that begin with `stem`.
  void define(ccs::System system, const std::string& name, const std::string& stem);

  void say(bool truth) const;
};

using Arguments = std::vector<SourceRange>;

/// A command that asks something of the definitions.
struct Query {
  using Answer = std::function<void(Workbench&, const Arguments&)>;

  std::string name;
  /// As `help` shows them, one word each. "..." stands for any more of the one before.
  std::vector<std::string> parameters;
  std::string purpose;
  Answer answer;
};

/// About one agent as a whole.
std::vector<Query> agentQueries();

/// About the next steps of one agent.
std::vector<Query> stepQueries();

/// About two agents, or an agent and a formula.
std::vector<Query> relationQueries();

}  // namespace lunsen::cli
