#include "lunsen/compiler/workbench/agents.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::workbench {
namespace {

class Resolver {
public:
  Resolver(const Definitions& definitions, Diagnostics& diagnostics)
      : definitions_(definitions), diagnostics_(diagnostics) {}

  ResolvedAgent run(const std::string& name) && {
    const ccs::TermId root = call(definitions_.agents.at(name).name);
    for (std::size_t next = 0; next < system_.agents.size(); ++next) {
      const auto id = idAt<ccs::AgentId>(next);
      const ccs::TermId body = resolve(definitionOf(id).body);
      system_.agents[id].body = body;
    }
    diagnostics_.stopOnErrors();
    requireGuarded(root);
    return {std::move(system_), root};
  }

private:
  const AgentDefinition& definitionOf(ccs::AgentId id) const {
    return definitions_.agents.at(system_.agents[id].name);
  }

  template <class Definition>
  const Definition* find(const std::map<std::string, Definition>& table, const Word& name,
                         const char* noun) {
    const auto found = table.find(name.text);
    if (found == table.end()) {
      diagnostics_.error(name.range, fmt::format("there is no {} named '{}'", noun, name.text),
                         suggestion(name.text, namesIn(table)));
      return nullptr;
    }
    return &found->second;
  }

  ccs::TermId call(const Word& name) {
    if (find(definitions_.agents, name, "agent") == nullptr) {
      return system_.terms.nil();
    }
    const auto [entry, isNew] = agents_.try_emplace(name.text);
    if (isNew) {
      entry->second = system_.agents.add({name.text});
    }
    return system_.terms.call(entry->second);
  }

  ccs::TermId resolve(const AgentSyntax& syntax) {
    ccs::TermId term = resolveCore(syntax);
    for (const Postfix& postfix : syntax.postfixes) {
      term = postfix.restricts ? system_.terms.restrict(term, resolveSet(postfix))
                               : system_.terms.relabel(term, resolveRelabelling(postfix));
    }
    for (const Word& prefix : llvm::reverse(syntax.prefixes)) {
      term = system_.terms.prefix(action(prefix), term);
    }
    return term;
  }

  ccs::TermId resolveCore(const AgentSyntax& syntax) {
    if (syntax.kind == AgentSyntax::Kind::Name) {
      return call(syntax.name);
    }
    std::vector<ccs::TermId> operands;
    for (const AgentSyntax& operand : syntax.operands) {
      operands.push_back(resolve(operand));
    }
    return syntax.kind == AgentSyntax::Kind::Sum ? system_.terms.sum(operands)
                                                 : system_.terms.parallel(operands);
  }

  ccs::SetId resolveSet(const Postfix& postfix) {
    const std::vector<Word>* words =
        postfix.name ? find(definitions_.sets, *postfix.name, "set") : &postfix.actions;
    ccs::NameSet names;
    for (const Word& word : words == nullptr ? postfix.actions : *words) {
      names.push_back(visibleAction(word, "restricted").name);
    }
    sortUnique(names);
    return system_.sets.intern(names);
  }

  ccs::RelabellingId resolveRelabelling(const Postfix& postfix) {
    const std::vector<Renaming>* renamings =
        postfix.name ? find(definitions_.relabellings, *postfix.name, "relabelling")
                     : &postfix.renamings;
    ccs::Relabelling relabelling;
    for (const Renaming& renaming : renamings == nullptr ? postfix.renamings : *renamings) {
      const ccs::Action original = visibleAction(renaming.original, "relabelled");
      const ccs::Action replacement = action(renaming.replacement);
      relabelling.try_emplace(original.name,
                              original.isCoName ? replacement.complement() : replacement);
    }
    return system_.relabellings.intern(relabelling);
  }

  ccs::Action action(const Word& word) {
    const ccs::Action parsed = ccs::parseAction(word.text, system_.names);
    const std::string& name = system_.names[parsed.name];
    if (name.empty() || name == "eps" || word.isCapitalised()) {
      diagnostics_.error(word.range,
                         fmt::format("'{}' cannot be an action of an agent", word.text));
    }
    return parsed;
  }

  ccs::Action visibleAction(const Word& word, const char* treatment) {
    const ccs::Action parsed = action(word);
    if (parsed.isSilent()) {
      diagnostics_.error(word.range, fmt::format("'tau' cannot be {}", treatment));
    }
    return parsed;
  }

  void requireGuarded(ccs::TermId root) const {
    const std::vector<ccs::AgentId> cycle = findUnguardedCycle(system_, root);
    if (cycle.empty()) {
      return;
    }
    std::string path;
    for (const ccs::AgentId id : cycle) {
      const Word& name = definitionOf(id).name;
      path += fmt::format("{} (line {}) -> ", name.text, name.range.location().line);
    }
    const Word& first = definitionOf(cycle.front()).name;
    failAt(first.range, fmt::format("unguarded recursion: {}{}", path, first.text),
           "every cycle of names must pass a prefix");
  }

  const Definitions& definitions_;
  Diagnostics& diagnostics_;
  ccs::System system_;
  std::map<std::string, ccs::AgentId> agents_;
};

}  // namespace

ResolvedAgent resolveAgent(const Definitions& definitions, const std::string& name,
                           Diagnostics& diagnostics) {
  return Resolver(definitions, diagnostics).run(name);
}

}  // namespace lunsen::workbench
