#pragma once

#include <map>
#include <string>

#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {

/// The ways to write one kind of phrase. In each of these patterns:
///
/// - `$kind` stands for a phrase. The kinds of commands begin with a capital.
/// - `@` stands for a fresh name, the same all through the pattern.
/// - `$kind+other` is a phrase in which that name is one more way to write an `other`.
/// - `$Kind+loop`, `+once`, `+procedure` and `+sealed` say which jumps it may hold: both those of
///   a loop, only `break`, only `return`, or none.
struct PhraseRule {
  std::string kind;
  /// These must not lead back to their own kind by simple patterns alone.
  std::vector<std::string> simple;
  /// These are used only while there is depth left.
  std::vector<std::string> nested;
};

class TextGrammar {
public:
  /// Rules for a kind that is known add to it.
  void add(const std::vector<PhraseRule>& rules);
  std::string expand(const std::string& pattern, Dice& dice);

private:
  /// Where a phrase stands.
  struct Setting {
    int commandDepth = 2;
    int expressionDepth = 2;
    std::map<std::string, std::vector<std::string>> names;
    std::vector<std::string> jumps;

    void change(const std::string& word, const std::string& name);
  };

  std::string expand(const std::string& pattern, const Setting& setting, Dice& dice);
  std::string phrase(const std::string& kind, Setting setting, Dice& dice);

  std::map<std::string, PhraseRule> rules_;
  unsigned freshNames_ = 0;
};

}  // namespace lunsen::tests
