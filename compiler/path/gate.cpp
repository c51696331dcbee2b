#include "lunsen/compiler/path/gate.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/path/acceptor.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::path {
namespace {

/// The ways to read the calls so far. With none, a bound has been passed.
using Readings = std::set<Progress>;

/// A return says only which procedure it leaves, and so could not tell two such calls apart.
void requireDifferentNames(const Place& place) {
  std::set<Procedure> seen;
  for (const Pattern* name : place.word) {
    if (!seen.insert(name->procedure).second) {
      failAt(name->range, "in a program, a way through braces may not have a name twice");
    }
  }
}

std::uint32_t runningIn(const Progress& progress) {
  std::uint32_t running = 0;
  for (const Progress::Count count : progress.counts) {
    running += count.running;
  }
  return running;
}

class GateBuilder {
public:
  GateBuilder(const Path& path, BoundFinder boundOf) : path_(path), acceptor_(path) {
    for (const Place& place : acceptor_.places()) {
      requireDifferentNames(place);
      bounds_.add(place.braces == nullptr ? Bound{1, true} : boundOf(*place.braces, place.word));
    }
  }

  Gate build() && {
    numberOf({Progress{}});
    for (std::uint32_t state = 0; state < readings_.size(); ++state) {
      addMovesOf(state);
    }
    return std::move(gate_);
  }

private:
  void addMovesOf(std::uint32_t state) {
    std::map<Procedure, Readings> admitted;
    std::map<Procedure, Readings> returned;
    std::set<Procedure> overflowing;
    for (const Progress& progress : readings_[state]) {
      for (auto& [procedure, next] : acceptor_.beginnings(progress)) {
        const Bound bound = bounds_[next.place];
        if (runningIn(next) > bound.threads) {
          continue;
        }
        if (next.openCopies() <= bound.copies) {
          admitted[procedure].insert(std::move(next));
        } else if (!bound.isCertain) {
          overflowing.insert(procedure);
        }
      }
      for (auto& [procedure, next] : acceptor_.returns(progress)) {
        returned[procedure].insert(std::move(next));
      }
    }
    for (const Procedure procedure : overflowing) {
      admitted[procedure].clear();
      gate_.overflow = numberOf({});
    }
    for (const auto& [procedure, next] : admitted) {
      gate_.admits[procedure][state] = numberOf(next);
    }
    for (const auto& [procedure, next] : returned) {
      gate_.returns[procedure][state] = numberOf(next);
    }
  }

  std::uint32_t numberOf(const Readings& readings) {
    constexpr std::size_t mostStates = 1000;
    const std::uint32_t number = readings_.intern(readings);
    if (number == gate_.states.size()) {
      gate_.states.push_back(names_.claim(describe(readings)));
    }
    if (number == mostStates) {
      failAt(path_.range, fmt::format("this path needs more than {}", counted(mostStates, "state")),
             "give its braces a lower bound, as in 2:{...}");
    }
    return number;
  }

  std::string describe(const Readings& readings) const {
    std::set<std::string> descriptions;
    for (const Progress& progress : readings) {
      descriptions.insert(acceptor_.describe(progress));
    }
    return readings.empty() ? "past its bound" : fmt::to_string(fmt::join(descriptions, " or "));
  }

  const Path& path_;
  Acceptor acceptor_;
  Table<PlaceId, Bound> bounds_;
  Interner<std::uint32_t, Readings> readings_;
  UniqueNames names_;
  Gate gate_;
};

}  // namespace

Gate gateOf(const Path& path, BoundFinder boundOf) {
  return GateBuilder(path, boundOf).build();
}

}  // namespace lunsen::path
