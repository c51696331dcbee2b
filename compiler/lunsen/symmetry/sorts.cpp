#include "lunsen/compiler/lunsen/symmetry/sorts.h"

#include <filesystem>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {
namespace {

constexpr std::uint64_t mostValuesInSort = 1024;

bool singlesOut(const Distinction& distinction, Integer value) {
  return llvm::any_of(distinction.values,
                      [&](Interval range) { return range.low <= value && value <= range.high; });
}

/// Leaves out each value that is left alone.
std::vector<std::vector<Integer>> split(const std::vector<std::vector<Integer>>& classes,
                                        const Distinction& distinction) {
  std::vector<std::vector<Integer>> finer;
  for (const std::vector<Integer>& values :
       distinction.values.empty() ? decltype(finer)() : classes) {
    for (const bool side : {false, true}) {
      llvm::copy_if(values, std::back_inserter(finer.emplace_back()),
                    [&](Integer value) { return singlesOut(distinction, value) == side; });
    }
  }
  llvm::erase_if(finer, [](const std::vector<Integer>& values) { return values.size() < 2; });
  return finer;
}

/// To tell all threads apart is to tell apart the values that they were started for.
bool bearsOn(const Distinction& distinction, const Spring& spring, const Shapes& shapes) {
  const ShapeId shape = shapes.root(distinction.shape);
  return shape == shapes.root(spring.shape) ||
         (shape == ShapeId::Threads && spring.startsThreads && distinction.values.empty());
}

}  // namespace

std::string cited(SourceRange range) {
  const Location place = range.location();
  return fmt::format("'{}' at {}:{}", range.oneLine(),
                     std::filesystem::path(place.file).filename().string(), place.line);
}

Sorts::Sorts(const Flows& flows, const Types& types) : flows_(flows), types_(types) {
  std::map<ShapeId, std::vector<Spring>> springs;
  for (const Spring& spring : flows.springs) {
    if (const ShapeId shape = flows.shapes.root(spring.shape); shape > ShapeId::Threads) {
      springs[shape].push_back(spring);
    }
  }
  for (const std::vector<Spring>& alike : llvm::make_second_range(springs)) {
    const auto starter = llvm::find_if(alike, std::mem_fn(&Spring::startsThreads));
    const Spring& first = starter == alike.end() ? alike.front() : *starter;
    std::vector<const Distinction*> own;
    for (const Distinction& distinction : flows.distinctions) {
      if (!distinction.proposition && bearsOn(distinction, first, flows.shapes)) {
        own.push_back(&distinction);
      }
    }
    addSortsOf(first, alike, own);
  }
}

void Sorts::addSortsOf(const Spring& first, std::span<const Spring> springs,
                       std::span<const Distinction* const> distinctions) {
  std::set<Integer> values;
  for (const Spring& spring : springs) {
    const std::uint64_t count = types_.valueCount(spring.type);
    for (std::uint64_t rank = 0; count <= mostValuesInSort && rank < count; ++rank) {
      values.insert(types_[spring.type].low + static_cast<Integer>(rank));
    }
  }
  if (values.size() < 2) {
    return;
  }
  std::vector<std::vector<Integer>> classes{{values.begin(), values.end()}};
  for (const Distinction* distinction : distinctions) {
    classes = split(classes, *distinction);
    if (classes.empty()) {
      reasons_.push_back(fmt::format("no symmetry in the values of {}, because of {}",
                                     cited(first.where), cited(distinction->where)));
      return;
    }
  }
  for (std::vector<Integer>& own : classes) {
    const Point next =
        entries_.empty() ? 0 : entries_.back().sort.first + entries_.back().sort.size;
    const Sort sort{next, static_cast<std::uint32_t>(own.size())};
    entries_.push_back({first, std::move(own), sort});
  }
}

std::optional<Point> Sorts::pointOf(ShapeId scalar, Wide value) const {
  for (const Entry& entry : entries_) {
    const auto found = llvm::lower_bound(entry.values, value);
    if (flows_.shapes.root(entry.spring.shape) == flows_.shapes.root(scalar) &&
        found != entry.values.end() && *found == value) {
      return entry.sort.first + (found - entry.values.begin());
    }
  }
  return std::nullopt;
}

const Sorts::Entry& Sorts::entryOf(Point point) const {
  return *llvm::find_if(
      entries_, [&](const Entry& entry) { return point < entry.sort.first + entry.sort.size; });
}

bool Sorts::canMove(ShapeId shape) const {
  bool moves = false;
  flows_.shapes.forEachScalar(shape, [&](ShapeId scalar) {
    moves = moves || llvm::any_of(entries_, [&](const Entry& entry) {
              return bearsOn({scalar}, entry.spring, flows_.shapes);
            });
  });
  return moves;
}

Group Sorts::groupWithout(std::span<const Distinction> distinctions) const {
  Group group;
  for (const Entry& entry : entries_) {
    std::vector<std::vector<Integer>> classes{entry.values};
    for (const Distinction& distinction : distinctions) {
      if (bearsOn(distinction, entry.spring, flows_.shapes)) {
        classes = split(classes, distinction);
      }
    }
    for (const std::vector<Integer>& values : classes) {
      llvm::transform(values, std::back_inserter(group.emplace_back()),
                      [&](Integer value) { return *pointOf(entry.spring.shape, value); });
    }
  }
  return group;
}

}  // namespace lunsen::symmetry
