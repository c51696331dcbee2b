#include "lunsen/cwb-export/agents.h"

#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/runtime/ccs/from_lts.h"
#include "lunsen/runtime/ccs/print.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::cwb {
namespace {

Labels legalActionNames(const Labels& names) {
  UniqueNames taken;
  for (const Label name : names.ids()) {
    if (legalActionName(names[name]) == names[name]) {
      taken.reserve(names[name]);
    }
  }
  Labels legal;
  for (const Label name : names.ids()) {
    if (const std::string wish = legalActionName(names[name]); name != Label::Tau) {
      legal.visible(wish == names[name] ? wish : taken.claim(wish));
    }
  }
  return legal;
}

/// Each instance of an agent with parameters becomes an agent of its own.
void legaliseAgentNames(ccs::System& system) {
  UniqueNames taken;
  const ccs::Agent& last = *(system.agents.end() - 1);
  const std::string lastName = taken.claim(legalAgentName(last.name));
  for (ccs::Agent& agent : system.agents) {
    agent.name = &agent == &last ? lastName : taken.claim(legalAgentName(agent.name));
    agent.arguments.clear();
  }
}

/// A comment is one line of ASCII. A backslash at its end would join the next line to it.
std::string legalComment(std::string text) {
  const auto isUnsafe = [](char character) {
    return !llvm::isPrint(character) || character == '\\';
  };
  std::ranges::replace_if(text, isUnsafe, '?');
  return text;
}

}  // namespace

ccs::System legalised(ccs::System system) {
  system.names = legalActionNames(system.names);
  system.setNames.clear();
  legaliseAgentNames(system);
  return system;
}

void writeAgents(std::ostream& output, ccs::System system) {
  writeDefinitions(output, legalised(std::move(system)));
}

void writeDefinitions(std::ostream& output, const ccs::System& system) {
  for (const ccs::AgentId id : system.agents.ids()) {
    const ccs::Agent& agent = system.agents[id];
    if (!agent.comment.empty()) {
      output << (indexOf(id) == 0 ? "" : "\n") << "* " << legalComment(agent.comment) << '\n';
    }
    output << "agent " << agent.name << " = " << show(system, agent.body) << ";\n";
  }
}

ccs::System toSystem(const Lts& lts, const std::string& name, const ActionNames& actions) {
  ccs::System system = ccs::fromLts(
      lts, [&](const std::string& action) { return actions.spellingOf(action).value(); });
  for (ccs::Agent& agent : system.agents) {
    agent.name = fmt::format("{}_{}", name, agent.name);
  }
  (system.agents.end() - 1)->name = name;
  return system;
}

}  // namespace lunsen::cwb
