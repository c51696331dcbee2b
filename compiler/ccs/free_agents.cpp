#include "lunsen/compiler/ccs/free_agents.h"

#include <set>

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::workbench {
namespace {

struct Occurrence {
  const AgentSyntax* syntax;
  /// Those of the definition that it stands in.
  llvm::ArrayRef<Word> formals;
  bool isArgument = false;
};

bool namesAgent(const Occurrence& occurrence, const Definitions& definitions) {
  const std::string& name = occurrence.syntax->name.text;
  const bool isFormal =
      llvm::any_of(occurrence.formals, [&](const Word& formal) { return formal.text == name; });
  const bool isSet = occurrence.isArgument && definitions.sets.contains(name) &&
                     !definitions.agents.contains(name);
  return occurrence.syntax->kind == AgentSyntax::Kind::Name && !isFormal && !isSet;
}

}  // namespace

std::vector<std::string> freeAgentNames(const AgentSyntax& agent, const Definitions& definitions) {
  std::vector<std::string> free;
  std::set<std::string> seen;
  std::vector<Occurrence> pending{{&agent}};
  while (!pending.empty()) {
    const Occurrence next = pending.back();
    pending.pop_back();
    const AgentSyntax& syntax = *next.syntax;
    for (const AgentSyntax& operand : llvm::reverse(syntax.operands)) {
      pending.push_back({&operand, next.formals, syntax.kind == AgentSyntax::Kind::Name});
    }
    if (!namesAgent(next, definitions) || !seen.insert(syntax.name.text).second) {
      continue;
    }
    if (const auto found = definitions.agents.find(syntax.name.text);
        found != definitions.agents.end()) {
      pending.push_back({&found->second.body, found->second.formals});
    } else {
      free.push_back(syntax.name.text);
    }
  }
  return free;
}

}  // namespace lunsen::workbench
