#include "lunsen/compiler/parsing/lexeme.h"

#include <cctype>

namespace lunsen {

bool isWord(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.empty() ? ' ' : text.front());
  return std::isalpha(first) != 0 || first == '_' || (first >= 0x80 && !text.starts_with('\xE2'));
}

bool onOneLine(const Lexeme& first, const Lexeme& last) {
  return first.range.through(last.range).text().find('\n') == std::string_view::npos;
}

}  // namespace lunsen
