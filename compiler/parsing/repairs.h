#pragma once

#include "lunsen/compiler/parsing/open_blocks.h"

namespace lunsen {

/// Puts `inserted` in place of the lexemes from `first` up to `resume`.
struct Repair {
  std::size_t first;
  std::size_t resume;
  std::optional<TokenType> inserted;
  ParseState::Point point = ParseState::Point::Stuck;
  /// The lexeme up to which reading then gets.
  std::size_t reach = 0;

  bool replaces() const { return inserted && first < resume; }
  bool onlyInserts() const { return first == resume; }
};

/// Seeks the smallest change that lets a reading go on where it is stuck.
class Repairer {
public:
  Repairer(const ParseState& state, const Wording& wording, const OpenBlocks& blocks)
      : state_(state), wording_(wording), blocks_(blocks) {}

  std::optional<Repair> best() const;
  /// Whether nothing else is wrong nearby.
  bool isComplete(const Repair& repair) const;
  /// Whether all that is wrong is that a line or a block was left without its end.
  bool onlyAddsAnEnd(const Repair& repair) const;
  /// Drops the rest of the current line, if reading can go on after it.
  std::optional<Repair> deletingLineFrom(std::size_t first) const;
  /// The tokens that would do as well as the one that this inserts.
  std::vector<TokenType> equalsOf(const Repair& insertion) const;

  /// Whether the text makes sense for a while, if it is read from there.
  bool readsOn(ParseState::Point point, std::size_t index) const;
  bool isMisspelt(std::size_t index, TokenType meant) const;

private:
  std::vector<Repair> candidates() const;
  std::vector<TokenType> tokensAt(ParseState::Point point) const;
  std::size_t reachFrom(ParseState::Point point, std::size_t index) const;
  std::size_t horizonFrom(std::size_t index) const;

  const ParseState& state_;
  const Wording& wording_;
  const OpenBlocks& blocks_;
};

}  // namespace lunsen
