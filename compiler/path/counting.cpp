#include "lunsen/compiler/path/counting.h"

#include <unordered_map>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/space/unfolding.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {
namespace {

/// Nothing where there is no least value.
using Least = std::optional<Wide>;

/// The least weight of the graphs of a pattern, and of their prefixes.
struct Minima {
  Least whole;
  Least prefix;
};

Least sumOf(Least left, Least right) {
  return left && right ? Least(*left + *right) : std::nullopt;
}

Minima repeated(Minima once) {
  return once.whole >= 0 ? Minima{0, once.prefix} : Minima{};
}

Minima minimaOf(const Pattern& pattern, const Inequality& inequality) {
  if (pattern.kind == Pattern::Kind::Name) {
    const Wide weight = inequality.weightOf(pattern.procedure);
    return {weight, std::min<Wide>(weight, 0)};
  }
  Minima minima = minimaOf(pattern.parts.front(), inequality);
  if (pattern.kind == Pattern::Kind::Star) {
    return repeated(minima);
  }
  if (pattern.kind == Pattern::Kind::Braces) {
    return {minima.whole >= 0 ? minima.whole : std::nullopt,
            minima.prefix >= 0 ? minima.prefix : std::nullopt};
  }
  for (const Pattern& part : llvm::drop_begin(pattern.parts)) {
    const Minima next = minimaOf(part, inequality);
    minima = pattern.kind == Pattern::Kind::Choice
                 ? Minima{std::min(minima.whole, next.whole), std::min(minima.prefix, next.prefix)}
                 : Minima{sumOf(minima.whole, next.whole),
                          std::min(minima.prefix, sumOf(minima.whole, next.prefix))};
  }
  return minima;
}

struct Visit {
  State state;
  Wide sum;
  Label label = Label::Tau;
  std::size_t before = 0;
};

std::vector<std::string> historyOf(const std::vector<Visit>& visits, const Labels& labels) {
  std::vector<std::string> history;
  for (std::size_t index = visits.size() - 1; index != 0; index = visits[index].before) {
    history.push_back(labels[visits[index].label]);
  }
  std::ranges::reverse(history);
  return history;
}

}  // namespace

bool followsFromOnePath(const Inequality& inequality, const Expression& expression) {
  return llvm::any_of(expression.paths, [&](const Path& path) {
    const bool seesAllThatLowers = llvm::all_of(inequality.weights, [&](const auto& entry) {
      return entry.second >= 0 || sortedContains(path.procedures, entry.first);
    });
    return seesAllThatLowers &&
           sumOf(inequality.constant, repeated(minimaOf(path.pattern, inequality)).prefix) >= 0;
  });
}

/// Breadth first, and on from a state only with a lower sum than it has been reached with.
std::optional<std::vector<std::string>> findBreach(const Inequality& inequality,
                                                   ProductSpace& space, Budget& budget) {
  constexpr std::size_t mostVisitsAgain = 1'000'000;
  Labels labels = space.labels();
  Unfolding graph(space, {}, labels, budget);
  std::vector<Visit> visits{{0, inequality.constant}};
  std::unordered_map<State, Wide> lowest{{0, inequality.constant}};
  for (std::size_t next = 0; next < visits.size() && visits.back().sum >= 0; ++next) {
    for (const Edge edge : graph.edges(visits[next].state)) {
      const Wide sum =
          visits[next].sum + inequality.weightOf(ProductSpace::procedureOf(edge.label));
      if (visits.back().sum >= 0 && (!lowest.contains(edge.target) || sum < lowest[edge.target])) {
        lowest[edge.target] = sum;
        visits.push_back({edge.target, sum, edge.label, next});
      }
    }
    if (visits.size() > mostVisitsAgain + 16 * lowest.size()) {
      budget.giveUp("a history that breaks an invariant would be too long to find");
    }
  }
  return visits.back().sum < 0 ? std::optional(historyOf(visits, labels)) : std::nullopt;
}

}  // namespace lunsen::path
