#include "lunsen/tests/support/random_text.h"

#include <cctype>

namespace lunsen::tests {
namespace {

/// Moves `position` past it.
std::string takePatternWord(const std::string& pattern, std::size_t& position) {
  std::string word;
  while (std::isalpha(pattern[position]) != 0) {
    word += pattern[position++];
  }
  return word;
}

}  // namespace

void TextGrammar::Setting::change(const std::string& word, const std::string& name) {
  if (word == "loop") {
    jumps.insert(jumps.end(), {"break", "continue"});
  } else if (word == "once") {
    jumps = {"break"};
  } else if (word == "procedure") {
    jumps = {"return"};
  } else if (word == "sealed") {
    jumps.clear();
  } else {
    names[word].push_back(name);
  }
}

void TextGrammar::add(const std::vector<PhraseRule>& rules) {
  for (const PhraseRule& rule : rules) {
    PhraseRule& known = rules_[rule.kind];
    known.simple.insert(known.simple.end(), rule.simple.begin(), rule.simple.end());
    known.nested.insert(known.nested.end(), rule.nested.begin(), rule.nested.end());
  }
}

std::string TextGrammar::expand(const std::string& pattern, Dice& dice) {
  return expand(pattern, Setting(), dice);
}

std::string TextGrammar::expand(const std::string& pattern, const Setting& setting, Dice& dice) {
  const std::string name =
      pattern.find('@') == std::string::npos ? "" : "i" + std::to_string(++freshNames_);
  std::string text;
  for (std::size_t position = 0; position < pattern.size();) {
    const char next = pattern[position++];
    if (next != '$') {
      text += next == '@' ? name : std::string(1, next);
      continue;
    }
    const std::string kind = takePatternWord(pattern, position);
    Setting inner = setting;
    while (pattern[position] == '+') {
      inner.change(takePatternWord(pattern, ++position), name);
    }
    text += phrase(kind, std::move(inner), dice);
  }
  return text;
}

std::string TextGrammar::phrase(const std::string& kind, Setting setting, Dice& dice) {
  const bool mayJump = (kind == "Command" || kind == "Part") && !setting.jumps.empty();
  if (mayJump && dice.oneIn(5)) {
    const std::string jump = dice.pick(setting.jumps);
    return dice.oneIn(3) ? jump : expand("if $boolean then " + jump + " endif", setting, dice);
  }
  if (setting.names.contains(kind) && dice.oneIn(2)) {
    return dice.pick(setting.names.at(kind));
  }
  const PhraseRule& rule = rules_.at(kind);
  const bool isCommand = std::isupper(kind.front()) != 0;
  int& depth = isCommand ? setting.commandDepth : setting.expressionDepth;
  // Each read is a step, so long expressions cost many states.
  if (depth == 0 || rule.nested.empty() || dice.oneIn(isCommand ? 4 : 2)) {
    return expand(dice.pick(rule.simple), setting, dice);
  }
  --depth;
  return expand(dice.pick(rule.nested), setting, dice);
}

}  // namespace lunsen::tests
