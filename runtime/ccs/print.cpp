#include "lunsen/runtime/ccs/print.h"

#include <variant>

#include <fmt/format.h>

#include "lunsen/runtime/support/budget.h"

namespace lunsen::ccs {
namespace {

enum class Level { Sum, Parallel, Prefix, Atom };

struct Part {
  TermId term;
  Level context;
};

using Piece = std::variant<std::string, Part>;
using Pieces = std::vector<Piece>;

Level levelOf(const Term& term) {
  if (term.kind == TermKind::Sum && !term.operands.empty()) {
    return Level::Sum;
  }
  if (term.kind == TermKind::Parallel) {
    return Level::Parallel;
  }
  return term.kind == TermKind::Prefix ? Level::Prefix : Level::Atom;
}

std::string showSet(const System& system, SetId id) {
  if (const auto named = system.setNames.find(id); named != system.setNames.end()) {
    return named->second;
  }
  std::vector<std::string> names;
  for (const Label name : system.sets[id]) {
    names.push_back(system.names[name]);
  }
  std::ranges::sort(names);
  return fmt::format("{{{}}}", fmt::join(names, ","));
}

std::string showRelabelling(const System& system, RelabellingId id) {
  if (const auto named = system.relabellingNames.find(id); named != system.relabellingNames.end()) {
    return fmt::format("[{}]", named->second);
  }
  std::vector<std::string> pairs;
  for (const auto& [original, replacement] : system.relabellings[id]) {
    pairs.push_back(system.spell(replacement) + "/" + system.names[original]);
  }
  return fmt::format("[{}]", fmt::join(pairs, ","));
}

Pieces joined(const std::vector<TermId>& operands, const char* joint, Level level) {
  Pieces pieces;
  for (const TermId operand : operands) {
    pieces.insert(pieces.end(), {pieces.empty() ? "" : joint, Part{operand, level}});
  }
  return pieces;
}

Pieces piecesOfCall(const System& system, const Agent& agent) {
  Pieces pieces{agent.name};
  for (const Argument& argument : agent.arguments) {
    pieces.emplace_back(pieces.size() == 1 ? "(" : ",");
    if (argument.action) {
      pieces.emplace_back(system.spell(*argument.action));
    } else if (argument.agent) {
      pieces.emplace_back(Part{*argument.agent, Level::Sum});
    } else {
      pieces.emplace_back(showSet(system, *argument.set));
    }
  }
  pieces.emplace_back(agent.arguments.empty() ? "" : ")");
  return pieces;
}

Pieces piecesOf(const System& system, const Term& term) {
  switch (term.kind) {
    case TermKind::Sum:
      return term.operands.empty() ? Pieces{"0"} : joined(term.operands, " + ", Level::Parallel);
    case TermKind::Parallel:
      return joined(term.operands, " | ", Level::Prefix);
    case TermKind::Prefix:
      return {system.spell(term.action) + ".", Part{term.operands.front(), Level::Prefix}};
    case TermKind::Restriction:
      return {Part{term.operands.front(), Level::Atom},
              fmt::format("\\{}", showSet(system, term.restricted))};
    case TermKind::Relabelled:
      return {Part{term.operands.front(), Level::Atom}, showRelabelling(system, term.relabelling)};
    case TermKind::Undefined:
      return {"@"};
    case TermKind::Call:
      break;
  }
  return piecesOfCall(system, system.agents[term.agent]);
}

}  // namespace

std::string show(const System& system, TermId term) {
  // Terms are shared, so a small one can be huge when written out.
  constexpr std::size_t longestText = std::size_t{1} << 26;
  std::string text;
  Pieces pending{Part{term, Level::Sum}};
  while (!pending.empty() && text.size() < longestText) {
    const Piece piece = std::move(pending.back());
    pending.pop_back();
    if (const auto* literal = std::get_if<std::string>(&piece)) {
      text += *literal;
      continue;
    }
    const Term next = system.terms[std::get<Part>(piece).term];
    if (levelOf(next) < std::get<Part>(piece).context) {
      text += '(';
      pending.emplace_back(")");
    }
    Pieces pieces = piecesOf(system, next);
    std::move(pieces.rbegin(), pieces.rend(), std::back_inserter(pending));
  }
  if (!pending.empty()) {
    throw LimitReached("a term is too large to write out");
  }
  return text;
}

}  // namespace lunsen::ccs
