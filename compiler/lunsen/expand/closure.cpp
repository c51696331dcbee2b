#include "lunsen/compiler/lunsen/expand/closure.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/network/network_space.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen::tccs {
namespace {

constexpr State mostFollowedStates = 200'000;

class ValueClosure {
public:
  ValueClosure(Expansion& expansion, const Spelling& spell, Budget& budget)
      : builder_(expansion, spell), budget_(budget), memories_(builder_.memory().groups.size()) {}

  Automata run() && {
    while (!builder_.newThreadStates.empty() || !builder_.newMemoryStates.empty()) {
      if (builder_.newThreadStates.empty()) {
        serve(takeFront(builder_.newMemoryStates));
        continue;
      }
      for (const ThreadMove& move : builder_.movesOf(takeFront(builder_.newThreadStates))) {
        add(move);
      }
    }
    return std::move(builder_).finish();
  }

private:
  struct Memory {
    std::uint32_t served = 0;
    std::vector<ThreadMove> accesses;
    std::set<std::pair<CellId, Value>> writes;
  };

  struct Mailbox {
    std::set<Value> values;
    std::vector<ThreadMove> receives;
  };

  template <class Item>
  static Item takeFront(std::deque<Item>& queue) {
    const Item item = queue.front();
    queue.pop_front();
    return item;
  }

  void add(const ThreadMove& step) {
    if (step.move.kind == MoveKind::Send) {
      addSend(step);
    } else if (step.move.kind == MoveKind::Receive) {
      addReceive(step);
    } else if (const std::optional<GroupId> group = builder_.groupOf(step)) {
      addAccess(step, *group);
    } else {
      builder_.act(step);
    }
  }

  void addSend(const ThreadMove& send) {
    builder_.send(send);
    Mailbox& mailbox = mailboxes_[send.move.channel()];
    if (mailbox.values.insert(send.move.value).second) {
      for (const ThreadMove& receive : mailbox.receives) {
        builder_.receive(receive, send.move.value);
      }
    }
  }

  void addReceive(const ThreadMove& receive) {
    Mailbox& mailbox = mailboxes_[receive.move.channel()];
    mailbox.receives.push_back(receive);
    for (const Value value : mailbox.values) {
      builder_.receive(receive, value);
    }
  }

  void addAccess(const ThreadMove& access, GroupId group) {
    const Move& move = access.move;
    Memory& memory = memories_[group];
    if (move.kind == MoveKind::Write && !move.glued) {
      builder_.offerWrite(access);
      if (!memory.writes.emplace(move.cell(), move.value).second) {
        return;
      }
    }
    memory.accesses.push_back(access);
    for (std::uint32_t number = 0; number < memory.served; ++number) {
      builder_.access({group, number}, access);
    }
    budget_.spend(memory.served);
  }

  void serve(MemoryState state) {
    Memory& memory = memories_[state.group];
    memory.served = state.number + 1;
    for (const ThreadMove& access : memory.accesses) {
      builder_.access(state, access);
    }
    builder_.observe(state);
    budget_.spend(memory.accesses.size());
  }

  AutomataBuilder builder_;
  Budget& budget_;
  Table<GroupId, Memory> memories_;
  std::map<ChannelId, Mailbox> mailboxes_;
};

void addStepsOf(const Snapshot& state, const Program& program, AutomataBuilder& builder) {
  Table<GroupId, MemoryState> memory;
  for (const GroupId group : builder.memory().groups.ids()) {
    AutomataBuilder::Valuation valuation;
    for (const CellId cell : builder.memory().groups[group].cells) {
      valuation.push_back(state.valueOf(cell));
    }
    builder.observe(memory[memory.add(builder.reach(group, valuation))]);
  }
  std::vector<ThreadMove> moves;
  for (const ThreadId thread : program.threads.ids()) {
    llvm::append_range(moves, builder.movesOf({thread, state.localOf(indexOf(thread))}));
  }
  for (const ThreadMove& step : moves) {
    const Move& move = step.move;
    if (const std::optional<GroupId> group = builder.groupOf(step)) {
      builder.access(memory[*group], step);
    } else if (move.kind == MoveKind::Send) {
      builder.send(step);
      const auto meets = [&](const ThreadMove& other) {
        return other.move.kind == MoveKind::Receive && other.move.channel() == move.channel();
      };
      for (const ThreadMove& receive : llvm::make_filter_range(moves, meets)) {
        builder.receive(receive, move.value);
      }
    } else if (move.kind != MoveKind::Receive) {
      builder.act(step);
    }
    if (move.kind == MoveKind::Write && !move.glued) {
      builder.offerWrite(step);
    }
  }
}

}  // namespace

Automata closeOverValues(Expansion& expansion, const Spelling& spell, Budget& budget) {
  return ValueClosure(expansion, spell, budget).run();
}

std::optional<Automata> followReachableStates(Expansion& expansion, const Spelling& spell,
                                              Budget& budget) {
  const std::unique_ptr<NetworkSpace> space = makeStateSpace(expansion.network());
  Search search(*space, budget);
  while (search.advance()) {
    if (search.stateCount() > mostFollowedStates) {
      return std::nullopt;
    }
  }
  AutomataBuilder builder(expansion, spell);
  for (State state = 0; state < search.stateCount(); ++state) {
    const PackedState words = search.copyOf(state);
    addStepsOf(*space->snapshot(words), expansion.program(), builder);
    budget.spend(expansion.program().threads.size());
  }
  return std::move(builder).finish();
}

}  // namespace lunsen::tccs
