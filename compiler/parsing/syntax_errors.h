#pragma once

#include <functional>
#include <span>

#include "lunsen/compiler/parsing/automaton.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

struct Lexeme {
  TokenType type;
  SourceRange range;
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
};

/// Reports each place where `lexemes`, which end with the end of the file, leave the grammar or
/// nest too deeply. After an error it makes the smallest repair that lets it read on.
void reportSyntaxErrors(Automaton& automaton, std::size_t startRule,
                        std::span<const Lexeme> lexemes, const Wording& wording,
                        Diagnostics& diagnostics);

}  // namespace lunsen
