#include "lunsen/cwb-export/agents.h"

#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::cwb {
namespace {

using ccs::TermKind;

Table<Label, std::string> legalActionNames(const Labels& names) {
  UniqueNames taken;
  Table<Label, std::string> legal;
  for (const Label name : names.ids()) {
    legal.add(name == Label::Tau ? "tau" : legalActionName(names[name]));
    if (legal[name] == names[name]) {
      taken.reserve(legal[name]);
    }
  }
  for (const Label name : names.ids()) {
    if (legal[name] != names[name]) {
      legal[name] = taken.claim(legal[name]);
    }
  }
  return legal;
}

Table<ccs::AgentId, std::string> legalAgentNames(const ccs::System& system) {
  UniqueNames taken;
  const ccs::Agent& last = *(system.agents.end() - 1);
  const std::string lastName = taken.claim(legalAgentName(last.name));
  Table<ccs::AgentId, std::string> legal;
  for (const ccs::Agent& agent : system.agents) {
    legal.add(&agent == &last ? lastName : taken.claim(legalAgentName(agent.name)));
  }
  return legal;
}

/// A comment is one line of ASCII. A backslash at its end would join the next line to it.
std::string legalComment(std::string text) {
  const auto isUnsafe = [](char character) {
    return !llvm::isPrint(character) || character == '\\';
  };
  std::ranges::replace_if(text, isUnsafe, '?');
  return text;
}

class Writer {
public:
  explicit Writer(const ccs::System& system)
      : system_(system),
        actions_(legalActionNames(system.names)),
        agents_(legalAgentNames(system)) {}

  void write(std::ostream& output) const {
    for (const ccs::AgentId id : system_.agents.ids()) {
      const ccs::Agent& agent = system_.agents[id];
      if (!agent.comment.empty()) {
        output << (indexOf(id) == 0 ? "" : "\n") << "* " << legalComment(agent.comment) << '\n';
      }
      output << "agent " << agents_[id] << " = " << show(agent.body, Level::Sum) << ";\n";
    }
  }

private:
  enum class Level { Sum, Parallel, Prefix, Atom };

  std::string show(ccs::TermId id, Level context) const {
    const ccs::Term term = system_.terms[id];
    const auto atLevel = [&](Level level, const std::string& text) {
      return level < context ? "(" + text + ")" : text;
    };
    switch (term.kind) {
      case TermKind::Sum:
        return term.operands.empty() ? "0"
                                     : atLevel(Level::Sum, showAll(term, " + ", Level::Parallel));
      case TermKind::Parallel:
        return atLevel(Level::Parallel, showAll(term, " | ", Level::Prefix));
      case TermKind::Prefix:
        return atLevel(Level::Prefix, showPrefixes(id));
      case TermKind::Restriction:
        return atLevel(Level::Prefix, showAll(term, "", Level::Atom) + showRestriction(term));
      case TermKind::Relabelled:
        return atLevel(Level::Prefix, showAll(term, "", Level::Atom) + showRelabelling(term));
      case TermKind::Call:
        break;
    }
    return agents_[term.agent];
  }

  std::string showAll(const ccs::Term& term, const char* joint, Level level) const {
    std::vector<std::string> operands;
    for (const ccs::TermId operand : term.operands) {
      operands.push_back(show(operand, level));
    }
    return llvm::join(operands, joint);
  }

  std::string showPrefixes(ccs::TermId id) const {
    std::string text;
    for (ccs::Term term = system_.terms[id]; term.kind == TermKind::Prefix;
         term = system_.terms[id]) {
      text += show(term.action) + ".";
      id = term.operands.front();
    }
    return text + show(id, Level::Prefix);
  }

  std::string showRestriction(const ccs::Term& term) const {
    std::vector<std::string> names;
    for (const Label name : system_.sets[term.restricted]) {
      names.push_back(actions_[name]);
    }
    return fmt::format("\\{{{}}}", fmt::join(names, ", "));
  }

  std::string showRelabelling(const ccs::Term& term) const {
    std::vector<std::string> pairs;
    for (const auto& [original, replacement] : system_.relabellings[term.relabelling]) {
      pairs.push_back(show(replacement) + "/" + actions_[original]);
    }
    return fmt::format("[{}]", fmt::join(pairs, ", "));
  }

  std::string show(ccs::Action action) const {
    return (action.isCoName ? "'" : "") + actions_[action.name];
  }

  const ccs::System& system_;
  Table<Label, std::string> actions_;
  Table<ccs::AgentId, std::string> agents_;
};

}  // namespace

void writeAgents(std::ostream& output, const ccs::System& system) {
  Writer(system).write(output);
}

ccs::System toSystem(const Lts& lts, const std::string& name, const ActionNames& actions) {
  ccs::System system;
  Table<Label, ccs::Action> translated;
  for (const Label label : lts.labels.ids()) {
    const std::string spelling =
        label == Label::Tau ? "tau" : actions.spellingOf(lts.labels[label]).value();
    translated.add(ccs::parseAction(spelling, system.names));
  }
  const State count = lts.stateCount();
  const auto agentOf = [&](State state) {
    return idAt<ccs::AgentId>((std::size_t{state} + count - lts.initial - 1) % count);
  };
  system.agents = Table<ccs::AgentId, ccs::Agent>(count);
  for (State state = 0; state < count; ++state) {
    std::vector<ccs::TermId> summands;
    for (const Edge edge : lts.edges(state)) {
      summands.push_back(
          system.terms.prefix(translated[edge.label], system.terms.call(agentOf(edge.target))));
    }
    system.agents[agentOf(state)] = {
        state == lts.initial ? name : fmt::format("{}_{}", name, state),
        system.terms.sum(summands)};
  }
  return system;
}

}  // namespace lunsen::cwb
