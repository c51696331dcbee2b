#include "lunsen/compiler/source/decode.h"

#include <algorithm>
#include <array>

#include <llvm/Support/ConvertUTF.h>

namespace lunsen {
namespace {

void appendCharacter(std::string& text, char32_t character) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
  char* end = bytes.data();
  if (!llvm::ConvertCodePointToUTF8(character, end)) {
    llvm::ConvertCodePointToUTF8(U'�', end);
  }
  text.append(bytes.data(), end);
}

char32_t fromWindows1252(unsigned char byte) {
  constexpr std::u32string_view beyondLatin1 = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  return byte >= 0x80 && byte < 0xA0 ? beyondLatin1[byte - 0x80] : byte;
}

std::string fromUtf8(std::string_view bytes) {
  std::string text;
  const auto* next = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  const auto* const end = next + bytes.size();
  while (next != end) {
    if (llvm::isLegalUTF8Sequence(next, end) != 0) {
      const auto* const after = next + llvm::getNumBytesForUTF8(*next);
      text.append(next, after);
      next = after;
    } else {
      appendCharacter(text, fromWindows1252(*next++));
    }
  }
  return text;
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
  const auto unitAt = [&](std::size_t offset) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[offset]);
    const auto second = static_cast<unsigned char>(bytes[offset + 1]);
    return bigEndian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t offset = 0; offset + 1 < bytes.size(); offset += 2) {
    char32_t character = unitAt(offset);
    const bool opensPair = character >> 10 == 0xD800 >> 10 && offset + 3 < bytes.size();
    if (opensPair && unitAt(offset + 2) >> 10 == 0xDC00 >> 10) {
      offset += 2;
      character = 0x10000 + ((character & 0x3FF) << 10 | (unitAt(offset) & 0x3FF));
    }
    appendCharacter(text, character);
  }
  return text;
}

/// Without a mark, UTF-16 shows in the zero byte of a first ASCII character.
std::string toUtf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != 0 && bytes[1] == 0)) {
    return fromUtf16(bytes, false);
  }
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0 && bytes[1] != 0)) {
    return fromUtf16(bytes, true);
  }
  return fromUtf8(bytes);
}

}  // namespace

std::string decodeText(std::string_view bytes) {
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  const std::string decoded = toUtf8(bytes);
  std::string_view rest = decoded;
  while (rest.starts_with(byteOrderMark)) {
    rest.remove_prefix(byteOrderMark.size());
  }
  std::string text;
  char previous = 0;
  for (const char byte : rest) {
    if (byte != '\n' || previous != '\r') {
      text += byte == '\r' ? '\n' : byte;
    }
    previous = byte;
  }
  return text;
}

std::uint32_t characterCount(std::string_view text) {
  return static_cast<std::uint32_t>(std::ranges::count_if(text, startsCharacter));
}

}  // namespace lunsen
