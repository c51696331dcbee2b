#pragma once

#include "lunsen/compiler/csp/process/process_space.h"
#include "lunsen/runtime/check/check.h"

namespace lunsen::csp {

struct AssertionSettings {
  bool reduces = true;
  unsigned threads = 1;
  /// Diagrams look only for the deadlocks of a network.
  Engine engine = Engine::Explicit;
  /// Up to so many, to make a network would cost more than it saves.
  std::uint64_t fewStates = 2'000;
};

/// A counterexample in `subject`, which is the space of the assertion's subject; or nothing if it
/// holds. It says in `search` how it went about that. Throws `InputError` and `LimitReached`.
std::optional<Evidence> refute(const Assertion& assertion, ProcessSpace& subject,
                               AssertionSettings settings, CheckOutcome& search, Budget& budget);

}  // namespace lunsen::csp
