#include "lunsen/compiler/ccs/remarks.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Regex.h>

#include "lunsen/compiler/ccs/command_names.h"
#include "lunsen/compiler/ccs/commands.h"

namespace lunsen::workbench {
namespace {

/// `X =`, `X(a,b) =` or `X max=`.
bool startsWithHead(SourceRange text) {
  static const llvm::Regex head(
      R"(^[^[:space:]=(;]+[[:space:]]*(\([^)]*\)|[mM][aA][xX]|[mM][iI][nN])?[[:space:]]*=)");
  return head.match(text.text());
}

SourceRange afterCommandWord(SourceRange text) {
  text.begin += static_cast<std::uint32_t>(commandWordOf(text.text()).size());
  return trimmed(text);
}

bool startsDefinition(SourceRange text) {
  if (isDefinitionKeyword(commandWordOf(text.text()))) {
    return startsWithHead(afterCommandWord(text));
  }
  return startsWithCapital(text.text()) && startsWithHead(text);
}

bool startsWithCommandName(SourceRange text) {
  return !fullCommandName(commandWordOf(text.text())).empty();
}

/// An empty command or a choice in `sim`; or a definition, even with its keyword misspelt.
bool isCommandOnOneLine(SourceRange text) {
  static const llvm::Regex choice("^[0-9]*[[:space:]]*;$");
  return startsWithCommandName(text) || choice.match(text.text()) ||
         startsWithHead(afterCommandWord(text));
}

/// The first line of a command, or of a definition whose `=` is still to come.
bool mayStartCommand(SourceRange line) {
  static const llvm::Regex loneName(R"(^[^ (]+ *(\(.*)?$)");
  return startsWithCommandName(line) ||
         (startsWithCapital(line.text()) && loneName.match(line.text()));
}

/// Whether `below` is the rest of what `line` began, and no command of its own.
bool continues(SourceRange below, SourceRange line) {
  const llvm::StringRef begun = line.text();
  const bool isBracketOpen = begun.count('(') > begun.count(')');
  return !below.text().empty() &&
         (isBracketOpen || !(startsWithCommandName(below) || startsDefinition(below)));
}

std::optional<SourceRange> remarkAt(SourceRange text, Input input) {
  if (text.begin == 0 || text.file->text()[text.begin - 1] != ';') {
    return std::nullopt;
  }
  const std::optional<SourceRange> ended = firstCommandOf(text);
  const SourceRange piece = ended.value_or(text);
  const auto length =
      static_cast<std::uint32_t>(piece.text().substr(0, piece.text().find('\n')).size());
  const SourceRange line{text.file, text.begin, text.begin + length};
  const SourceRange words = trimmed(line);
  if (words.text().empty() || startsDefinition(trimmed(piece))) {
    return std::nullopt;
  }
  if (ended && line.end == ended->end) {
    return isCommandOnOneLine(words) ? std::nullopt : std::optional(line);
  }
  const bool mayGoOn = (!ended && input == Input::Open) ||
                       continues(trimmed({text.file, line.end, piece.end}), words);
  return mayStartCommand(words) && mayGoOn ? std::nullopt : std::optional(line);
}

/// It starts or ends as a command does, and its second word is no plain English.
bool mayBeMeantAsCommand(SourceRange remark) {
  static const llvm::Regex prose("^[^ (]+ +[a-z]+([ ,;]|$)");
  const bool takesArguments = !afterCommandWord(remark).text().empty();
  return (remark.text().ends_with(';') || (startsWithCommandName(remark) && takesArguments)) &&
         !prose.match(remark.text());
}

}  // namespace

SourceRange withoutRemarks(SourceRange text, Input input, Diagnostics& diagnostics) {
  while (const std::optional<SourceRange> remark = remarkAt(text, input)) {
    if (const SourceRange words = trimmed(*remark); mayBeMeantAsCommand(words)) {
      diagnostics.warn("ignored-command", words, "this is no command, so it is taken for a comment",
                       words.text().ends_with(';') ? "check its first word, or put '*' before it"
                                                   : "end it with ';', or put '*' before it");
    }
    text.begin = remark->end;
  }
  return text;
}

std::vector<SourceRange> betweenRemarks(SourceRange text, Diagnostics& diagnostics) {
  std::vector<SourceRange> stretches{text};
  while (const std::optional<SourceRange> command = firstCommandOf(text)) {
    text = withoutRemarks({text.file, command->end, text.end}, Input::Ended, diagnostics);
    if (text.begin != command->end) {
      stretches.back().end = command->end;
      stretches.push_back(text);
    }
  }
  return stretches;
}

}  // namespace lunsen::workbench
