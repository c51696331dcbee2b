#include "lunsen/compiler/source/diagnostics.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen {
namespace {

constexpr std::size_t mostDiagnostics = 50;

Diagnostic diagnosticAt(SourceRange range, std::string message, std::string hint) {
  const Location location = range.location();
  std::vector<std::string> notes;
  for (SourceRange use = range.file->use; use.file != nullptr; use = use.file->use) {
    const std::string place = fmt::format("{}:{}", use.file->name(), use.location().line);
    notes.push_back(
        use.text().starts_with('"')
            ? fmt::format("in the file {}, which is included at {}", use.text(), place)
            : fmt::format("in the module '{}', which is used at {}", use.text(), place));
  }
  return {.location = location,
          .message = std::move(message),
          .hint = std::move(hint),
          .sourceLine = std::string(range.file->line(location.line)),
          .length = characterCount(range.text()),
          .notes = std::move(notes)};
}

auto placeOf(const Diagnostic& diagnostic) {
  return std::tie(diagnostic.location.file, diagnostic.location.line, diagnostic.location.column);
}

std::vector<Diagnostic> takeInOrder(std::vector<Diagnostic>& list) {
  std::ranges::stable_sort(list, {}, placeOf);
  return std::exchange(list, {});
}

/// Case is free, and a swap of neighbours is one slip.
unsigned slipsBetween(std::string_view written, std::string_view meant) {
  std::string left = llvm::StringRef(written).lower();
  const std::string right = llvm::StringRef(meant).lower();
  const auto differs = std::ranges::mismatch(left, right).in1;
  constexpr unsigned giveUpAt = 3;
  const unsigned edits = llvm::StringRef(left).edit_distance(right, true, giveUpAt);
  if (left.end() - differs >= 2) {
    std::iter_swap(differs, differs + 1);
  }
  return edits == 2 && left == right ? 1 : edits;
}

}  // namespace

void Diagnostics::error(SourceRange range, std::string message, std::string hint) {
  add(errors_, diagnosticAt(range, std::move(message), std::move(hint)));
  if (errors_.size() == mostDiagnostics) {
    stopOnErrors();
  }
}

void Diagnostics::warn(std::string_view name, SourceRange range, const std::string& message,
                       std::string hint) {
  if (!silenced_.contains(name) && !silenced_.contains("all") &&
      warnings_.size() < mostDiagnostics) {
    Diagnostic warning =
        diagnosticAt(range, fmt::format("{} [{}]", message, name), std::move(hint));
    warning.severity = Severity::Warning;
    add(warnings_, std::move(warning));
  }
}

void Diagnostics::add(std::vector<Diagnostic>& list, Diagnostic diagnostic) {
  const auto repeats = [&](const Diagnostic& known) {
    // The texts of one option all have its name.
    return placeOf(known) == placeOf(diagnostic) && known.sourceLine == diagnostic.sourceLine;
  };
  if (llvm::none_of(list, repeats)) {
    list.push_back(std::move(diagnostic));
  }
}

void Diagnostics::stopOnErrors() {
  if (hasErrors()) {
    throw InputError(takeInOrder(errors_));
  }
}

std::vector<Diagnostic> Diagnostics::takeWarnings() {
  return takeInOrder(warnings_);
}

void failAt(SourceRange range, std::string message, std::string hint) {
  throw InputError({diagnosticAt(range, std::move(message), std::move(hint))});
}

bool looksLike(std::string_view written, std::string_view meant) {
  const std::size_t allowed = std::min<std::size_t>(std::max(written.size(), meant.size()) / 3, 2);
  return slipsBetween(written, meant) <= allowed;
}

std::string suggestion(std::string_view written, std::span<const std::string> candidates) {
  const std::string* best = nullptr;
  for (const std::string& candidate : candidates) {
    if (candidate != written && looksLike(written, candidate) &&
        (best == nullptr || slipsBetween(written, candidate) < slipsBetween(written, *best))) {
      best = &candidate;
    }
  }
  return best == nullptr ? "" : fmt::format("did you mean '{}'?", *best);
}

std::string listed(std::span<const std::string> items, std::string_view lastJoint) {
  if (items.size() <= 1) {
    return items.empty() ? "" : items.front();
  }
  return fmt::format("{} {} {}", fmt::join(items.first(items.size() - 1), ", "), lastJoint,
                     items.back());
}

}  // namespace lunsen
