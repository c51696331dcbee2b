#pragma once

#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

struct Size {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
};

/// Counts without storing transitions. If the budget runs out, `size` holds the counts so far.
void measure(StateSpace& space, unsigned threads, Budget& budget, Size& size);

/// Adds the states of the search's current batch to `lts`.
void appendBatch(const Search& search, Lts& lts);

Behaviour exploreBehaviour(StateSpace& space, Budget& budget);

/// The same, with `@` taken for `0`.
Lts explore(StateSpace& space, Budget& budget);

}  // namespace lunsen
