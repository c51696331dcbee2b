#include "lunsen/compiler/parsing/syntax_errors.h"

#include "lunsen/compiler/parsing/complaints.h"
#include "lunsen/compiler/parsing/stand_ins.h"

namespace lunsen {
namespace {

using Point = Automaton::Point;

/// Everything that walks a syntax tree recursively relies on this.
constexpr std::size_t mostOpenRules = 2000;
/// Also counts those that are not reported.
constexpr std::size_t mostRecoveries = 100;

class Checker {
public:
  Checker(Automaton& automaton, std::span<const Lexeme> lexemes, const Wording& wording,
          Diagnostics& diagnostics)
      : state_{automaton, lexemes}, wording_(wording), diagnostics_(diagnostics) {}

  void run(std::size_t startRule) {
    state_.point = afterSeparator_ = state_.automaton.start(startRule);
    std::size_t recoveries = 0;
    while (state_.index() < state_.lexemes.size() && recoveries < mostRecoveries) {
      const Lexeme& lexeme = state_.current();
      const Point next = state_.automaton.after(state_.point, lexeme.type);
      if (next == Point::Stuck) {
        recover();
        ++recoveries;
      } else if (state_.automaton.depth(next) > mostOpenRules) {
        diagnostics_.error(lexeme.range, "this is nested too deeply");
        return;
      } else {
        state_.take(lexeme.type);
        afterSeparator_ = lexeme.type == wording_.separator ? next : afterSeparator_;
      }
    }
  }

private:
  void recover() {
    const OpenBlocks blocks(state_, wording_);
    const Repairer repairer(state_, wording_, blocks);
    const Complainer complainer(state_, wording_, blocks);
    std::optional<Repair> repair = repairer.best();

    if (const std::string refusal = refusalOfCurrent(); !refusal.empty()) {
      report({state_.current().range, refusal});
      repair.reset();
    } else if (const std::optional<Complaint> complaint = complainer.ofTypography()) {
      report(*complaint);
    } else if (const auto standIn = findStandIn(state_, wording_, blocks, resumedAt_)) {
      goBackTo(standIn->place);
      reportForeign(complainer.ofStandIn(standIn->meant));
      repair = Repair{standIn->place, standIn->place + 1, standIn->meant};
    } else if (const auto use = habitHere(repair && repairer.onlyAddsAnEnd(*repair))) {
      reportForeign(complainer.ofHabit(*use, repair));
      if (!repair || !(repairer.isComplete(*repair) || complainer.agrees(*use, *repair))) {
        isLost_ = true;
        const std::optional<Repair> deletion = repairer.deletingLineFrom(use->first);
        repair = deletion ? deletion : repair;
      }
    } else if (!isLost_) {
      report(complainer.ofGrammar(repair));
    }

    if (repair) {
      apply(*repair);
    } else {
      skipCommands(repairer);
    }
    resumedAt_ = state_.index();
  }

  std::string refusalOfCurrent() const {
    return wording_.refusal ? wording_.refusal(state_.lexemes, state_.index()) : "";
  }

  /// The current lexeme is not to blame if it `isInPlace`, whatever it looks like.
  std::optional<HabitUse> habitHere(bool isInPlace) const {
    const auto use = findHabit(wording_.advice->habits, state_.lexemes, state_.index());
    return use && isInPlace && use->first == state_.index() ? std::nullopt : use;
  }

  void report(const Complaint& complaint) {
    if (complaint.range.location().line != foreignLine_) {
      diagnostics_.error(complaint.range, complaint.message, complaint.hint);
    }
  }

  /// The rest of the line is likely to be in that other language too, or to be its comment.
  void reportForeign(const Complaint& complaint) {
    report(complaint);
    foreignLine_ = complaint.range.location().line;
  }

  void goBackTo(std::size_t index) {
    state_.point = state_.pointBefore(index);
    state_.steps.resize(index);
  }

  void apply(const Repair& repair) {
    if (repair.replaces()) {
      goBackTo(repair.first);
      state_.take(*repair.inserted);
    } else {
      resumeAt(repair.resume, repair.point);
    }
  }

  void resumeAt(std::size_t index, Point point) {
    state_.steps.resize(index);
    state_.point = point;
  }

  /// Goes on from the first later separator after which the text makes sense again.
  void skipCommands(const Repairer& repairer) {
    std::size_t index = state_.index() + 1;
    const auto fits = [&] {
      return state_.lexemes[index - 1].type == wording_.separator &&
             repairer.readsOn(afterSeparator_, index);
    };
    while (index < state_.lexemes.size() && !fits()) {
      ++index;
    }
    resumeAt(index, afterSeparator_);
  }

  ParseState state_;
  const Wording& wording_;
  Diagnostics& diagnostics_;
  Point afterSeparator_ = Point::Stuck;
  /// Where reading went on after the last error.
  std::size_t resumedAt_ = 0;
  std::uint32_t foreignLine_ = 0;
  /// After foreign text that no small repair mends, the blocks that are open are only a guess. From
  /// then on only other such text is reported.
  bool isLost_ = false;
};

}  // namespace

void reportSyntaxErrors(Automaton& automaton, std::size_t startRule,
                        std::span<const Lexeme> lexemes, const Wording& wording,
                        Diagnostics& diagnostics) {
  Checker(automaton, lexemes, wording, diagnostics).run(startRule);
}

}  // namespace lunsen
