#include "lunsen/runtime/lts/printable.h"

#include <array>

#include <fmt/format.h>
#include <llvm/Support/ConvertUTF.h>

namespace lunsen {
namespace {

llvm::UTF32 takeCharacter(std::string_view& bytes) {
  const auto* const first = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  const llvm::UTF8* next = first;
  llvm::UTF32 character = 0;
  const bool isUtf8 = llvm::convertUTF8Sequence(&next, first + bytes.size(), &character,
                                                llvm::strictConversion) == llvm::conversionOK;
  bytes.remove_prefix(isUtf8 ? next - first : 1);
  return isUtf8 ? character : *first;
}

std::string showCharacter(llvm::UTF32 character) {
  if (character < 0x20 || (character >= 0x7F && character < 0xA0)) {
    return fmt::format("\\x{:02X}", character);
  }
  if (character == 0xFFFE || character == 0xFFFF) {
    return fmt::format("\\u{:04X}", character);
  }
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> encoded{};
  char* end = encoded.data();
  llvm::ConvertCodePointToUTF8(character, end);
  return {encoded.data(), end};
}

}  // namespace

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    text += showCharacter(takeCharacter(bytes));
  }
  return text;
}

}  // namespace lunsen
