#include "lunsen/runtime/workbench/names.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::cwb {
namespace {

/// Brackets and commas only separate, so a run of them becomes one `_`.
std::string legalCharacters(std::string_view name) {
  std::string legal;
  bool separated = false;
  for (std::size_t index = 0; index < name.size(); ++index) {
    const char character = name[index];
    const bool startsWord = separated || legal.empty() || legal.back() == '_';
    std::string piece;
    if (llvm::isAlnum(character) || character == '_') {
      piece += character;
    } else if (!llvm::isASCII(character)) {
      piece = fmt::format("{:02x}", static_cast<unsigned char>(character));
    } else if (character == '-' && startsWord && index + 1 < name.size() &&
               llvm::isDigit(name[index + 1])) {
      piece += "neg";
    }
    if (separated && !piece.empty() && !legal.empty() && piece != "_" && legal.back() != '_') {
      legal += '_';
    }
    legal += piece;
    separated = piece.empty();
  }
  return legal;
}

/// An action without its direction.
struct Undirected {
  std::string name;
  bool isOutput = false;
};

Undirected undirected(std::string_view action) {
  if (action.starts_with('\'')) {
    return {std::string(action.substr(1)), true};
  }
  Undirected result{std::string(action)};
  if (const std::size_t mark = action.find_first_of("!?"); mark != std::string_view::npos) {
    result.isOutput = action[mark] == '!';
    result.name[mark] = '?';
  }
  return result;
}

std::string directed(const std::string& name, bool isOutput) {
  return isOutput ? fmt::format("'{}", name) : name;
}

}  // namespace

std::string legalAgentName(std::string_view name) {
  std::string legal = legalCharacters(name);
  if (legal.empty() || !llvm::isAlpha(legal.front())) {
    return "X" + legal;
  }
  legal.front() = llvm::toUpper(legal.front());
  return legal;
}

std::string legalActionName(std::string_view name) {
  const std::string legal = legalCharacters(name);
  const bool startsWell = !legal.empty() && legal.front() >= 'a' && legal.front() <= 'z';
  const bool isReserved =
      legal == "tau" || legal == "eps" || legal.starts_with("min") || legal.starts_with("max");
  return startsWell && !isReserved ? legal : "x" + legal;
}

std::string plainSpelling(std::string_view action) {
  const Undirected bare = undirected(action);
  return directed(legalActionName(bare.name), bare.isOutput);
}

ActionNames::ActionNames(std::span<const std::string> alphabet) {
  std::map<std::string, std::set<std::string>> claimants;
  UniqueNames taken;
  for (const std::string& action : alphabet) {
    const std::string name = undirected(action).name;
    const std::string legal = legalActionName(name);
    claimants[legal].insert(name);
    taken.reserve(legal);
  }
  std::map<std::string, std::string> legalNames;
  for (const auto& [legal, names] : claimants) {
    for (const std::string& name : names) {
      legalNames[name] = names.size() == 1 ? legal : taken.claim(legal + "_v");
    }
  }
  for (const std::string& action : alphabet) {
    const Undirected bare = undirected(action);
    std::string spelling = directed(legalNames[bare.name], bare.isOutput);
    // Only foreign labels can meet here, such as `'a?` and `a!`.
    if (actions_.try_emplace(spelling, action).first->second != action) {
      spelling = taken.claim(legalNames[bare.name]);
      actions_[spelling] = action;
    }
    spellings_[action] = spelling;
  }
}

std::optional<std::string> ActionNames::spellingOf(const std::string& action) const {
  const auto found = spellings_.find(action);
  return found == spellings_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::string> ActionNames::actionSpelt(const std::string& spelling) const {
  const auto found = actions_.find(spelling);
  return found == actions_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace lunsen::cwb
