#include "lunsen/compiler/lunsen/syntax/soft_keywords.h"

#include <set>

#include "lunsen/compiler/parsing/lexeme.h"

namespace lunsen {
namespace {

/// Whether a command can begin with this word.
bool beginsCommand(std::string_view word) {
  static const std::set<std::string_view> continuations{
      "par",     "else", "end", "endif", "endwhen", "endwhile", "endproc",
      "endprog", "do",   "and", "or",    "endfor",  "endatomic"};
  return isWord(word) && !continuations.contains(word);
}

}  // namespace

std::vector<std::size_t> closersUsedAsNames(std::span<const std::string_view> words) {
  const auto wordAt = [&](std::size_t index) { return index < words.size() ? words[index] : ""; };
  std::vector<std::size_t> names;
  std::size_t openLoops = 0;
  std::size_t openAtomics = 0;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string_view word = words[index];
    if ((word == "for" || word == "parfor") && wordAt(index + 2) == "in" &&
        isWord(wordAt(index + 1))) {
      ++openLoops;
    } else if (word == "atomic" && wordAt(index - 1) != "procedure" &&
               beginsCommand(wordAt(index + 1))) {
      ++openAtomics;
    } else if (word == "endfor" || word == "endatomic") {
      std::size_t& open = word == "endfor" ? openLoops : openAtomics;
      if (open == 0) {
        names.push_back(index);
      } else {
        --open;
      }
    }
  }
  return names;
}

}  // namespace lunsen
