#include "lunsen/compiler/ccs/agents.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::workbench {
namespace {

using Kind = AgentSyntax::Kind;

/// Arguments can grow without end, so only the instances nearest to the root get their bodies.
constexpr std::size_t mostInstances = 100'000;
constexpr std::size_t mostUnorderedActions = 8;

std::string withoutPrimes(const Word& word) {
  return llvm::StringRef(word.text).ltrim('\'').str();
}

/// The complement of `action`, if `word` is written as a co-name.
ccs::Action polarised(ccs::Action action, const Word& word) {
  return word.text.find_first_not_of('\'') % 2 == 1 ? action.complement() : action;
}

class AgentResolver {
public:
  AgentResolver(const Definitions& definitions, Lookup lookup, Diagnostics& diagnostics)
      : definitions_(definitions), lookup_(lookup), diagnostics_(diagnostics) {}

  ResolvedAgent run(const AgentSyntax& agent) && {
    const ccs::TermId root = resolve(agent);
    for (std::size_t next = 0; next < system_.agents.size(); ++next) {
      giveBody(idAt<ccs::AgentId>(next));
    }
    diagnostics_.stopOnErrors();
    requireGuarded(root);
    // What `eps` means in a formula depends on the whole file, so the alphabet has to tell.
    if (definitions_.hasEpsAction) {
      system_.names.visible("eps");
    }
    return {std::move(system_), root};
  }

private:
  const AgentDefinition& definitionOf(ccs::AgentId id) const {
    return definitions_.agents.at(system_.agents[id].name);
  }

  void giveBody(ccs::AgentId id) {
    if (!definitions_.agents.contains(system_.agents[id].name)) {
      system_.agents[id].body = system_.terms.nil();
      return;
    }
    const AgentDefinition& definition = definitionOf(id);
    formals_.clear();
    for (const auto& [formal, argument] :
         llvm::zip(definition.formals, system_.agents[id].arguments)) {
      ccs::Argument& meaning = formals_[withoutPrimes(formal)] = argument;
      if (meaning.action) {
        meaning.action = polarised(*meaning.action, formal);
      }
    }
    const bool isCutOff = !formals_.empty() && ++instances_ > mostInstances;
    const ccs::TermId body = isCutOff ? system_.terms.nil() : resolve(definition.body);
    system_.agents[id].body = body;
    system_.agents[id].isCutOff = isCutOff;
  }

  /// Notes that `term` rests on a name which `table` lacks.
  template <class Definition>
  ccs::TermId gap(ccs::TermId term, const std::map<std::string, Definition>& table,
                  const Word& name, const char* noun) {
    if (lookup_ == Lookup::Lazy && system_.gaps.contains(term)) {
      return term;
    }
    const std::string message = fmt::format("there is no {} named '{}'", noun, name.text);
    const std::string hint = suggestion(name.text, namesIn(table));
    if (lookup_ == Lookup::Eager) {
      diagnostics_.error(name.range, message, hint);
    } else {
      system_.gaps[term] = [place = name.range, message, hint] { failAt(place, message, hint); };
    }
    return term;
  }

  /// An action of no agent's, so that what a missing name stands for equals nothing else.
  Label placeholderFor(const Word& name) {
    const auto [entry, isNew] = placeholders_.try_emplace(name.text);
    if (isNew) {
      entry->second = system_.names.unnamed();
    }
    return entry->second;
  }

  /// What a formal stands for as a `noun`; nothing if `name` is no formal.
  template <class Meaning>
  std::optional<Meaning> formal(const Word& name, std::optional<Meaning> ccs::Argument::*meaning,
                                const char* noun) {
    const auto found = formals_.find(withoutPrimes(name));
    if (found == formals_.end()) {
      return std::nullopt;
    }
    if (!(found->second.*meaning)) {
      failAt(name.range,
             fmt::format("'{}' is used as {} here, but its argument is not one", name.text, noun));
    }
    return found->second.*meaning;
  }

  ccs::TermId resolve(const AgentSyntax& syntax) {
    ccs::TermId term = resolveCore(syntax);
    for (const Postfix& postfix : syntax.postfixes) {
      term = postfix.restricts ? restricted(term, postfix) : relabelled(term, postfix);
    }
    for (const std::vector<Word>& actions : llvm::reverse(syntax.prefixes)) {
      term = inAnyOrder(actions, term);
    }
    return term;
  }

  ccs::TermId inAnyOrder(const std::vector<Word>& actions, ccs::TermId next) {
    if (actions.size() > mostUnorderedActions) {
      failAt(actions.front().range,
             fmt::format("at most {} actions can be in any order", mostUnorderedActions));
    }
    std::vector<ccs::TermId> summands;
    for (std::size_t first = 0; first < actions.size(); ++first) {
      std::vector<Word> rest = actions;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(first));
      summands.push_back(system_.terms.prefix(action(actions[first]), inAnyOrder(rest, next)));
    }
    return actions.empty() ? next : system_.terms.sum(summands);
  }

  ccs::TermId resolveCore(const AgentSyntax& syntax) {
    if (syntax.kind == Kind::Undefined) {
      return system_.terms.undefined();
    }
    if (syntax.kind == Kind::Name) {
      const auto given = syntax.operands.empty()
                             ? formal(syntax.name, &ccs::Argument::agent, "an agent")
                             : std::nullopt;
      return given ? *given : call(syntax);
    }
    std::vector<ccs::TermId> operands;
    for (const AgentSyntax& operand : syntax.operands) {
      operands.push_back(resolve(operand));
    }
    return syntax.kind == Kind::Sum ? system_.terms.sum(operands)
                                    : system_.terms.parallel(operands);
  }

  ccs::TermId call(const AgentSyntax& syntax) {
    const Word& name = syntax.name;
    const auto definition = definitions_.agents.find(name.text);
    const bool isDefined = definition != definitions_.agents.end();
    if (isDefined && definition->second.formals.size() != syntax.operands.size()) {
      failAt(name.range, fmt::format("'{}' takes {}, not {}", name.text,
                                     counted(definition->second.formals.size(), "argument"),
                                     syntax.operands.size()));
    }
    std::vector<ccs::Argument> arguments;
    for (const AgentSyntax& operand : syntax.operands) {
      arguments.push_back(argumentFrom(operand));
    }
    const auto [entry, isNew] = agents_.try_emplace({name.text, arguments});
    if (isNew) {
      entry->second = system_.agents.add({.name = name.text, .arguments = std::move(arguments)});
    }
    const ccs::TermId term = system_.terms.call(entry->second);
    return isDefined ? term : gap(term, definitions_.agents, name, "agent");
  }

  ccs::Argument argumentFrom(const AgentSyntax& syntax) {
    if (syntax.kind == Kind::Action) {
      return {.action = action(syntax.name)};
    }
    if (syntax.kind == Kind::Set) {
      return {.set = setOf(syntax.members)};
    }
    const std::string& name = syntax.name.text;
    const bool isBareName = syntax.kind == Kind::Name && syntax.operands.empty() &&
                            syntax.prefixes.empty() && syntax.postfixes.empty();
    if (isBareName && formals_.contains(name)) {
      return formals_[name];
    }
    if (!isBareName || !definitions_.sets.contains(name)) {
      return {.agent = resolve(syntax)};
    }
    const auto agent = definitions_.agents.find(name);
    const bool isAgentToo = agent != definitions_.agents.end() && agent->second.formals.empty();
    return {.agent = isAgentToo ? std::optional(call(syntax)) : std::nullopt,
            .set = setAsArgument(name)};
  }

  /// Formals reach into a named set where it restricts, and not where it is only passed on.
  ccs::SetId setAsArgument(const std::string& name) {
    auto outer = std::exchange(formals_, {});
    const ccs::SetId set = namedSet(name);
    formals_ = std::move(outer);
    return set;
  }

  ccs::SetId namedSet(const std::string& name) {
    const std::vector<Word>& members = definitions_.sets.at(name);
    const ccs::SetId set = setOf(members);
    const auto isFormal = [&](const Word& word) { return formals_.contains(withoutPrimes(word)); };
    if (llvm::none_of(members, isFormal)) {
      system_.setNames.try_emplace(set, name);
    }
    return set;
  }

  ccs::TermId restricted(ccs::TermId term, const Postfix& postfix) {
    if (!postfix.name) {
      return system_.terms.restrict(term, setOf(postfix.actions));
    }
    const Word& name = *postfix.name;
    if (const std::optional<ccs::SetId> given = formal(name, &ccs::Argument::set, "a set")) {
      return system_.terms.restrict(term, *given);
    }
    if (definitions_.sets.contains(name.text)) {
      return system_.terms.restrict(term, namedSet(name.text));
    }
    const ccs::SetId unknown = system_.sets.intern({placeholderFor(name)});
    system_.setNames[unknown] = name.text;
    return gap(system_.terms.restrict(term, unknown), definitions_.sets, name, "set");
  }

  ccs::SetId setOf(const std::vector<Word>& members) {
    ccs::NameSet names;
    for (const Word& member : members) {
      names.push_back(visibleAction(member, "restricted").name);
    }
    sortUnique(names);
    return system_.sets.intern(names);
  }

  ccs::TermId relabelled(ccs::TermId term, const Postfix& postfix) {
    if (!postfix.name) {
      return system_.terms.relabel(term, relabellingOf(postfix.renamings));
    }
    const Word& name = *postfix.name;
    const auto& table = definitions_.relabellings;
    if (const auto found = table.find(name.text); found != table.end()) {
      return system_.terms.relabel(term, relabellingOf(found->second));
    }
    const ccs::RelabellingId unknown =
        system_.relabellings.intern({{placeholderFor(name), ccs::Action{}}});
    system_.relabellingNames[unknown] = name.text;
    return gap(system_.terms.relabel(term, unknown), table, name, "relabelling");
  }

  ccs::RelabellingId relabellingOf(const std::vector<Renaming>& renamings) {
    ccs::Relabelling relabelling;
    for (const Renaming& renaming : renamings) {
      const ccs::Action original = visibleAction(renaming.original, "relabelled");
      const ccs::Action replacement = action(renaming.replacement);
      relabelling.try_emplace(original.name,
                              original.isCoName ? replacement.complement() : replacement);
    }
    return system_.relabellings.intern(relabelling);
  }

  ccs::Action action(const Word& word) {
    if (const std::optional<ccs::Action> given =
            formal(word, &ccs::Argument::action, "an action")) {
      return polarised(*given, word);
    }
    const ccs::Action parsed = ccs::parseAction(word.text, system_.names);
    const std::string& name = system_.names[parsed.name];
    if (name.empty() || (name == "eps" && !definitions_.speaksCaal) || word.isCapitalised()) {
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
  Lookup lookup_;
  Diagnostics& diagnostics_;
  ccs::System system_;
  std::map<std::pair<std::string, std::vector<ccs::Argument>>, ccs::AgentId> agents_;
  /// Those of the body that is being resolved.
  std::map<std::string, ccs::Argument> formals_;
  std::map<std::string, Label> placeholders_;
  std::size_t instances_ = 0;
};

}  // namespace

ResolvedAgent resolveAgent(const Definitions& definitions, const AgentSyntax& agent, Lookup lookup,
                           Diagnostics& diagnostics) {
  return AgentResolver(definitions, lookup, diagnostics).run(agent);
}

ResolvedAgent resolveAgent(const Definitions& definitions, const std::string& name,
                           Diagnostics& diagnostics) {
  return resolveAgent(definitions,
                      AgentSyntax{.kind = Kind::Name, .name = definitions.agents.at(name).name},
                      Lookup::Eager, diagnostics);
}

}  // namespace lunsen::workbench
