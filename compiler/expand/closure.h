#pragma once

#include "lunsen/compiler/expand/memory_groups.h"
#include "lunsen/runtime/ccs/system.h"

namespace lunsen::tccs {

/// How a visible action is written in CCS: `enter!1` as `'enter_1`.
using Spelling = std::function<std::string(const std::string& action)>;

/// A sequential agent of basic CCS as a graph. State 0 is the initial one.
struct Automaton {
  struct Summand {
    ccs::Action action;
    std::uint32_t target;
    auto operator<=>(const Summand&) const = default;
  };

  struct State {
    std::string name;
    std::set<Summand> summands;
  };

  std::string description;
  std::vector<State> states;
};

struct Closure {
  Labels names;
  ccs::NameSet internal;
  std::vector<Automaton> automata;
};

/// Expands every thread and register as far as the values that are ever written or sent lead it.
/// Throws `InputError`, naming the cause, if that is more than the Workbench text may hold.
Closure close(Expansion& expansion, const Spelling& spell);

}  // namespace lunsen::tccs
