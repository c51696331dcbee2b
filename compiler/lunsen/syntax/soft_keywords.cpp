#include "lunsen/compiler/lunsen/syntax/soft_keywords.h"

#include <map>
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

/// Whether two tokens carry on from a name, as in `either mod 2` or `for either in 0..1`.
bool followName(std::string_view first, std::string_view second) {
  static const std::set<std::string_view> infixes{"mod", "in", "after", "within", "follows"};
  static const std::set<std::string_view> afterCommandName{":=", ":", "!", "?", "[", ";", "|"};
  return infixes.contains(first) && !afterCommandName.contains(second);
}

/// The word that will close the block which opens at `index`, or nothing if none opens there.
std::string_view closerOfBlockAt(std::span<const std::string_view> words, std::size_t index) {
  const auto wordAt = [&](std::size_t place) { return place < words.size() ? words[place] : ""; };
  const std::string_view word = words[index];
  const std::string_view next = wordAt(index + 1);
  const bool bindsName = isWord(next) && wordAt(index + 2) == "in";
  const bool holdsCommand = wordAt(index - 1) != "procedure" && beginsCommand(next);
  if ((word == "for" || word == "parfor") && bindsName) {
    return "endfor";
  }
  if (word == "choose" && bindsName) {
    return "endchoose";
  }
  if (word == "atomic" && holdsCommand) {
    return "endatomic";
  }
  if (word == "record" && isWord(next) && (wordAt(index + 2) == ":" || wordAt(index + 2) == ",")) {
    return "endrecord";
  }
  if ((word == "loop" || word == "repeat") && holdsCommand &&
      !followName(next, wordAt(index + 2))) {
    return word == "loop" ? "endloop" : "until";
  }
  if (word == "either" && holdsCommand && !followName(next, wordAt(index + 2))) {
    return "endeither";
  }
  return "";
}

}  // namespace

void freeUnneededClosers(const AntlrText& text, std::span<antlr4::Token* const> tokens,
                         std::size_t name) {
  std::vector<std::string_view> words;
  words.reserve(tokens.size());
  for (const antlr4::Token* token : tokens) {
    words.push_back(text.rangeOf(token).text());
  }
  std::map<std::string_view, std::size_t> openBlocks{
      {"endfor", 0},  {"endatomic", 0}, {"endeither", 0}, {"endchoose", 0},
      {"endloop", 0}, {"until", 0},     {"endrecord", 0}};
  for (std::size_t index = 0; index < words.size(); ++index) {
    const auto closed = openBlocks.find(words[index]);
    if (closed == openBlocks.end()) {
      if (const std::string_view closer = closerOfBlockAt(words, index); !closer.empty()) {
        ++openBlocks[closer];
      }
    } else if (closed->second == 0) {
      dynamic_cast<antlr4::WritableToken&>(*tokens[index]).setType(name);
    } else {
      --closed->second;
    }
  }
}

}  // namespace lunsen
