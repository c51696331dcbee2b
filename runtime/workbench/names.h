#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

/// Basic CCS and formulas as the Edinburgh Concurrency Workbench reads them.
namespace lunsen::cwb {

/// Letters, digits and `_` after a capital, as near to `name` as can be.
std::string legalAgentName(std::string_view name);

/// The same after a small letter, and nothing that the Workbench would take for one of its words.
std::string legalActionName(std::string_view name);

/// How an action is written where no other competes for the name: `enter!1` as `'enter_1`.
std::string plainSpelling(std::string_view action);

/// A legal and distinct spelling for each action of an alphabet. `p!1` and `p?1` are complements.
/// Actions whose plain spellings collide all get a suffix, so a plain spelling is never mistaken.
class ActionNames {
public:
  explicit ActionNames(std::span<const std::string> alphabet);

  /// Nothing for an action outside the alphabet.
  std::optional<std::string> spellingOf(const std::string& action) const;
  std::optional<std::string> actionSpelt(const std::string& spelling) const;

private:
  std::map<std::string, std::string> spellings_;
  std::map<std::string, std::string> actions_;
};

}  // namespace lunsen::cwb
