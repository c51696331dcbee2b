#include "lunsen/compiler/path/consistency.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/path/matcher.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {
namespace {

/// The paper's restricted histories, by object.
std::map<std::string, Actions> restrictedTo(const Path& path, const History& history,
                                            const Expression& expression) {
  std::map<std::string, Actions> byObject;
  for (std::uint32_t index = 0; index < history.actions.size(); ++index) {
    const Action& action = history.actions[index];
    const std::optional<Procedure> procedure = expression.names.find(action.procedure);
    if (procedure && sortedContains(path.procedures, *procedure)) {
      for (const std::string& object : std::set(action.objects.begin(), action.objects.end())) {
        byObject[object].push_back(index);
      }
    }
  }
  return byObject;
}

std::string nameOf(const Action& action) {
  return fmt::format("{} ({})", action.name, action.procedure);
}

std::string listActions(const Actions& actions, const History& history) {
  constexpr std::size_t mostListed = 8;
  std::vector<std::string> names(actions.size() > mostListed ? 1 : 0, "others");
  for (const std::uint32_t action : std::span(actions).last(std::min(actions.size(), mostListed))) {
    names.push_back(nameOf(history.actions[action]));
  }
  return listed(names, "and");
}

std::optional<std::string> findOverlap(const Actions& actions, const History& history) {
  for (std::size_t index = 1; index < actions.size(); ++index) {
    if (!history.precedes(actions[index - 1], actions[index])) {
      return listActions({actions[index - 1], actions[index]}, history) +
             " are concurrent, and must exclude each other";
    }
  }
  return std::nullopt;
}

/// Whatever begins a consistent history is consistent, so there is a first action that is not.
std::optional<std::string> findMisfit(const Path& path, Actions actions, const History& history,
                                      Matcher& matcher) {
  if (matcher.allows(path, actions)) {
    return std::nullopt;
  }
  const auto misfit = std::partition_point(actions.begin(), actions.end(), [&](std::uint32_t last) {
    return matcher.allows(path, {actions.begin(), std::ranges::upper_bound(actions, last)});
  });
  Actions before;
  Actions beside;
  for (const std::uint32_t other : std::span(actions.begin(), misfit)) {
    (history.precedes(other, *misfit) ? before : beside).push_back(other);
  }
  return fmt::format(
      "{} cannot come {}{}", nameOf(history.actions[*misfit]),
      before.empty() ? "first" : fmt::format("after {}", listActions(before, history)),
      beside.empty() ? "" : fmt::format(", concurrently with {}", listActions(beside, history)));
}

}  // namespace

std::vector<std::string> inconsistenciesOf(const History& history, const Expression& expression,
                                           Budget& budget) {
  std::vector<std::string> reasons;
  for (const Path& path : expression.paths) {
    Matcher matcher(expression, history, budget);
    for (const auto& [object, actions] : restrictedTo(path, history, expression)) {
      std::optional<std::string> reason =
          path.hasBraces ? std::nullopt : findOverlap(actions, history);
      reason = reason ? reason : findMisfit(path, actions, history, matcher);
      if (reason) {
        reasons.push_back(fmt::format("in '{}'{}: {}", path.range.oneLine(),
                                      object.empty() ? "" : fmt::format(", on {}", object),
                                      *reason));
      }
    }
  }
  return reasons;
}

}  // namespace lunsen::path
