#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <llvm/ADT/DenseMap.h>

#include "lunsen/compiler/parsing/lexeme.h"
#include "lunsen/runtime/support/table.h"

namespace antlr4::atn {
class ATN;
}

namespace lunsen {

/// Follows a grammar token by token, along all its readings at once. Unlike a parser it can be put
/// back to any earlier point, knows exactly what may come next, and needs no stack of the machine.
class Automaton {
public:
  /// What has been read, as far as the grammar cares.
  enum class Point : std::uint32_t { Stuck = 0 };

  struct Expectation {
    TokenType token;
    /// The outermost rule with a description that this token would begin, or -1.
    int rule;
  };

  /// `described` says, by rule, whether messages have a word for it.
  Automaton(const antlr4::atn::ATN& grammar, std::vector<bool> described);

  Point start(std::size_t rule);
  Point after(Point point, TokenType token);

  /// The number of rules that are open.
  std::size_t depth(Point point) const;
  /// Whether both can lie in one rule, with the same rules open around it.
  bool inSameRule(Point one, Point other) const;
  std::vector<Expectation> expected(Point point);

private:
  enum class StackId : std::uint32_t { Empty = 0 };

  struct Frame {
    std::size_t returnState = 0;
    StackId below = StackId::Empty;
    std::size_t depth = 0;
    auto operator<=>(const Frame&) const = default;
  };

  struct Reading {
    std::size_t state;
    StackId stack;
    auto operator<=>(const Reading&) const = default;
  };

  struct Option {
    Expectation expectation;
    Reading next;
  };

  const std::vector<Option>& optionsAt(Point point);
  std::vector<Option> findOptions(Point point);

  const antlr4::atn::ATN& grammar_;
  std::vector<bool> described_;
  Interner<StackId, Frame> stacks_;
  Interner<Point, std::vector<Reading>> points_;
  std::map<Point, std::vector<Option>> options_;
  llvm::DenseMap<std::pair<std::uint32_t, TokenType>, Point> moves_;
};

}  // namespace lunsen
