#include "lunsen/compiler/parsing/open_blocks.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

std::size_t indentationOf(const Lexeme& lexeme) {
  return lexeme.range.file->line(lexeme.range.location().line).find_first_not_of(" \t");
}

}  // namespace

OpenBlocks::OpenBlocks(const ParseState& state, const Wording& wording)
    : state_(state), wording_(wording) {
  std::map<std::string_view, TokenType> tokens;
  for (const TokenType token : llvm::make_first_range(wording.tokens)) {
    tokens.emplace(wording.spellingOf(token), token);
  }
  std::vector<BlockWords> blocks{{"(", ")"}, {"[", "]"}, {"{", "}"}, {"[[", "]]"}};
  llvm::append_range(blocks, wording.advice->blocks);
  for (const auto& [opener, closer] : blocks) {
    if (tokens.contains(opener) && tokens.contains(closer)) {
      openers_[tokens[closer]].push_back(tokens[opener]);
    }
  }
}

std::vector<TokenType> OpenBlocks::closersAt(ParseState::Point point) const {
  std::vector<TokenType> closers;
  for (const TokenType closer : llvm::make_first_range(openers_)) {
    if (state_.automaton.after(point, closer) != ParseState::Point::Stuck) {
      closers.push_back(closer);
    }
  }
  return closers;
}

std::string OpenBlocks::hintFor(TokenType closer) const {
  const std::optional<std::size_t> opener =
      isCloser(closer) ? openerOf(closer, state_.index()) : std::nullopt;
  if (!opener) {
    return "";
  }
  const SourceRange range = state_.lexemes[blamedOpener(closer, *opener)].range;
  return fmt::format("the '{}' on line {} is still open; close it with {}", range.text(),
                     range.location().line, wording_.tokens.at(closer));
}

/// Both words of a block belong to one rule, and those of an inner block to a deeper one.
std::optional<std::size_t> OpenBlocks::openerOf(TokenType closer, std::size_t place) const {
  const ParseState::Point closed = state_.automaton.after(state_.pointBefore(place), closer);
  while (place-- > 0) {
    const ParseState::Step& step = state_.steps[place];
    if (llvm::is_contained(openers_.at(closer), step.token) &&
        state_.automaton.inSameRule(step.after, closed)) {
      return place;
    }
  }
  return std::nullopt;
}

/// An inner block that lacks its closer takes that of the block around it. Indentation shows it.
std::size_t OpenBlocks::blamedOpener(TokenType closer, std::size_t opener) const {
  const std::span<const Lexeme> lexemes = state_.lexemes;
  for (std::size_t place = opener + 1; place < state_.index(); ++place) {
    if (state_.steps[place].token != closer || onOneLine(lexemes[place - 1], lexemes[place])) {
      continue;
    }
    const std::optional<std::size_t> inner = openerOf(closer, place);
    if (inner && indentationOf(lexemes[place]) < indentationOf(lexemes[*inner])) {
      return *inner;
    }
  }
  return opener;
}

}  // namespace lunsen
