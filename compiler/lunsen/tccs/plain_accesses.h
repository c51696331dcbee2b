#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// A `Get` or a `Put` that the source does not make atomic.
struct PlainAccess {
  const Prefix* prefix = nullptr;
  /// What is bound on the way to it, call by call, as far as an index may need it.
  std::vector<std::vector<Binding>> bindings;

  bool writes() const { return prefix->kind == Prefix::Kind::Put; }
};

/// Those that a thread is about to make while it rests at the agent. Of a chain that
/// `Origin::isAccess` marks, they are all its prefixes, whichever way its branches go.
std::vector<PlainAccess> plainAccessesAt(const Program& program, const Agent& agent);

}  // namespace lunsen::tccs
