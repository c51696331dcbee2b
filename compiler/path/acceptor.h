#pragma once

#include "lunsen/compiler/path/expression.h"

namespace lunsen::path {

enum class PlaceId : std::uint32_t { Start = 0 };

/// A state of M(p): the start, or an occurrence of a name. Braces have one for each way through
/// them.
struct Place {
  /// The names in a row: one, unless it is braced.
  std::vector<const Pattern*> word;
  const Pattern* braces = nullptr;
  /// In ascending order.
  std::vector<PlaceId> next;
};

/// How far a history has come.
struct Progress {
  /// By name of the place's word, how many copies are in that call, and how many are just past it.
  struct Count {
    std::uint32_t running = 0;
    std::uint32_t waiting = 0;

    auto operator<=>(const Count&) const = default;
  };

  PlaceId place = PlaceId::Start;
  std::vector<Count> counts;

  /// Those that have begun and not finished.
  std::uint32_t openCopies() const;
  auto operator<=>(const Progress&) const = default;
};

/// M(p) of Definition A5, which counters extend to braces.
class Acceptor {
public:
  /// `path` must outlive it. Throws `InputError` for nested braces, and past a limit of size.
  explicit Acceptor(const Path& path);

  const Table<PlaceId, Place>& places() const { return places_; }

  /// Each call that may begin, with where that leads.
  std::vector<std::pair<Procedure, Progress>> beginnings(const Progress& progress) const;
  std::vector<std::pair<Procedure, Progress>> returns(const Progress& progress) const;
  /// "after deposit", "2 in read".
  std::string describe(const Progress& progress) const;

private:
  struct Ends {
    std::vector<PlaceId> first;
    std::vector<PlaceId> last;
    bool hasEmpty = false;
  };

  Ends add(const Pattern& pattern);
  Ends concatenate(Ends earlier, Ends later, SourceRange range);
  void link(const std::vector<PlaceId>& sources, const std::vector<PlaceId>& targets,
            SourceRange range);

  Table<PlaceId, Place> places_{1};
  std::size_t links_ = 0;
};

}  // namespace lunsen::path
