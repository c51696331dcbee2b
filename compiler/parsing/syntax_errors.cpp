#include "lunsen/compiler/parsing/syntax_errors.h"

#include <optional>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/parsing/typography.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

using Point = Automaton::Point;

/// Everything that walks a syntax tree recursively relies on this.
constexpr std::size_t mostOpenRules = 2000;
constexpr std::size_t lookahead = 40;
constexpr std::size_t convincingProgress = 3;
constexpr std::size_t mostListedExpectations = 5;

class Checker {
public:
  Checker(Automaton& automaton, std::span<const Lexeme> lexemes, const Wording& wording,
          Diagnostics& diagnostics)
      : automaton_(automaton), lexemes_(lexemes), wording_(wording), diagnostics_(diagnostics) {}

  void run(std::size_t startRule) {
    point_ = previous_ = afterSeparator_ = automaton_.start(startRule);
    while (index_ < lexemes_.size()) {
      const Point next = automaton_.after(point_, lexemes_[index_].type);
      if (next == Point::Stuck) {
        recover();
      } else if (automaton_.depth(next) > mostOpenRules) {
        diagnostics_.error(lexemes_[index_].range, "this is nested too deeply");
        return;
      } else {
        moveTo(next, index_ + 1);
      }
    }
  }

private:
  /// Puts `inserted` in place of the lexemes from `first` up to `resume`.
  struct Repair {
    std::size_t first;
    std::size_t resume;
    std::optional<TokenType> inserted;
    Point point = Point::Stuck;
    std::size_t reach = 0;
  };

  void moveTo(Point point, std::size_t index) {
    previous_ = index == index_ + 1 ? point_ : Point::Stuck;
    point_ = point;
    index_ = index;
    if (index > 0 && lexemes_[index - 1].type == wording_.separator) {
      afterSeparator_ = point;
    }
  }

  void recover() {
    const std::optional<Repair> repair = bestRepair();
    const std::string refusal = wording_.refusal ? wording_.refusal(lexemes_, index_) : "";
    const Lexeme& found = lexemes_[index_];
    if (!refusal.empty()) {
      diagnostics_.error(found.range, refusal);
    } else if (std::string hint = typographicHint(found.range.text()); !hint.empty()) {
      diagnostics_.error(found.range, fmt::format("did not expect {} here", describe(found)),
                         std::move(hint));
    } else if (repair && repair->inserted && isTelling(*repair)) {
      reportRepair(*repair);
    } else {
      reportExpectations();
    }
    if (repair && refusal.empty()) {
      moveTo(repair->point, repair->resume);
      previous_ = Point::Stuck;
    } else {
      skipCommands();
    }
  }

  /// Goes on from the first later separator after which the text makes sense again.
  void skipCommands() {
    for (std::size_t index = index_ + 1; index < lexemes_.size(); ++index) {
      const bool followsSeparator = lexemes_[index - 1].type == wording_.separator;
      if (followsSeparator && reachFrom(afterSeparator_, index) >= horizonFrom(index)) {
        moveTo(afterSeparator_, index);
        return;
      }
    }
    index_ = lexemes_.size();
  }

  std::size_t horizonFrom(std::size_t index) const {
    return std::min(index + convincingProgress, lexemes_.size());
  }

  std::size_t reachFrom(Point point, std::size_t index) {
    const std::size_t limit = std::min(std::max(index, index_) + lookahead, lexemes_.size());
    for (; index < limit; ++index) {
      point = automaton_.after(point, lexemes_[index].type);
      if (point == Point::Stuck) {
        break;
      }
    }
    return index;
  }

  /// The likelier stand first, and win a tie.
  std::vector<Repair> candidateRepairs() {
    std::vector<Repair> repairs;
    const auto addMisspellings = [&](Point point, std::size_t index) {
      for (const TokenType token : tokensAt(point)) {
        if (isMisspelt(index, token)) {
          repairs.push_back({index, index + 1, token, automaton_.after(point, token)});
        }
      }
    };
    addMisspellings(point_, index_);
    if (index_ > 0) {
      addMisspellings(previous_, index_ - 1);
    }
    for (const TokenType token : tokensAt(point_)) {
      repairs.push_back({index_, index_, token, automaton_.after(point_, token)});
    }
    if (lexemes_[index_].type != endOfFile) {
      repairs.push_back({index_, index_ + 1, std::nullopt, point_});
      for (const TokenType token : tokensAt(point_)) {
        repairs.push_back({index_, index_ + 1, token, automaton_.after(point_, token)});
      }
    }
    return repairs;
  }

  std::optional<Repair> bestRepair() {
    std::optional<Repair> best;
    for (Repair repair : candidateRepairs()) {
      repair.reach = std::min(reachFrom(repair.point, repair.resume), index_ + lookahead);
      if (repair.reach >= horizonFrom(repair.resume) && (!best || repair.reach > best->reach)) {
        best = repair;
      }
    }
    return best;
  }

  /// The separator first.
  std::vector<TokenType> tokensAt(Point point) {
    std::vector<TokenType> tokens;
    for (const Automaton::Expectation& expectation : automaton_.expected(point)) {
      if (expectation.token != endOfFile) {
        tokens.push_back(expectation.token);
      }
    }
    sortUnique(tokens);
    std::ranges::stable_sort(tokens, {},
                             [&](TokenType token) { return token != wording_.separator; });
    return tokens;
  }

  std::string_view spellingOf(TokenType token) const {
    const std::string_view quoted = wording_.tokens.at(token);
    return quoted.front() == '\'' ? quoted.substr(1, quoted.size() - 2) : "";
  }

  bool isMisspelt(std::size_t index, TokenType meant) const {
    const std::string_view written = lexemes_[index].range.text();
    const std::string_view spelling = spellingOf(meant);
    const bool lostPart = spelling.size() == 2
                              ? spelling.ends_with(written)
                              : written.size() >= 3 && spelling.starts_with(written);
    return !written.empty() && !spelling.empty() && written != spelling &&
           (lostPart || looksLike(written, spelling));
  }

  /// Whether the repair is likely to be what the writer meant, and not just something that fits.
  bool isTelling(const Repair& repair) {
    if (repair.first < repair.resume && isMisspelt(repair.first, *repair.inserted)) {
      return true;
    }
    return llvm::any_of(automaton_.expected(point_),
                        [&](Automaton::Expectation expectation) {
                          return expectation.token == *repair.inserted && expectation.rule < 0;
                        }) &&
           (repair.first == repair.resume ||
            describeExpectations().size() > mostListedExpectations);
  }

  void reportRepair(const Repair& repair) {
    const std::string& wanted = wording_.tokens.at(*repair.inserted);
    const Lexeme& found = lexemes_[repair.first];
    if (repair.first < repair.resume) {
      diagnostics_.error(found.range,
                         fmt::format("expected {}, found {}", wanted, describe(found)));
      return;
    }
    if (*repair.inserted == wording_.separator && index_ > 0) {
      diagnostics_.error(endOfPrevious(),
                         fmt::format("expected {} before {}", wanted, describe(found)));
      return;
    }
    std::vector<std::string> asGood;
    for (const TokenType token : tokensAt(point_)) {
      if (reachFrom(automaton_.after(point_, token), index_) >= repair.reach) {
        asGood.push_back(wording_.tokens.at(token));
      }
    }
    if (asGood.size() > mostListedExpectations) {
      reportExpectations();
      return;
    }
    diagnostics_.error(placeOfCurrent(),
                       fmt::format("expected {} before {}", listed(asGood, "or"), describe(found)));
  }

  void reportExpectations() {
    const std::vector<std::string> wanted = describeExpectations();
    const Lexeme& found = lexemes_[index_];
    const std::string message =
        wanted.size() <= mostListedExpectations
            ? fmt::format("expected {}, found {}", listed(wanted, "or"), describe(found))
            : fmt::format("did not expect {} here", describe(found));
    diagnostics_.error(placeOfCurrent(), message);
  }

  std::vector<std::string> describeExpectations() {
    std::vector<std::string> words;
    for (const auto [token, rule] : automaton_.expected(point_)) {
      words.push_back(rule >= 0 ? wording_.rules[rule] : wording_.tokens.at(token));
    }
    sortUnique(words);
    return words;
  }

  std::string describe(const Lexeme& lexeme) const {
    constexpr std::size_t longestQuote = 60;
    if (lexeme.type == endOfFile || lexeme.range.text().size() > longestQuote) {
      return wording_.tokens.at(lexeme.type);
    }
    return describeText(lexeme.range.text());
  }

  SourceRange endOfPrevious() const {
    const SourceRange previous = lexemes_[index_ - 1].range;
    return {previous.file, previous.end, previous.end};
  }

  SourceRange placeOfCurrent() const {
    const bool atEnd = lexemes_[index_].type == endOfFile && index_ > 0;
    return atEnd ? endOfPrevious() : lexemes_[index_].range;
  }

  Automaton& automaton_;
  std::span<const Lexeme> lexemes_;
  const Wording& wording_;
  Diagnostics& diagnostics_;
  std::size_t index_ = 0;
  Point point_ = Point::Stuck;
  Point previous_ = Point::Stuck;
  Point afterSeparator_ = Point::Stuck;
};

}  // namespace

void reportSyntaxErrors(Automaton& automaton, std::size_t startRule,
                        std::span<const Lexeme> lexemes, const Wording& wording,
                        Diagnostics& diagnostics) {
  Checker(automaton, lexemes, wording, diagnostics).run(startRule);
}

}  // namespace lunsen
