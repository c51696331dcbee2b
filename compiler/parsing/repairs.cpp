#include "lunsen/compiler/parsing/repairs.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

constexpr std::size_t lookahead = 40;
constexpr std::size_t convincingProgress = 3;

}  // namespace

std::optional<Repair> Repairer::best() const {
  std::optional<Repair> best;
  for (Repair repair : candidates()) {
    repair.reach = std::min(reachFrom(repair.point, repair.resume), state_.index() + lookahead);
    if (repair.reach >= horizonFrom(repair.resume) && (!best || repair.reach > best->reach)) {
      best = repair;
    }
  }
  return best;
}

bool Repairer::isComplete(const Repair& repair) const {
  return repair.reach >= std::min(state_.index() + lookahead, state_.lexemes.size());
}

bool Repairer::onlyAddsAnEnd(const Repair& repair) const {
  const std::size_t index = state_.index();
  if (!repair.onlyInserts() || !isComplete(repair) || index == 0) {
    return false;
  }
  return *repair.inserted == wording_.separator
             ? !onOneLine(state_.lexemes[index - 1], state_.current())
             : blocks_.isCloser(*repair.inserted);
}

std::optional<Repair> Repairer::deletingLineFrom(std::size_t first) const {
  const std::span<const Lexeme> lexemes = state_.lexemes;
  std::size_t resume = std::max(state_.index(), first + 1);
  while (resume < lexemes.size() && onOneLine(lexemes[resume - 1], lexemes[resume])) {
    ++resume;
  }
  const ParseState::Point point = state_.pointBefore(first);
  if (resume >= lexemes.size() || !readsOn(point, resume)) {
    return std::nullopt;
  }
  return Repair{first, resume, std::nullopt, point};
}

std::vector<TokenType> Repairer::equalsOf(const Repair& insertion) const {
  std::vector<TokenType> tokens = tokensAt(state_.point);
  llvm::erase_if(tokens, [&](TokenType token) {
    const ParseState::Point point = state_.automaton.after(state_.point, token);
    return token != insertion.inserted && reachFrom(point, state_.index()) < insertion.reach;
  });
  return tokens;
}

bool Repairer::readsOn(ParseState::Point point, std::size_t index) const {
  return reachFrom(point, index) >= horizonFrom(index);
}

bool Repairer::isMisspelt(std::size_t index, TokenType meant) const {
  const std::string_view written = state_.lexemes[index].range.text();
  const std::string_view spelling = wording_.spellingOf(meant);
  const bool lostPart = spelling.size() == 2 ? spelling.ends_with(written)
                                             : written.size() >= 3 && spelling.starts_with(written);
  return !written.empty() && !spelling.empty() && written != spelling &&
         (lostPart || looksLike(written, spelling));
}

/// The likelier stand first, and win a tie.
std::vector<Repair> Repairer::candidates() const {
  Automaton& automaton = state_.automaton;
  const ParseState::Point here = state_.point;
  const std::size_t index = state_.index();
  std::vector<Repair> repairs;
  const auto addMisspellings = [&](std::size_t place) {
    const ParseState::Point point = state_.pointBefore(place);
    for (const TokenType token : tokensAt(point)) {
      if (isMisspelt(place, token)) {
        repairs.push_back({place, place + 1, token, automaton.after(point, token)});
      }
    }
  };
  addMisspellings(index);
  if (index > 0 && state_.steps.back().token == state_.lexemes[index - 1].type) {
    addMisspellings(index - 1);
  }
  for (const TokenType token : tokensAt(here)) {
    repairs.push_back({index, index, token, automaton.after(here, token)});
  }
  // A closing word is mostly forgotten together with the separator after it.
  for (const TokenType closer : blocks_.closersAt(here)) {
    const ParseState::Point closed = automaton.after(here, closer);
    repairs.push_back({index, index, closer, automaton.after(closed, wording_.separator)});
  }
  if (state_.current().type != endOfFile) {
    repairs.push_back({index, index + 1, std::nullopt, here});
    for (const TokenType token : tokensAt(here)) {
      repairs.push_back({index, index + 1, token, automaton.after(here, token)});
    }
  }
  return repairs;
}

/// The separator first.
std::vector<TokenType> Repairer::tokensAt(ParseState::Point point) const {
  std::vector<TokenType> tokens;
  for (const Automaton::Expectation& expectation : state_.automaton.expected(point)) {
    if (expectation.token != endOfFile) {
      tokens.push_back(expectation.token);
    }
  }
  sortUnique(tokens);
  std::ranges::stable_sort(tokens, {},
                           [&](TokenType token) { return token != wording_.separator; });
  return tokens;
}

std::size_t Repairer::reachFrom(ParseState::Point point, std::size_t index) const {
  const std::size_t limit =
      std::min(std::max(index, state_.index()) + lookahead, state_.lexemes.size());
  for (; index < limit; ++index) {
    point = state_.automaton.after(point, state_.lexemes[index].type);
    if (point == ParseState::Point::Stuck) {
      break;
    }
  }
  return index;
}

std::size_t Repairer::horizonFrom(std::size_t index) const {
  return std::min(index + convincingProgress, state_.lexemes.size());
}

}  // namespace lunsen
