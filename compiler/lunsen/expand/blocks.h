#pragma once

#include "lunsen/compiler/lunsen/expand/expansion.h"
#include "lunsen/runtime/network/ways.h"

namespace lunsen::tccs {

/// Runs the atomic blocks of an expansion on any memory, apart from a state space.
class BlockRunner {
public:
  explicit BlockRunner(Expansion& expansion);

  /// Follows the ways that begin with one glued arm. For an `else`, those of the arms before it
  /// come first, since they say whether it is open.
  void forEachWay(ThreadId thread, Local local, std::uint32_t alternative, Ways::Memory memory,
                  Ways::Visitor visit, Ways::Visitor blocked = {});

  /// For the visitor.
  const Ways& way() const { return ways_; }

private:
  Network network_;
  Gate gate_;
  std::vector<MoveTable> threads_;
  Ways ways_;
};

}  // namespace lunsen::tccs
