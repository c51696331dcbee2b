#pragma once

#include "lunsen/compiler/source/source_file.h"

namespace lunsen {

using TokenType = int;
constexpr TokenType endOfFile = -1;

struct Lexeme {
  TokenType type;
  SourceRange range;
};

/// Whether it is a name or a reserved word.
bool isWord(std::string_view text);

bool onOneLine(const Lexeme& first, const Lexeme& last);

}  // namespace lunsen
