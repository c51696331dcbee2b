#pragma once

#include <string>
#include <vector>

#include <llvm/ADT/BitVector.h>

#include "lunsen/compiler/source/source_file.h"

namespace lunsen::path {

/// One call of a procedure.
struct Action {
  std::string name;
  std::string procedure;
  /// The data objects that it uses; one empty name if the file gives none.
  std::vector<std::string> objects;
  SourceRange range;
};

/// Actions in a partial order. None stands before one that precedes it.
struct History {
  std::vector<Action> actions;
  /// By action, all that strictly precede it.
  std::vector<llvm::BitVector> earlier;

  bool precedes(std::size_t first, std::size_t second) const {
    return earlier[second][static_cast<unsigned>(first)];
  }
};

struct Precedence {
  std::size_t first;
  std::size_t second;
  SourceRange range;
};

/// Sorts the actions and closes the order. Throws `InputError` if that has a cycle.
History makeHistory(const std::vector<Action>& actions, const std::vector<Precedence>& order);

}  // namespace lunsen::path
