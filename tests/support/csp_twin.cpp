#include "lunsen/tests/support/csp_twin.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace lunsen::tests::twin {
namespace {

const std::vector<std::string> processNames{"MAIN", "P", "Q"};

Process after(Process process, std::vector<std::string> from) {
  if (process.sign == ";") {
    process.operands[0] = after(process.operands[0], std::move(from));
  } else {
    process.from = std::move(from);
  }
  return process;
}

Edges arrivalsAt(const std::string& position, const std::vector<std::string>& from) {
  Edges edges;
  for (const std::string& earlier : from) {
    edges.insert(fmt::format("{}>{}", earlier, position));
  }
  return edges;
}

std::string eventPositionOf(const Process& prefix) {
  const std::string start = prefix.position.substr(0, prefix.position.size() - 1);
  return start.ends_with("Λ") ? start.substr(0, start.find(',')) + ",1)" : start + ".1)";
}

/// Gives an operator its node, if it has none yet.
Edges begin(Process& process) {
  if (std::exchange(process.hasBegun, true)) {
    return {};
  }
  for (Process& operand : process.operands) {
    operand = after(operand, {process.position});
  }
  return arrivalsAt(process.position, process.from);
}

Rewriting synchronised(Process parallel, Rewriting left, Rewriting right) {
  left.edges.merge(right.edges);
  for (const std::string& one : left.events) {
    for (const std::string& other : right.events) {
      left.edges.insert(fmt::format("{}~{}", one, other));
    }
  }
  left.events.insert(left.events.end(), right.events.begin(), right.events.end());
  parallel.operands = {left.target, right.target};
  left.target = parallel;
  return left;
}

}  // namespace

std::string Process::text() const {
  if (operands.empty()) {
    return sign == "call" ? name : sign;
  }
  if (sign == "->") {
    return fmt::format("({} -> {})", name, operands[0].text());
  }
  return fmt::format("({} {} {})", operands[0].text(),
                     sign == "||" ? fmt::format("[| {{{}}} |]", name) : sign, operands[1].text());
}

RandomCsp::RandomCsp(unsigned seed) : dice_(seed) {
  for (const std::string& name : processNames) {
    definitions_.emplace_back(name, make(name, "", name == "MAIN" ? 3 : 2, false));
  }
}

std::string RandomCsp::text() const {
  std::string text = "channel a, b, c\n";
  for (const auto& [name, body] : definitions_) {
    text += fmt::format("{} = {}\n", name, body.text());
  }
  return text;
}

/// Only `MAIN` has operators that stay, and the others call only after a prefix, so states are
/// finitely many.
Process RandomCsp::make(const std::string& owner, const std::string& path, int depth,
                        bool mayRecur) {
  const std::string position = fmt::format("({},{})", owner, path.empty() ? "Λ" : path);
  const auto part = [&](const char* number, bool guarded) {
    return make(owner, path.empty() ? number : fmt::format("{}.{}", path, number), depth - 1,
                mayRecur || guarded);
  };
  if (depth == 0 || dice_.oneIn(8)) {
    const bool calls = (mayRecur || owner == "MAIN") && dice_.oneIn(2);
    return calls ? Process{"call", dice_.pick<std::string>({"P", "Q"}), position}
                 : Process{dice_.oneIn(4) ? "STOP" : "SKIP", "", position};
  }
  const std::string sign = owner == "MAIN"
                               ? dice_.pick<std::string>({"->", "->", "[]", "|~|", ";", "||", "||"})
                               : dice_.pick<std::string>({"->", "->", "[]", "|~|"});
  if (sign == "->") {
    return {sign, dice_.pick<std::string>({"a", "a", "b", "c"}), position, {part("2", true)}};
  }
  return {sign,
          sign == "||" ? dice_.pick<std::string>({"", "a", "a", "a,b"}) : "",
          position,
          {part("1", false), part("2", false)}};
}

std::vector<Rewriting> RandomCsp::rewritings(const Process& process) const {
  const std::string& sign = process.sign;
  const Edges arrivals = arrivalsAt(process.position, process.from);
  const auto onwards = [&](const Process& next) { return after(next, {process.position}); };
  if (sign == "call") {
    const auto callee =
        std::ranges::find(definitions_, process.name, &std::pair<std::string, Process>::first);
    return {{"tau", onwards(callee->second), arrivals}};
  }
  if (sign == "SKIP") {
    return {{"✓", onwards({"Ω"}), arrivals}};
  }
  if (sign == "->") {
    const std::string event = eventPositionOf(process);
    Edges edges = arrivalsAt(event, process.from);
    edges.merge(arrivalsAt(process.position, {event}));
    return {{process.name, onwards(process.operands[0]), edges, {event}}};
  }
  if (sign == "|~|") {
    return {{"tau", onwards(process.operands[0]), arrivals},
            {"tau", onwards(process.operands[1]), arrivals}};
  }
  if (sign == ";") {
    return sequenced(process);
  }
  return process.operands.empty() ? std::vector<Rewriting>{} : composed(process);
}

std::vector<Rewriting> RandomCsp::sequenced(const Process& process) const {
  std::vector<Rewriting> all = rewritings(process.operands[0]);
  for (Rewriting& step : all) {
    if (step.label == "✓") {
      step.edges.merge(arrivalsAt(process.position, step.target.from));
      step = {"tau", after(process.operands[1], {process.position}), step.edges};
    } else {
      step.target = {";", "", process.position, {step.target, process.operands[1]}};
    }
  }
  return all;
}

std::vector<Rewriting> RandomCsp::composed(Process process) const {
  const Edges opening = begin(process);
  if (process.operands[0].sign == "Ω" && process.operands[1].sign == "Ω") {
    std::vector<std::string> ends = process.operands[0].from;
    ends.insert(ends.end(), process.operands[1].from.begin(), process.operands[1].from.end());
    return {{"✓", after({"Ω"}, ends)}};
  }
  std::vector<Rewriting> all;
  for (const std::size_t side : {0, 1}) {
    for (Rewriting step : rewritings(process.operands[side])) {
      step.edges.insert(opening.begin(), opening.end());
      Process kept = process;
      kept.operands[side] = step.target;
      if (process.sign == "[]") {
        all.push_back(
            {step.label, step.label == "tau" ? kept : step.target, step.edges, step.events});
      } else if (process.name.find(step.label) == std::string::npos) {
        all.push_back({step.label == "✓" ? "tau" : step.label, kept, step.edges, step.events});
      } else if (side == 0) {
        addSynchronisations(process, step, all);
      }
    }
  }
  return all;
}

void RandomCsp::addSynchronisations(const Process& parallel, const Rewriting& left,
                                    std::vector<Rewriting>& all) const {
  for (const Rewriting& right : rewritings(parallel.operands[1])) {
    if (right.label == left.label) {
      all.push_back(synchronised(parallel, left, right));
    }
  }
}

Edges RandomCsp::stops(Process process) {
  if (process.sign == "STOP") {
    return arrivalsAt(process.position, process.from);
  }
  if (process.sign != "[]" && process.sign != "||") {
    return process.sign == ";" ? stops(process.operands[0]) : Edges{};
  }
  Edges opening = begin(process);
  Edges edges = stops(process.operands[0]);
  edges.merge(stops(process.operands[1]));
  edges.merge(edges.empty() ? Edges{} : std::move(opening));
  return edges;
}

}  // namespace lunsen::tests::twin
