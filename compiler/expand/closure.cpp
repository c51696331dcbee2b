#include "lunsen/compiler/expand/closure.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/compiler/tccs/print.h"
#include "lunsen/runtime/support/sorted.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::tccs {
namespace {

constexpr std::size_t mostPrefixes = 300'000;
constexpr std::size_t mostValuesInName = 6;

using Valuation = std::vector<Integer>;

struct ThreadState {
  ThreadId thread;
  Local local;
};

/// A move whose outcome depends on what others do.
struct Request {
  ThreadState from;
  Move move;
};

/// Counts the prefixes, and blames the part of the source that has most of them.
class Tally {
public:
  void charge(SourceRange cause, std::string_view kind) {
    Entry& entry = entries_.try_emplace(cause.begin, Entry{cause, kind}).first->second;
    ++entry.count;
    if (++total_ <= mostPrefixes) {
      return;
    }
    const auto countOf = [](const auto& item) { return item.second.count; };
    const Entry& worst = std::ranges::max_element(entries_, {}, countOf)->second;
    failAt(
        worst.cause,
        fmt::format("the Workbench text would have more than {} prefixes, most of all for this {}",
                    fmt::group_digits(mostPrefixes), worst.kind),
        "plain CCS spells out every value: use smaller types, or 'check' and 'minimise', which do "
        "not");
  }

private:
  struct Entry {
    SourceRange cause;
    std::string_view kind;
    std::size_t count = 0;
  };

  std::unordered_map<std::uint32_t, Entry> entries_;
  std::size_t total_ = 0;
};

/// Pairs each request with each valuation or message it could meet, as both are found.
class Closer {
public:
  Closer(Expansion& expansion, const Spelling& spell)
      : expansion_(expansion),
        program_(expansion.program()),
        network_(expansion.network()),
        groups_(groupMemory(expansion)),
        spell_(spell),
        stateOfLocal_(program_.threads.size()),
        memories_(groups_.groups.size()),
        mailboxes_(network_.channels.size()) {
    for (const std::string& action : expansion.alphabet()) {
      taken_.reserve(llvm::StringRef(spell(action)).ltrim('\'').str());
    }
  }

  Closure run() && {
    for (const ThreadId id : program_.threads.ids()) {
      closure_.automata.push_back(
          {fmt::format("Thread {}: {}", indexOf(id), program_.threads[id].name)});
      reach({id, expansion_.initial(id)});
    }
    for (const GroupId id : groups_.groups.ids()) {
      addMemory(id);
    }
    while (!pendingStates_.empty() || !pendingValuations_.empty()) {
      if (pendingStates_.empty()) {
        const auto [group, state] = takeFront(pendingValuations_);
        serveAll(group, state);
      } else {
        expand(takeFront(pendingStates_));
      }
    }
    sortUnique(closure_.internal);
    return std::move(closure_);
  }

private:
  struct Memory {
    SequenceTable valuations;
    std::uint32_t served = 0;
    std::vector<Request> requests;
    std::set<std::pair<CellId, Value>> writes;
  };

  struct Mailbox {
    std::set<Value> values;
    std::vector<Request> receivers;
  };

  template <class Item>
  static Item takeFront(std::deque<Item>& queue) {
    const Item item = queue.front();
    queue.pop_front();
    return item;
  }

  // Threads

  std::uint32_t reach(ThreadState state) {
    std::vector<Automaton::State>& states = closure_.automata[indexOf(state.thread)].states;
    const auto [entry, isNew] = stateOfLocal_[state.thread].try_emplace(state.local, states.size());
    if (isNew) {
      states.push_back({nameOf(state)});
      pendingStates_.push_back(state);
    }
    return entry->second;
  }

  std::string nameOf(ThreadState state) {
    const Agent& agent = expansion_.agentAt(state.thread, state.local);
    std::string name = fmt::format("{}_t{}", agentStem(program_, agent), indexOf(state.thread));
    const Machine& machine = expansion_.load(state.thread, state.local);
    const bool showsValues = agent.parameters.size() <= mostValuesInName && !agent.isLoneTau();
    for (const VarId parameter : showsValues ? agent.parameters : std::vector<VarId>{}) {
      name += "_" + program_.types().show(program_.expressions[parameter].type, machine[parameter]);
    }
    return name;
  }

  void addSummand(ThreadState from, ccs::Action action, Local target) {
    const Automaton::Summand summand{action, reach({from.thread, target})};
    if (closure_.automata[indexOf(from.thread)]
            .states[reach(from)]
            .summands.insert(summand)
            .second) {
      tally_.charge(expansion_.agentAt(from.thread, from.local).origin.statement, "command");
    }
  }

  void expand(ThreadState state) {
    for (const Move& move : expansion_.expand(state.thread, state.local).moves) {
      if (move.kind == MoveKind::Act) {
        addSummand(state, visible(move.label()), move.target);
      } else if (move.kind == MoveKind::Read || move.kind == MoveKind::Write) {
        request({state, move});
      } else if (const auto port = expansion_.portOf(move.channel());
                 !port || !program_.ports[port->whole].visible) {
        // A visible port needs nothing more: its two actions are not restricted, and meet by
        // themselves.
        communicate({state, move});
      }
    }
  }

  void communicate(const Request& request) {
    const Move& move = request.move;
    Mailbox& mailbox = mailboxes_[move.channel()];
    if (move.kind == MoveKind::Receive) {
      mailbox.receivers.push_back(request);
      for (const Value value : mailbox.values) {
        deliver(request, value);
      }
      return;
    }
    addSummand(request.from, message(move.channel(), move.value).complement(), move.target);
    if (mailbox.values.insert(move.value).second) {
      for (const Request& receiver : mailbox.receivers) {
        deliver(receiver, move.value);
      }
    }
  }

  void deliver(const Request& receiver, Value value) {
    addSummand(receiver.from, message(receiver.move.channel(), value), afterInput(receiver, value));
  }

  Local afterInput(const Request& request, Value value) {
    return expansion_.afterInput(request.from.thread, request.from.local, request.move.alternative,
                                 value);
  }

  // Memory

  Automaton& automatonOf(GroupId group) {
    return closure_.automata[program_.threads.size() + indexOf(group)];
  }

  void addMemory(GroupId id) {
    Valuation initial;
    std::vector<std::string> names;
    for (const CellId cell : groups_.groups[id].cells) {
      initial.push_back(network_.cells[cell].initial);
      names.push_back(expansion_.cellName(cell));
    }
    const char* heading = names.size() == 1 ? "Variable " : "Variables that atomic blocks join: ";
    closure_.automata.push_back({heading + llvm::join(names, ", ")});
    reach(id, initial);
  }

  std::uint32_t reach(GroupId group, const Valuation& valuation) {
    const std::uint32_t state = memories_[group].valuations.intern(valuation);
    if (state == automatonOf(group).states.size()) {
      const std::vector<CellId>& cells = groups_.groups[group].cells;
      std::string name = "Reg_" + expansion_.cellName(cells.front());
      for (std::size_t index = 0; cells.size() <= mostValuesInName && index < cells.size();
           ++index) {
        name += "_" + expansion_.cellValue(cells[index], static_cast<Value>(valuation[index]));
      }
      automatonOf(group).states.push_back({name});
      pendingValuations_.emplace_back(group, state);
    }
    return state;
  }

  void request(const Request& request) {
    const Move& move = request.move;
    const GroupId group = groups_.groupOf[move.cell()];
    Memory& memory = memories_[group];
    if (move.kind == MoveKind::Write && !move.glued) {
      addSummand(request.from, access("write", move.cell(), move.value).complement(), move.target);
      if (!memory.writes.emplace(move.cell(), move.value).second) {
        return;
      }
    }
    memory.requests.push_back(request);
    for (std::uint32_t state = 0; state < memory.served; ++state) {
      serve(group, state, request);
    }
  }

  void serveAll(GroupId group, std::uint32_t state) {
    memories_[group].served = state + 1;
    for (const Request& request : memories_[group].requests) {
      serve(group, state, request);
    }
    for (const CellId id : groups_.groups[group].cells) {
      const Cell& cell = network_.cells[id];
      Valuation valuation = valuationOf(group, state);
      Integer& content = valuation[groups_.positionOf[id]];
      if (!cell.shownBy.empty()) {
        addSummand(group, state, visible(cell.shownBy[content]), valuation);
      }
      for (content = 0; content < std::ssize(cell.setBy); ++content) {
        addSummand(group, state, visible(cell.setBy[content]), valuation);
        charge(group);
      }
    }
  }

  void serve(GroupId group, std::uint32_t state, const Request& request) {
    charge(group);
    const Move& move = request.move;
    Valuation valuation = valuationOf(group, state);
    Integer& content = valuation[groups_.positionOf[move.cell()]];
    if (move.glued) {
      transact(group, state, request);
    } else if (move.kind == MoveKind::Write) {
      content = move.value;
      addSummand(group, state, access("write", move.cell(), move.value), valuation);
    } else {
      const ccs::Action read = access("read", move.cell(), static_cast<Value>(content));
      addSummand(group, state, read.complement(), valuation);
      addSummand(request.from, read, afterInput(request, static_cast<Value>(content)));
    }
  }

  /// The whole block is one action, whose name says what it finds and what it leaves.
  void transact(GroupId group, std::uint32_t state, Request request) {
    const ThreadState start = request.from;
    Valuation valuation = valuationOf(group, state);
    std::map<CellId, Value> found;
    std::map<CellId, Value> left;
    while (request.move.glued) {
      const Move& move = request.move;
      Integer& content = valuation[groups_.positionOf[move.cell()]];
      if (move.kind == MoveKind::Write) {
        content = left[move.cell()] = move.value;
      } else if (!left.contains(move.cell())) {
        found[move.cell()] = static_cast<Value>(content);
      }
      request.from.local =
          move.takesInput() ? afterInput(request, static_cast<Value>(content)) : move.target;
      const LocalState next = expansion_.expand(start.thread, request.from.local);
      if (next.moves.empty()) {
        return;
      }
      request.move = next.moves.front();
    }
    const ccs::Action action = transaction(found, left);
    addSummand(group, state, action, valuation);
    addSummand(start, action.complement(), request.move.target);
  }

  Valuation valuationOf(GroupId group, std::uint32_t state) const {
    const SequenceTable::Sequence stored = memories_[group].valuations[state];
    return {stored.begin(), stored.end()};
  }

  void addSummand(GroupId group, std::uint32_t state, ccs::Action action, const Valuation& next) {
    const std::uint32_t target = reach(group, next);
    automatonOf(group).states[state].summands.insert({action, target});
  }

  void charge(GroupId id) {
    const MemoryGroups::Group& group = groups_.groups[id];
    if (group.block) {
      tally_.charge(program_.blocks[*group.block], "block and the variables it joins");
    } else {
      tally_.charge(program_.registers[expansion_.cells()[group.cells.front()].whole].declaration,
                    "variable");
    }
  }

  // Actions

  ccs::Action visible(Label label) {
    return label == Label::Tau
               ? ccs::Action{}
               : ccs::parseAction(spell_(expansion_.labels()[label]), closure_.names);
  }

  /// `key` tells the action from any other that would like the same name.
  template <class Wish>
  ccs::Action internal(const std::vector<Integer>& key, const Wish& wish) {
    const std::uint32_t number = internalKeys_.intern(key);
    if (number == closure_.internal.size()) {
      closure_.internal.push_back(closure_.names.visible(taken_.claim(wish())));
    }
    return {closure_.internal[number]};
  }

  ccs::Action message(ChannelId channel, Value value) {
    return internal({'m', indexOf(channel), value},
                    [&] { return expansion_.actionName(channel, '!', value); });
  }

  ccs::Action access(std::string_view verb, CellId cell, Value value) {
    return internal({verb.front(), indexOf(cell), value},
                    [&] { return fmt::format("{}{}", verb, holding(cell, value)); });
  }

  ccs::Action transaction(const std::map<CellId, Value>& found,
                          const std::map<CellId, Value>& left) {
    std::vector<Integer> key{'t', std::ssize(found)};
    std::string name = "atomic";
    for (const auto* part : {&found, &left}) {
      name += part == &left && !left.empty() ? "_then" : "";
      for (const auto& [cell, value] : *part) {
        key.insert(key.end(), {indexOf(cell), value});
        name += part->size() <= mostValuesInName ? holding(cell, value) : "";
      }
    }
    return internal(key, [&] { return name; });
  }

  std::string holding(CellId cell, Value value) const {
    return fmt::format("_{}_{}", expansion_.cellName(cell), expansion_.cellValue(cell, value));
  }

  Expansion& expansion_;
  const Program& program_;
  const Network network_;
  const MemoryGroups groups_;
  const Spelling& spell_;
  Closure closure_;
  Tally tally_;
  UniqueNames taken_;
  SequenceTable internalKeys_;
  Table<ThreadId, llvm::DenseMap<Local, std::uint32_t>> stateOfLocal_;
  Table<GroupId, Memory> memories_;
  Table<ChannelId, Mailbox> mailboxes_;
  std::deque<ThreadState> pendingStates_;
  std::deque<std::pair<GroupId, std::uint32_t>> pendingValuations_;
};

}  // namespace

Closure close(Expansion& expansion, const Spelling& spell) {
  return Closer(expansion, spell).run();
}

}  // namespace lunsen::tccs
