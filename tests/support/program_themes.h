#pragma once

#include "lunsen/tests/support/random_text.h"

namespace lunsen::tests {

/// Some declarations, and the phrases that use them.
struct ProgramTheme {
  /// A pattern.
  std::string declarations;
  std::vector<PhraseRule> rules;
};

/// One for each kind of data. Any two fit in one program.
std::vector<ProgramTheme> programThemes();

}  // namespace lunsen::tests
