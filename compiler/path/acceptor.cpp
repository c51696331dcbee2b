#include "lunsen/compiler/path/acceptor.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {
namespace {

using Words = std::vector<std::vector<const Pattern*>>;

/// By Definition A4 all the copies in braces take the same way, so each way can be on its own.
Words waysThrough(const Pattern& pattern) {
  constexpr std::size_t mostWays = 1000;
  if (pattern.kind == Pattern::Kind::Name) {
    return {{&pattern}};
  }
  if (pattern.kind == Pattern::Kind::Braces) {
    failAt(pattern.range, "braces inside braces are not supported here",
           "'check --history' can check a history against them");
  }
  Words words(pattern.kind == Pattern::Kind::Sequence ? 1 : 0);
  for (const Pattern& part : pattern.parts) {
    const Words ways = waysThrough(part);
    if (pattern.kind == Pattern::Kind::Choice) {
      llvm::append_range(words, ways);
    } else if (ways.size() == 1) {
      for (std::vector<const Pattern*>& word : words) {
        llvm::append_range(word, ways.front());
      }
    } else {
      for (const std::vector<const Pattern*>& start : std::exchange(words, {})) {
        for (const std::vector<const Pattern*>& way : ways) {
          words.push_back(start);
          llvm::append_range(words.back(), way);
        }
      }
    }
    if (words.size() > mostWays) {
      failAt(pattern.range, "there may be at most " + counted(mostWays, "way") + " through braces");
    }
  }
  return words;
}

}  // namespace

std::uint32_t Progress::openCopies() const {
  std::uint32_t open = 0;
  for (const Count count : counts) {
    open += count.running + count.waiting;
  }
  return open;
}

Acceptor::Acceptor(const Path& path) {
  const Ends ends = add(path.pattern);
  link({PlaceId::Start}, ends.first, path.range);
  link(ends.last, ends.first, path.range);
  for (Place& place : places_) {
    sortUnique(place.next);
  }
}

std::vector<std::pair<Procedure, Progress>> Acceptor::beginnings(const Progress& progress) const {
  const Place& place = places_[progress.place];
  std::vector<std::pair<Procedure, Progress>> all;
  for (std::size_t index = 0; index < place.word.size() && place.braces != nullptr; ++index) {
    if (index == 0 || progress.counts[index - 1].waiting > 0) {
      Progress& next = all.emplace_back(place.word[index]->procedure, progress).second;
      ++next.counts[index].running;
      if (index > 0) {
        --next.counts[index - 1].waiting;
      }
    }
  }
  for (const PlaceId id :
       progress.openCopies() == 0 ? std::span(place.next) : std::span<const PlaceId>()) {
    const std::vector<const Pattern*>& word = places_[id].word;
    Progress next{id, std::vector<Progress::Count>(word.size())};
    next.counts.front().running = 1;
    all.emplace_back(word.front()->procedure, std::move(next));
  }
  return all;
}

std::vector<std::pair<Procedure, Progress>> Acceptor::returns(const Progress& progress) const {
  std::vector<std::pair<Procedure, Progress>> all;
  for (std::size_t index = 0; index < progress.counts.size(); ++index) {
    if (progress.counts[index].running > 0) {
      Progress& next =
          all.emplace_back(places_[progress.place].word[index]->procedure, progress).second;
      --next.counts[index].running;
      next.counts[index].waiting += index + 1 < next.counts.size() ? 1 : 0;
    }
  }
  return all;
}

std::string Acceptor::describe(const Progress& progress) const {
  const Place& place = places_[progress.place];
  if (progress.openCopies() == 0) {
    return place.word.empty() ? "at the start"
                              : fmt::format("after {}", place.word.back()->range.text());
  }
  std::vector<std::string> parts;
  for (const auto& [name, count] : llvm::zip(place.word, progress.counts)) {
    for (const auto& [number, where] :
         {std::pair{count.running, "in"}, std::pair{count.waiting, "after"}}) {
      if (number > 0) {
        parts.push_back(fmt::format("{}{} {}",
                                    place.braces == nullptr ? "" : fmt::format("{} ", number),
                                    where, name->range.text()));
      }
    }
  }
  return listed(parts, "and");
}

Acceptor::Ends Acceptor::add(const Pattern& pattern) {
  Ends ends{.hasEmpty = pattern.kind == Pattern::Kind::Sequence};
  switch (pattern.kind) {
    case Pattern::Kind::Name:
      ends.first = ends.last = {places_.add({{&pattern}})};
      break;
    case Pattern::Kind::Braces:
      for (std::vector<const Pattern*>& word : waysThrough(pattern.parts.front())) {
        ends.first.push_back(places_.add({std::move(word), &pattern}));
      }
      ends.last = ends.first;
      break;
    case Pattern::Kind::Star:
      ends = add(pattern.parts.front());
      link(ends.last, ends.first, pattern.range);
      ends.hasEmpty = true;
      break;
    case Pattern::Kind::Sequence:
      for (const Pattern& part : pattern.parts) {
        ends = concatenate(std::move(ends), add(part), part.range);
      }
      break;
    case Pattern::Kind::Choice:
      for (const Pattern& part : pattern.parts) {
        const Ends one = add(part);
        llvm::append_range(ends.first, one.first);
        llvm::append_range(ends.last, one.last);
        ends.hasEmpty = ends.hasEmpty || one.hasEmpty;
      }
      break;
  }
  return ends;
}

Acceptor::Ends Acceptor::concatenate(Ends earlier, Ends later, SourceRange range) {
  link(earlier.last, later.first, range);
  if (earlier.hasEmpty) {
    llvm::append_range(earlier.first, later.first);
  }
  if (later.hasEmpty) {
    llvm::append_range(later.last, earlier.last);
  }
  return {std::move(earlier.first), std::move(later.last), earlier.hasEmpty && later.hasEmpty};
}

void Acceptor::link(const std::vector<PlaceId>& sources, const std::vector<PlaceId>& targets,
                    SourceRange range) {
  constexpr std::size_t mostLinks = 1 << 22;
  links_ += sources.size() * targets.size();
  if (links_ > mostLinks) {
    failAt(range, "the acceptor of a path may have at most " + counted(mostLinks, "transition"));
  }
  for (const PlaceId source : sources) {
    llvm::append_range(places_[source].next, targets);
  }
}

}  // namespace lunsen::path
