#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/path/expression.h"

namespace lunsen::path {

/// A deterministic machine that admits the calls of one path, and sees them return. State 0 is the
/// first.
struct Gate {
  using Moves = std::map<std::uint32_t, std::uint32_t>;

  /// What each state stands for, all different.
  std::vector<std::string> states;
  std::map<Procedure, Moves> admits;
  std::map<Procedure, Moves> returns;
  /// Where a call goes that would pass a bound, and which nothing leaves.
  std::optional<std::uint32_t> overflow;
};

struct Bound {
  std::uint32_t copies = 1;
  /// No run can pass it.
  bool isCertain = false;
  /// No more calls than this can be under way at once.
  std::uint32_t threads = 1;
};

/// Is given braces, and the names of one way through them.
using BoundFinder =
    llvm::function_ref<Bound(const Pattern& braces, const std::vector<const Pattern*>& word)>;

/// Throws `InputError` past a limit of size.
Gate gateOf(const Path& path, BoundFinder boundOf);

}  // namespace lunsen::path
