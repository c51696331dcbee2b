#include "lunsen/compiler/parsing/typography.h"

#include <array>

#include <fmt/format.h>
#include <llvm/Support/Unicode.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen {
namespace {

struct LookAlike {
  std::u32string_view characters;
  const char* hint;
};

constexpr std::array<LookAlike, 17> lookAlikes{{
    {U"−‐‑‒", "this is a typographic dash; type '-'"},
    {U"–—", "this is a typographic dash; type '-', or '--' if it stands for two"},
    {U"’‘′´“”„", "this is a typographic quote; type a straight one"},
    {U"ﬀﬁﬂﬃﬄ", "this is a ligature; type its letters one by one"},
    {U"→⟶➔", "this is a typographic arrow; type '->'"},
    {U"⇒⟹", "this is a typographic arrow; type '=>', or '->' after a guard"},
    {U"←⟵≔", "this is a typographic sign; type ':=' to assign, or '<-'"},
    {U"…‥", "this is a typographic ellipsis; type '..'"},
    {U"×∗⋆", "this is a typographic sign; type '*'"},
    {U"∣│‖∥", "this is a typographic bar; type '|' or '||'"},
    {U"⟨〈‹«⟩〉›»", "this is a typographic bracket; type '<' or '>'"},
    {U"∧", "this is a typographic sign; type 'and', or '&' in a formula"},
    {U"∨", "this is a typographic sign; type 'or', or '|' in a formula"},
    {U"¬∼˜", "this is a typographic sign; type 'not', or '~' in a formula"},
    {U"□◻", "this is a typographic box; type '[]'"},
    {U"∖", "this is a typographic sign; type '\\'"},
    {U"\u00AD", "this is a soft hyphen; delete it"},
}};

}  // namespace

std::string typographicHint(std::string_view text) {
  for (const LookAlike& lookAlike : lookAlikes) {
    if (lookAlike.characters.find(firstCharacterOf(text)) != std::u32string_view::npos) {
      return lookAlike.hint;
    }
  }
  return "";
}

std::string describeText(std::string_view text) {
  const auto first = static_cast<int>(firstCharacterOf(text));
  if (first < ' ' || first == 0x7F) {
    return fmt::format("a control character (code {})", first);
  }
  const bool shows = llvm::sys::unicode::isPrintable(first) && first != 0xAD;
  return shows ? fmt::format("'{}'", text)
               : fmt::format("an invisible character (U+{:04X})", first);
}

}  // namespace lunsen
