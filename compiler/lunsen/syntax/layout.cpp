#include "lunsen/compiler/lunsen/syntax/layout.h"

#include <optional>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen {
namespace {

/// How far apart two commands look, nearest first.
enum class Gap { Blank, WideBlank, LineBreak, OwnLine, EmptyLine };

llvm::StringRef textBetween(SourceRange left, SourceRange right) {
  return SourceRange{left.file, left.end, right.begin}.text();
}

bool breaksLine(SourceRange left, SourceRange right) {
  return textBetween(left, right).contains('\n');
}

bool hasEmptyLine(llvm::StringRef text) {
  for (text = text.split('\n').second; text.contains('\n'); text = text.split('\n').second) {
    if (text.split('\n').first.trim().empty()) {
      return true;
    }
  }
  return false;
}

Gap gapAtSemicolon(SourceRange left, SourceRange right) {
  const llvm::StringRef text = textBetween(left, right);
  if (text.contains('\n')) {
    return hasEmptyLine(text) ? Gap::EmptyLine : Gap::LineBreak;
  }
  return text.size() > 2 ? Gap::WideBlank : Gap::Blank;
}

Gap gapAtPar(SourceRange left, SourceRange par, SourceRange right) {
  if (hasEmptyLine(textBetween(left, right))) {
    return Gap::EmptyLine;
  }
  if (breaksLine(left, right)) {
    return breaksLine(left, par) && breaksLine(par, right) ? Gap::OwnLine : Gap::LineBreak;
  }
  const bool isWide = textBetween(left, par).size() > 1 && textBetween(par, right).size() > 1;
  return isWide ? Gap::WideBlank : Gap::Blank;
}

/// As it shows, from 0.
std::size_t columnOf(SourceRange range) {
  constexpr std::size_t tabWidth = 8;
  const std::string_view before = SourceRange{range.file, 0, range.begin}.text();
  std::size_t column = 0;
  for (const char byte : before.substr(before.rfind('\n') + 1)) {
    if (byte == '\t') {
      column += tabWidth - column % tabWidth;
    } else if (startsCharacter(byte)) {
      ++column;
    }
  }
  return column;
}

/// One group of a sequence, between its neighbours.
class GroupLayout {
public:
  GroupLayout(std::span<const ParGroup> sequence, std::size_t index)
      : earlier_(sequence.first(index)),
        later_(sequence.subspan(index + 1)),
        branches_(sequence[index].branches),
        pars_(sequence[index].pars) {
    for (std::size_t joint = 0; joint < pars_.size(); ++joint) {
      widestGap_ =
          std::max(widestGap_, gapAtPar(branches_[joint], pars_[joint], branches_[joint + 1]));
    }
  }

  /// Whether the command before the group looks like a part of its first branch.
  bool takesInPrevious() const {
    if (earlier_.empty()) {
      return false;
    }
    const Gap gap = gapAtSemicolon(earlier_.back().branches.back(), branches_.front());
    if (gap < Gap::LineBreak) {
      return widestGap_ > gap;
    }
    const std::size_t column = columnOf(branches_.front());
    const bool standsApart = widestGap_ > gap && !areAllBlocks();
    return columnOfPreviousLine() >= column && (standsApart || margin() < column);
  }

  /// Whether the command after the group looks like a part of its last branch.
  bool takesInNext() const {
    if (later_.empty()) {
      return false;
    }
    const SourceRange next = later_.front().branches.front();
    const Gap gap = gapAtSemicolon(branches_.back(), next);
    if (gap < Gap::LineBreak) {
      return widestGap_ > gap;
    }
    const std::size_t column = columnOf(next);
    if (column < columnOf(branches_.back())) {
      const bool hangsFromPar = leadsLine(pars_.size() - 1) && column > columnOf(pars_.back());
      return hangsFromPar && column > margin();
    }
    const bool standsApart = widestGap_ > gap && !areAllBlocks();
    return standsApart || column > margin();
  }

private:
  /// Then the writer has shown where each thread starts and ends.
  bool areAllBlocks() const {
    return llvm::all_of(branches_, [](SourceRange branch) {
      llvm::StringRef text = branch.text();
      return text.consume_front("begin") && startsWithBlank(text);
    });
  }

  bool leadsLine(std::size_t joint) const { return breaksLine(branches_[joint], pars_[joint]); }

  /// The column of the first branch, or of a `par` that starts a line further left.
  std::size_t margin() const {
    std::size_t column = columnOf(branches_.front());
    for (std::size_t joint = 0; joint < pars_.size(); ++joint) {
      column = leadsLine(joint) ? std::min(column, columnOf(pars_[joint])) : column;
    }
    return column;
  }

  std::size_t columnOfPreviousLine() const {
    std::size_t first = earlier_.size() - 1;
    while (first > 0 &&
           !breaksLine(earlier_[first - 1].branches.back(), earlier_[first].branches.front())) {
      --first;
    }
    return columnOf(earlier_[first].branches.front());
  }

  std::span<const ParGroup> earlier_;
  std::span<const ParGroup> later_;
  std::span<const SourceRange> branches_;
  std::span<const SourceRange> pars_;
  Gap widestGap_ = Gap::Blank;
};

std::string quotedCommand(SourceRange command) {
  constexpr std::size_t longestQuote = 40;
  const std::string text = command.oneLine();
  return text.size() <= longestQuote
             ? fmt::format("'{}'", text)
             : fmt::format("the command on line {}", command.location().line);
}

}  // namespace

void warnAboutParLayout(std::span<const ParGroup> sequence, Diagnostics& diagnostics) {
  for (std::size_t index = 0; index < sequence.size(); ++index) {
    const auto& [branches, pars] = sequence[index];
    if (pars.empty()) {
      continue;
    }
    const GroupLayout layout(sequence, index);
    const bool atStart = layout.takesInPrevious();
    if (atStart || layout.takesInNext()) {
      const std::size_t joint = atStart ? 0 : pars.size() - 1;
      diagnostics.warn(
          "par-layout", pars[joint],
          fmt::format("'par' binds tighter than ';', so this runs only {} beside {}",
                      quotedCommand(branches[joint]), quotedCommand(branches[joint + 1])),
          "put 'begin ... end' around each sequence that is to be a thread");
    }
  }
}

}  // namespace lunsen
