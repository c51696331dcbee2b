#include "lunsen/compiler/path/matcher.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::path {
namespace {

/// Gives each of `later` an action of its own among `earlier` that precedes it, if that can be
/// done.
class Pairing {
public:
  Pairing(const Actions& earlier, const History& history, Budget& budget)
      : earlier_(earlier), history_(history), budget_(budget), partners_(earlier.size()) {}

  bool covers(const Actions& later) {
    return llvm::all_of(later, [&](std::uint32_t action) {
      tried_.assign(earlier_.size(), false);
      return place(action);
    });
  }

private:
  bool place(std::uint32_t action) {
    budget_.spend(earlier_.size());
    for (const bool displaces : {false, true}) {
      for (std::size_t index = 0; index < earlier_.size(); ++index) {
        if (tried_[index] || partners_[index].has_value() != displaces ||
            !history_.precedes(earlier_[index], action)) {
          continue;
        }
        tried_[index] = true;
        if (!displaces || place(*partners_[index])) {
          partners_[index] = action;
          return true;
        }
      }
    }
    return false;
  }

  const Actions& earlier_;
  const History& history_;
  Budget& budget_;
  std::vector<std::optional<std::uint32_t>> partners_;
  std::vector<bool> tried_;
};

/// Visits the ways to move some of `rest`, from `from` on, into `taken`. One for which `visit`
/// returns false is not extended.
void forEachSplit(const Actions& taken, const Actions& rest, std::size_t from,
                  llvm::function_ref<bool(const Actions&, const Actions&)> visit) {
  if (!visit(taken, rest)) {
    return;
  }
  for (std::size_t index = from; index < rest.size(); ++index) {
    Actions longer = taken;
    longer.push_back(rest[index]);
    Actions shorter = rest;
    shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(index));
    forEachSplit(longer, shorter, index, visit);
  }
}

}  // namespace

bool Matcher::allows(const Path& path, const Actions& actions) {
  return fitRepeats(path.pattern, actions, Need::Prefix);
}

/// The finest split in which each action precedes all those of later blocks.
Matcher::Blocks Matcher::blocksOf(const Actions& actions) const {
  Blocks blocks;
  for (const std::uint32_t action : actions) {
    const auto isUnordered = [&](std::uint32_t other) { return !history_.precedes(other, action); };
    const auto first = llvm::find_if(
        blocks, [&](const Actions& block) { return llvm::any_of(block, isUnordered); });
    Actions merged;
    for (const Actions& block : std::span(first, blocks.end())) {
      llvm::append_range(merged, block);
    }
    merged.push_back(action);
    blocks.erase(first, blocks.end());
    blocks.push_back(std::move(merged));
    budget_.spend(actions.size());
  }
  return blocks;
}

/// Extends `ends` by the blocks at which a part that starts at block `start` can end. Returns
/// whether the part can instead begin with all that is left.
bool Matcher::follow(const Blocks& blocks, std::size_t start, Test fitsPart,
                     std::set<std::size_t>& ends) {
  Actions taken;
  for (std::size_t end = start; fitsPart(taken, Need::Prefix);
       llvm::append_range(taken, blocks[end++])) {
    if (fitsPart(taken, Need::Whole)) {
      ends.insert(end);
    }
    if (end == blocks.size()) {
      return true;
    }
  }
  return false;
}

template <class Part>
bool Matcher::fitRow(const std::vector<Part>& parts, const Actions& actions, Need need) {
  const Blocks blocks = blocksOf(actions);
  std::set<std::size_t> starts{0};
  for (const Part& part : parts) {
    const auto fitsPart = [&](const Actions& taken, Need partNeed) {
      return fit(part, taken, partNeed);
    };
    for (const std::size_t start : std::exchange(starts, {})) {
      if (follow(blocks, start, fitsPart, starts) && need == Need::Prefix) {
        return true;
      }
    }
  }
  return starts.contains(blocks.size());
}

bool Matcher::fitRepeats(const Pattern& pattern, const Actions& actions, Need need) {
  const Blocks blocks = blocksOf(actions);
  const auto fitsPart = [&](const Actions& taken, Need partNeed) {
    return fit(pattern, taken, partNeed);
  };
  std::set<std::size_t> starts{0};
  for (const std::size_t start : starts) {
    if (follow(blocks, start, fitsPart, starts) && need == Need::Prefix) {
      return true;
    }
  }
  return starts.contains(blocks.size());
}

bool Matcher::fit(const Pattern& pattern, const Actions& actions, Need need) {
  if (pattern.kind == Pattern::Kind::Name) {
    return isA(pattern.procedure, actions, need);
  }
  const std::tuple key{&pattern, need, actions};
  if (const auto found = known_.find(key); found != known_.end()) {
    return found->second;
  }
  budget_.spend(actions.size() + 1);
  switch (pattern.kind) {
    case Pattern::Kind::Sequence:
      return known_[key] = fitRow(pattern.parts, actions, need);
    case Pattern::Kind::Star:
      return known_[key] = fitRepeats(pattern.parts.front(), actions, need);
    case Pattern::Kind::Braces:
      return known_[key] = fitBraces(pattern.parts.front(), actions, need);
    default:
      return known_[key] = llvm::any_of(
                 pattern.parts, [&](const Pattern& part) { return fit(part, actions, need); });
  }
}

bool Matcher::fitBraces(const Pattern& body, const Actions& actions, Need need) {
  if (actions.empty()) {
    return need == Need::Prefix;
  }
  return llvm::any_of(shapesOf(body, actions.size()), [&](const Shape& shape) {
    return fitCopies(shape, actions.size(), actions, need);
  });
}

bool Matcher::fit(const Shape& shape, const Actions& actions, Need need) {
  if (actions.size() > shape.size || (need == Need::Whole && actions.size() < shape.size)) {
    return false;
  }
  if (shape.kind == Pattern::Kind::Name) {
    return isA(shape.procedure, actions, need);
  }
  return shape.kind == Pattern::Kind::Sequence
             ? fitRow(shape.parts, actions, need)
             : fitCopies(shape.parts.front(), shape.copies, actions, need);
}

bool Matcher::fitCopies(const Shape& shape, std::size_t most, const Actions& actions, Need need) {
  if (const std::vector<Procedure> word = distinctNamesOf(shape); !word.empty()) {
    return fitChains(word, most, actions, need);
  }
  // What is left after each number of copies. The first action left belongs to the next one.
  std::set<Actions> rests{actions};
  for (std::size_t copies = 0; copies < most && !rests.empty() && !rests.contains({}); ++copies) {
    for (const Actions& left : std::exchange(rests, {})) {
      forEachSplit({left.front()}, {left.begin() + 1, left.end()}, 0,
                   [&](const Actions& taken, const Actions& rest) {
                     budget_.spend(left.size());
                     if (fit(shape, taken, need)) {
                       rests.insert(rest);
                     }
                     return fit(shape, taken, Need::Prefix);
                   });
    }
  }
  return rests.contains({});
}

/// In a row of different names, each action's place is plain, and the copies are found by pairing
/// neighbours.
bool Matcher::fitChains(const std::vector<Procedure>& word, std::size_t most,
                        const Actions& actions, Need need) {
  std::vector<Actions> layers(word.size());
  for (const std::uint32_t action : actions) {
    const auto found =
        llvm::find_if(word, [&](Procedure procedure) { return isA(procedure, {action}, need); });
    if (found == word.end()) {
      return false;
    }
    layers[found - word.begin()].push_back(action);
  }
  if (layers.front().size() > most ||
      (need == Need::Whole && layers.front().size() != layers.back().size())) {
    return false;
  }
  for (std::size_t index = 1; index < layers.size(); ++index) {
    if (!Pairing(layers[index - 1], history_, budget_).covers(layers[index])) {
      return false;
    }
  }
  return true;
}

/// Empty unless the shape is a row of different names.
std::vector<Procedure> Matcher::distinctNamesOf(const Shape& shape) {
  if (shape.kind == Pattern::Kind::Name) {
    return {shape.procedure};
  }
  std::vector<Procedure> word;
  for (const Shape& part : shape.parts) {
    if (shape.kind != Pattern::Kind::Sequence || part.kind != Pattern::Kind::Name ||
        llvm::is_contained(word, part.procedure)) {
      return {};
    }
    word.push_back(part.procedure);
  }
  return word;
}

std::vector<Matcher::Shape> Matcher::shapesOf(const Pattern& pattern, std::size_t mostCopies) {
  if (pattern.kind == Pattern::Kind::Name) {
    return {{Pattern::Kind::Name, pattern.procedure}};
  }
  std::vector<Shape> shapes;
  if (pattern.kind == Pattern::Kind::Sequence) {
    shapes.push_back({.kind = Pattern::Kind::Sequence, .size = 0});
  }
  for (const Pattern& part : pattern.parts) {
    const std::vector<Shape> starts =
        pattern.kind == Pattern::Kind::Sequence ? std::exchange(shapes, {}) : std::vector<Shape>{};
    for (const Shape& inner : shapesOf(part, mostCopies)) {
      for (const Shape& start : starts) {
        shapes.push_back(start);
        shapes.back().parts.push_back(inner);
        shapes.back().size += inner.size;
      }
      for (std::size_t copies = 1; pattern.kind == Pattern::Kind::Braces && copies <= mostCopies;
           ++copies) {
        shapes.push_back({Pattern::Kind::Braces, {}, {inner}, copies, copies * inner.size});
      }
      if (pattern.kind == Pattern::Kind::Choice) {
        shapes.push_back(inner);
      }
      requireFew(shapes.size());
    }
  }
  return shapes;
}

void Matcher::requireFew(std::size_t shapes) {
  constexpr std::size_t mostShapes = 100'000;
  budget_.spend(shapes);
  if (shapes > mostShapes) {
    budget_.giveUp("there are too many ways through these braces");
  }
}

bool Matcher::isA(Procedure procedure, const Actions& actions, Need need) const {
  return actions.empty() ? need == Need::Prefix
                         : actions.size() == 1 && history_.actions[actions.front()].procedure ==
                                                      expression_.names[procedure];
}

}  // namespace lunsen::path
