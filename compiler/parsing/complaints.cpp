#include "lunsen/compiler/parsing/complaints.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/parsing/typography.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

constexpr std::size_t mostListedExpectations = 5;

}  // namespace

std::optional<Complaint> Complainer::ofTypography() const {
  const Lexeme& found = state_.current();
  std::string hint = typographicHint(found.range.text());
  if (hint.empty()) {
    return std::nullopt;
  }
  return Complaint{found.range, fmt::format("did not expect {} here", describe(found)),
                   std::move(hint)};
}

Complaint Complainer::ofHabit(const HabitUse& use, const std::optional<Repair>& repair) const {
  const Lexeme& first = state_.lexemes[use.first];
  const Lexeme foreign{first.type, first.range.through(state_.lexemes[use.last].range)};
  Complaint complaint{foreign.range, std::string(use.habit->problem), std::string(use.habit->hint)};
  if (!complaint.message.empty()) {
    return complaint;
  }
  if (repair && agrees(use, *repair)) {
    complaint.message = ofReplacement(use.first, *repair->inserted).message;
  } else if (use.first == state_.index() && use.last == use.first) {
    complaint.message = ofExpectations().message;
  } else {
    complaint.message = fmt::format("did not expect {} here", describe(foreign));
  }
  return complaint;
}

bool Complainer::agrees(const HabitUse& use, const Repair& repair) const {
  return repair.replaces() && repair.first == use.first && repair.first == use.last &&
         repair.inserted != wording_.separator && isTelling(repair) &&
         llvm::StringRef(use.habit->hint).contains(wording_.spellingOf(*repair.inserted));
}

Complaint Complainer::ofStandIn(TokenType meant) const {
  return ofReplacement(state_.index(), meant);
}

Complaint Complainer::ofGrammar(const std::optional<Repair>& repair) const {
  if (repair && repair->inserted && isTelling(*repair)) {
    return repair->replaces() ? ofReplacement(repair->first, *repair->inserted)
                              : ofInsertion(*repair);
  }
  if (repair && !repair->inserted && repairer_.isComplete(*repair)) {
    Complaint surplus = ofExpectations();
    surplus.hint = blocks_.isCloser(state_.current().type) ? "it has nothing to close" : "";
    return surplus;
  }
  return ofOpenBlock().value_or(ofExpectations());
}

/// Whether the repair is likely to be what the writer meant, and not just something that fits.
bool Complainer::isTelling(const Repair& repair) const {
  if (repair.replaces() && repairer_.isMisspelt(repair.first, *repair.inserted)) {
    return true;
  }
  const auto isNamed = [&](Automaton::Expectation expectation) {
    return expectation.token == *repair.inserted && expectation.rule < 0;
  };
  return llvm::any_of(state_.automaton.expected(state_.point), isNamed) &&
         (repair.onlyInserts() || blocks_.isCloser(*repair.inserted) ||
          expectations().size() > mostListedExpectations);
}

Complaint Complainer::ofReplacement(std::size_t place, TokenType meant) const {
  const Lexeme& found = state_.lexemes[place];
  const std::string& wanted = wording_.tokens.at(meant);
  Complaint complaint{found.range, fmt::format("expected {}, found {}", wanted, describe(found))};
  if (llvm::StringRef(found.range.text()).equals_insensitive(wording_.spellingOf(meant))) {
    complaint.hint = "case matters; write " + wanted;
  } else if (place == state_.index()) {
    complaint.hint = blocks_.hintFor(meant);
  }
  return complaint;
}

Complaint Complainer::ofInsertion(const Repair& repair) const {
  const std::string found = describe(state_.current());
  if (*repair.inserted == wording_.separator && state_.index() > 0) {
    return {endOfPrevious(),
            fmt::format("expected {} before {}", wording_.tokens.at(wording_.separator), found),
            std::string(wording_.advice->separatorHint)};
  }
  std::vector<std::string> wanted;
  std::string hint;
  for (const TokenType token : repairer_.equalsOf(repair)) {
    wanted.push_back(wording_.tokens.at(token));
    hint = hint.empty() ? blocks_.hintFor(token) : hint;
  }
  if (wanted.size() > mostListedExpectations) {
    return ofExpectations();
  }
  return {placeOfCurrent(), fmt::format("expected {} before {}", listed(wanted, "or"), found),
          hint};
}

/// For the end of the text or of some block, while another block is open.
std::optional<Complaint> Complainer::ofOpenBlock() const {
  const Lexeme& found = state_.current();
  if (found.type != endOfFile && !blocks_.isCloser(found.type)) {
    return std::nullopt;
  }
  for (const TokenType closer : blocks_.closersAt(state_.point)) {
    if (std::string hint = blocks_.hintFor(closer); !hint.empty()) {
      return Complaint{
          placeOfCurrent(),
          fmt::format("expected {} before {}", wording_.tokens.at(closer), describe(found)),
          std::move(hint)};
    }
  }
  return std::nullopt;
}

Complaint Complainer::ofExpectations() const {
  const std::vector<std::string> wanted = expectations();
  const std::string found = describe(state_.current());
  return {placeOfCurrent(), wanted.size() <= mostListedExpectations
                                ? fmt::format("expected {}, found {}", listed(wanted, "or"), found)
                                : fmt::format("did not expect {} here", found)};
}

std::vector<std::string> Complainer::expectations() const {
  std::vector<std::string> words;
  for (const auto [token, rule] : state_.automaton.expected(state_.point)) {
    words.push_back(rule >= 0 ? wording_.rules[rule] : wording_.tokens.at(token));
  }
  sortUnique(words);
  return words;
}

std::string Complainer::describe(const Lexeme& lexeme) const {
  constexpr std::size_t longestQuote = 60;
  if (lexeme.type == endOfFile || lexeme.range.text().size() > longestQuote) {
    return wording_.tokens.at(lexeme.type);
  }
  return describeText(lexeme.range.text());
}

SourceRange Complainer::endOfPrevious() const {
  const SourceRange previous = state_.lexemes[state_.index() - 1].range;
  return {previous.file, previous.end, previous.end};
}

SourceRange Complainer::placeOfCurrent() const {
  const bool atEnd = state_.current().type == endOfFile && state_.index() > 0;
  return atEnd ? endOfPrevious() : state_.current().range;
}

}  // namespace lunsen
