#include "lunsen/compiler/parsing/stand_ins.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace lunsen {
namespace {

constexpr std::size_t farthestStandIn = 400;

class StandInFinder {
public:
  StandInFinder(const ParseState& state, const Wording& wording, const OpenBlocks& blocks)
      : state_(state), wording_(wording), blocks_(blocks) {
    for (const TokenType token : llvm::make_first_range(wording.tokens)) {
      if (const llvm::StringRef spelling = wording.spellingOf(token); isWord(spelling)) {
        reserved_.emplace(spelling.lower(), token);
      }
    }
  }

  /// What the lexeme may stand for, of the tokens that fit at `point`.
  std::optional<TokenType> meaningOf(const Lexeme& lexeme, ParseState::Point point) const {
    const std::string word = llvm::StringRef(lexeme.range.text()).lower();
    const auto reserved = reserved_.find(word);
    if (reserved != reserved_.end() && reserved->second == lexeme.type) {
      return std::nullopt;
    }
    if (reserved != reserved_.end() &&
        state_.automaton.after(point, reserved->second) != ParseState::Point::Stuck) {
      return reserved->second;
    }
    if (!word.starts_with("end") && !llvm::is_contained(wording_.advice->foreignClosers, word)) {
      return std::nullopt;
    }
    for (const TokenType closer : blocks_.closersAt(point)) {
      if (isWord(wording_.spellingOf(closer))) {
        return closer;
      }
    }
    return std::nullopt;
  }

  /// With every stand-in from `place` on put right. The lexeme after the first must fit too.
  bool passesErrorFrom(std::size_t place) const {
    ParseState::Point point = state_.pointBefore(place);
    const std::size_t last = std::max(state_.index(), place + 1);
    for (; place <= last && point != ParseState::Point::Stuck; ++place) {
      const Lexeme& lexeme = state_.lexemes[place];
      point = state_.automaton.after(point, meaningOf(lexeme, point).value_or(lexeme.type));
    }
    return point != ParseState::Point::Stuck;
  }

private:
  const ParseState& state_;
  const Wording& wording_;
  const OpenBlocks& blocks_;
  /// By their spelling in lower case.
  std::map<std::string, TokenType> reserved_;
};

}  // namespace

std::optional<StandIn> findStandIn(const ParseState& state, const Wording& wording,
                                   const OpenBlocks& blocks, std::size_t earliest) {
  const StandInFinder finder(state, wording, blocks);
  const std::size_t farthest = std::min(state.index() - earliest, farthestStandIn);
  for (std::size_t distance = 0; distance <= farthest; ++distance) {
    const std::size_t place = state.index() - distance;
    const std::optional<TokenType> meant =
        finder.meaningOf(state.lexemes[place], state.pointBefore(place));
    if (meant && finder.passesErrorFrom(place)) {
      return StandIn{place, *meant};
    }
  }
  return std::nullopt;
}

}  // namespace lunsen
