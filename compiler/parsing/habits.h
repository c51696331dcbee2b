#pragma once

#include <optional>
#include <span>

#include "lunsen/compiler/parsing/lexeme.h"

namespace lunsen {

/// A way of writing that belongs to some other language.
///
/// The pattern is a row of items with blanks between, and the foreign part stands in backquotes.
/// The error must be in that part or in what follows it. The part lies on one line, with the next
/// item unless that is ANY. An item is a token, in either case, or:
///
///     a|b      either token              NAME, NUMBER, ANY   a token of that kind
///     ...      more of the same line     ANY--               one with `--` right after it
struct Habit {
  std::string_view pattern;
  std::string_view hint;
  /// Where "did not expect ..." would not say it.
  std::string_view problem;
};

/// The lexemes from `first` to `last` are the foreign part.
struct HabitUse {
  const Habit* habit;
  std::size_t first;
  std::size_t last;
};

/// The first of the habits that explains an error at `lexemes[error]`.
std::optional<HabitUse> findHabit(std::span<const Habit> habits, std::span<const Lexeme> lexemes,
                                  std::size_t error);

/// Whether the word, in either case, is among choices such as "a|b".
bool isOneOf(std::string_view word, std::string_view choices);

/// Whether `--` follows as C's decrement would, and not as a comment does.
bool looksDecremented(SourceRange operand);

}  // namespace lunsen
