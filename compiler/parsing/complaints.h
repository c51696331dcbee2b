#pragma once

#include "lunsen/compiler/parsing/repairs.h"

namespace lunsen {

/// A syntax error, in words.
struct Complaint {
  SourceRange range;
  std::string message;
  std::string hint;
};

/// Says what is wrong where a reading is stuck.
class Complainer {
public:
  Complainer(const ParseState& state, const Wording& wording, const OpenBlocks& blocks)
      : state_(state), wording_(wording), blocks_(blocks), repairer_(state, wording, blocks) {}

  /// For a character that a word processor has put in.
  std::optional<Complaint> ofTypography() const;
  Complaint ofHabit(const HabitUse& use, const std::optional<Repair>& repair) const;
  /// Whether the repair does what the habit's hint says.
  bool agrees(const HabitUse& use, const Repair& repair) const;
  /// The current lexeme should be `meant`.
  Complaint ofStandIn(TokenType meant) const;
  /// When only the grammar can tell.
  Complaint ofGrammar(const std::optional<Repair>& repair) const;

private:
  bool isTelling(const Repair& repair) const;
  Complaint ofReplacement(std::size_t place, TokenType meant) const;
  Complaint ofInsertion(const Repair& repair) const;
  std::optional<Complaint> ofOpenBlock() const;
  Complaint ofExpectations() const;

  std::vector<std::string> expectations() const;
  std::string describe(const Lexeme& lexeme) const;
  SourceRange endOfPrevious() const;
  SourceRange placeOfCurrent() const;

  const ParseState& state_;
  const Wording& wording_;
  const OpenBlocks& blocks_;
  Repairer repairer_;
};

}  // namespace lunsen
