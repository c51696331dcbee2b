#pragma once

#include <functional>
#include <map>

#include "lunsen/compiler/parsing/habits.h"

namespace lunsen {

/// The words that open and close a block.
struct BlockWords {
  std::string_view opener;
  std::string_view closer;
};

/// What a language knows of the ways in which people get it wrong.
struct Advice {
  std::vector<Habit> habits;
  /// Apart from brackets, which all languages have.
  std::vector<BlockWords> blocks;
  /// What closes a block in other languages, in lower case.
  std::vector<std::string_view> foreignClosers;
  /// For a missing separator.
  std::string_view separatorHint;
};

/// How messages speak of a grammar.
struct Wording {
  /// By rule: "an expression", or nothing.
  std::vector<std::string> rules;
  /// By token: "'while'" in quotes for a fixed spelling, or else "a name".
  std::map<TokenType, std::string> tokens;
  /// What ends a command; reading picks up there after an error.
  TokenType separator = 0;
  /// A message of its own for a token that does not fit, or nothing.
  std::function<std::string(std::span<const Lexeme> lexemes, std::size_t index)> refusal;
  const Advice* advice = nullptr;

  /// Empty if it has no fixed one.
  std::string_view spellingOf(TokenType token) const {
    const std::string_view quoted = tokens.at(token);
    return quoted.front() == '\'' ? quoted.substr(1, quoted.size() - 2) : "";
  }
};

}  // namespace lunsen
