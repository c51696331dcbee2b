#include "lunsen/compiler/path/monotone.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::path {
namespace {

/// The counts, and last the state of the other paths.
using Marking = std::vector<std::uint32_t>;

/// The counts that a procedure takes one from, and adds one to.
struct Flow {
  std::vector<std::size_t> takes;
  std::vector<std::size_t> gives;
};

std::span<const Pattern> rowIn(const Pattern& braces) {
  const Pattern& inside = braces.parts.front();
  return inside.kind == Pattern::Kind::Sequence ? std::span(inside.parts) : std::span(&inside, 1);
}

/// The first is the least that can follow. In the others, some counts at the cap stay there.
std::vector<Marking> markingsAfter(const Marking& before, const Flow& flow, std::uint32_t cap) {
  std::vector<Marking> markings{before};
  for (const std::size_t count : flow.gives) {
    markings.front()[count] = std::min(before[count] + 1, cap);
  }
  for (const std::size_t count : flow.takes) {
    if (before[count] == 0) {
      return {};
    }
    const std::vector<Marking> staying = before[count] == cap ? markings : std::vector<Marking>{};
    for (Marking& marking : markings) {
      --marking[count];
    }
    llvm::append_range(markings, staying);
  }
  return markings;
}

}  // namespace

bool isMonotone(const Path& path) {
  if (path.pattern.kind != Pattern::Kind::Braces) {
    return false;
  }
  const std::span<const Pattern> row = rowIn(path.pattern);
  return row.size() == path.procedures.size() &&
         llvm::all_of(row, [](const Pattern& part) { return part.kind == Pattern::Kind::Name; });
}

Lts cappedProduct(const Lts& others, std::span<const Path* const> monotone,
                  const Expression& expression, std::uint32_t cap, Budget& budget) {
  Lts product;
  product.labels = others.labels;
  std::map<Label, Flow> flows;
  const auto flowOf = [&](const Pattern& name) -> Flow& {
    return flows[product.labels.visible(expression.names[name.procedure])];
  };
  std::size_t counts = 0;
  for (const Path* path : monotone) {
    const std::span<const Pattern> row = rowIn(path->pattern);
    for (std::size_t place = 1; place < row.size(); ++place, ++counts) {
      flowOf(row[place - 1]).gives.push_back(counts);
      flowOf(row[place]).takes.push_back(counts);
    }
  }
  Interner<State, Marking> markings;
  Marking start(counts);
  start.push_back(others.initial);
  for (State state = markings.intern(start); state < markings.size(); ++state) {
    for (const Edge edge : others.edges(markings[state].back())) {
      Marking before = markings[state];
      before.back() = edge.target;
      const std::vector<Marking> after = markingsAfter(before, flows[edge.label], cap);
      for (const Marking& marking : after) {
        const State target = markings.intern(marking);
        if (&marking == &after.front()) {
          product.addEdge(edge.label, target);
        }
        budget.spend(counts);
      }
    }
    product.endState();
    budget.admitStates(markings.size());
  }
  return product;
}

}  // namespace lunsen::path
