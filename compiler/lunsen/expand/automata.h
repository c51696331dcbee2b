#pragma once

#include <deque>
#include <set>

#include <llvm/ADT/DenseMap.h>

#include "lunsen/compiler/lunsen/expand/blocks.h"
#include "lunsen/compiler/lunsen/expand/memory_groups.h"
#include "lunsen/compiler/lunsen/expand/tally.h"
#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/support/unique_names.h"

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

/// One for each thread, and then one for each group of cells.
struct Automata {
  Labels names;
  ccs::NameSet internal;
  std::vector<Automaton> all;
};

struct ThreadState {
  ThreadId thread;
  Local local;
};

struct MemoryState {
  GroupId group;
  std::uint32_t number;
};

struct ThreadMove {
  ThreadState from;
  Move move;
};

/// Writes down the summands of each step it is told of. Which steps those are is up to its caller.
/// Throws `InputError` when there are more than the Workbench text may hold.
class AutomataBuilder {
public:
  using Valuation = std::vector<Integer>;

  AutomataBuilder(Expansion& expansion, const Spelling& spell);

  /// States that have been reached, for a caller that wants to go on from them.
  std::deque<ThreadState> newThreadStates;
  std::deque<MemoryState> newMemoryStates;

  const MemoryGroups& memory() const { return memory_; }
  MemoryState reach(GroupId group, const Valuation& valuation);

  /// Without the sends and receives of visible ports: their actions are not restricted, so they
  /// meet with no summands of their own.
  std::vector<ThreadMove> movesOf(ThreadState state);

  /// The memory that a read, a write or an atomic block needs, if any.
  std::optional<GroupId> groupOf(const ThreadMove& step) const;

  /// A step that needs neither a partner nor the memory.
  void act(const ThreadMove& act);
  void send(const ThreadMove& send);
  void receive(const ThreadMove& receive, Value value);
  /// The thread's side of a write, which does not depend on the memory.
  void offerWrite(const ThreadMove& write);
  /// The memory's side of a write, or both sides of a read or an atomic block.
  void access(MemoryState state, const ThreadMove& access);
  void observe(MemoryState state);

  Automata finish() &&;

private:
  std::uint32_t reach(ThreadState state);
  std::string nameOf(ThreadState state);
  Automaton& automatonOf(GroupId group);
  Valuation valuationOf(MemoryState state) const;
  void transact(std::optional<MemoryState> state, const ThreadMove& step);
  void addTransaction(MemoryState state, ThreadState from, const std::map<CellId, Value>& found,
                      Local end);
  Local afterInput(const ThreadMove& input, Value value);
  void addSummand(ThreadState from, ccs::Action action, Local target);
  void addSummand(MemoryState from, ccs::Action action, const Valuation& next);
  void charge(GroupId id);

  ccs::Action visible(Label label);
  ccs::Action internal(const std::vector<Integer>& key, llvm::function_ref<std::string()> wish);
  ccs::Action message(ChannelId channel, Value value);
  ccs::Action plainAccess(std::string_view verb, CellId cell, Value value);
  ccs::Action transaction(const std::map<CellId, Value>& found,
                          const std::map<CellId, Value>& left);
  std::string holding(CellId cell, Value value) const;

  Expansion& expansion_;
  const Program& program_;
  const Network network_;
  const MemoryGroups memory_;
  BlockRunner blocks_;
  const Spelling& spell_;
  Automata automata_;
  Tally tally_;
  UniqueNames taken_;
  SequenceTable internalKeys_;
  Table<ThreadId, llvm::DenseMap<Local, std::uint32_t>> stateOfLocal_;
  Table<GroupId, SequenceTable> valuations_;
};

}  // namespace lunsen::tccs
