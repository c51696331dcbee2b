#pragma once

#include <span>

#include "lunsen/compiler/parsing/automaton.h"

namespace lunsen {

/// A text, and how the grammar has taken each lexeme so far.
struct ParseState {
  using Point = Automaton::Point;

  /// A lexeme that was passed over keeps these values.
  struct Step {
    Point before = Point::Stuck;
    /// After a repair, not the type of the lexeme.
    TokenType token = 0;
    Point after = Point::Stuck;
  };

  Automaton& automaton;
  std::span<const Lexeme> lexemes;
  /// One for each lexeme before the current one.
  std::vector<Step> steps;
  Point point = Point::Stuck;

  std::size_t index() const { return steps.size(); }
  const Lexeme& current() const { return lexemes[index()]; }
  Point pointBefore(std::size_t place) const {
    return place == index() ? point : steps[place].before;
  }

  /// Takes the current lexeme for `token`.
  void take(TokenType token) {
    steps.push_back({point, token, automaton.after(point, token)});
    point = steps.back().after;
  }
};

}  // namespace lunsen
