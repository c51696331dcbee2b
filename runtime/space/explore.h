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

/// The same, by taking a new search that counts transitions to its end.
void measure(Search& search, Size& size);

/// Adds the states of the search's current batch to `lts`.
void appendBatch(const Search& search, Lts& lts);

/// The graph, reduced if that is allowed and the space knows how. It is the same on any number of
/// threads.
Behaviour exploreBehaviour(StateSpace& whole, Budget& budget, unsigned threads = 1,
                           Preserving preserving = Preserving::Everything);

/// The same, with `@` taken for `0`.
Lts explore(StateSpace& space, Budget& budget, unsigned threads = 1);

}  // namespace lunsen
