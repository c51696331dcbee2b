#include "lunsen/compiler/lunsen/expand/automata.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/lunsen/tccs/actions.h"
#include "lunsen/compiler/lunsen/tccs/print.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

constexpr std::size_t mostValuesInName = 6;

/// What the memory must hold for a way to exist. One through an `else` depends on what shut the
/// others too.
std::map<CellId, Value> foundOn(const Ways& way, const std::map<CellId, Value>& readOnAnyWay) {
  std::map<CellId, Value> found;
  std::set<CellId> written;
  for (const Ways::Passage& passage : way.passages()) {
    const Move& move = *passage.entry;
    if (move.kind == MoveKind::Otherwise) {
      return readOnAnyWay;
    }
    if (move.kind == MoveKind::Write) {
      written.insert(move.cell());
    } else if (move.kind == MoveKind::Read && !written.contains(move.cell())) {
      found[move.cell()] = passage.input;
    }
  }
  return found;
}

}  // namespace

AutomataBuilder::AutomataBuilder(Expansion& expansion, const Spelling& spell)
    : expansion_(expansion),
      program_(expansion.program()),
      network_(expansion.network()),
      memory_(groupMemory(expansion)),
      blocks_(expansion),
      spell_(spell),
      stateOfLocal_(program_.threads.size()),
      valuations_(memory_.groups.size()) {
  for (const std::string& action : alphabetOf(expansion.program())) {
    taken_.reserve(llvm::StringRef(spell(action)).ltrim('\'').str());
  }
  for (const ThreadId id : program_.threads.ids()) {
    automata_.all.push_back({fmt::format("Thread {}: {}", indexOf(id), program_.threads[id].name)});
    reach({id, expansion_.initial(id)});
  }
  for (const GroupId id : memory_.groups.ids()) {
    Valuation initial;
    std::vector<std::string> names;
    for (const CellId cell : memory_.groups[id].cells) {
      initial.push_back(network_.cells[cell].initial);
      names.push_back(expansion_.cellName(cell));
    }
    const char* heading = names.size() == 1 ? "Variable " : "Variables that atomic blocks join: ";
    automata_.all.push_back({heading + llvm::join(names, ", ")});
    reach(id, initial);
  }
}

Automata AutomataBuilder::finish() && {
  sortUnique(automata_.internal);
  return std::move(automata_);
}

// Threads

std::uint32_t AutomataBuilder::reach(ThreadState state) {
  std::vector<Automaton::State>& states = automata_.all[indexOf(state.thread)].states;
  const auto [entry, isNew] = stateOfLocal_[state.thread].try_emplace(state.local, states.size());
  if (isNew) {
    states.push_back({nameOf(state)});
    newThreadStates.push_back(state);
  }
  return entry->second;
}

std::string AutomataBuilder::nameOf(ThreadState state) {
  const Agent& agent = expansion_.agentAt(state.thread, state.local);
  std::string name = fmt::format("{}_t{}", agentStem(program_, agent), indexOf(state.thread));
  if (agent.parameters.size() > mostValuesInName || agent.isLoneTau()) {
    return name;
  }
  const Machine& machine = expansion_.load(state.thread, state.local);
  for (const VarId parameter : agent.parameters.toVector()) {
    name += "_" + program_.types().show(program_.expressions[parameter].type, machine[parameter]);
  }
  return name;
}

std::vector<ThreadMove> AutomataBuilder::movesOf(ThreadState state) {
  std::vector<ThreadMove> moves;
  for (const Move& move : expansion_.expand(state.thread, state.local).moves) {
    const bool communicates = move.kind == MoveKind::Send || move.kind == MoveKind::Receive;
    const auto port = communicates ? expansion_.portOf(move.channel()) : std::nullopt;
    if (!port || !program_.ports[port->whole].visible) {
      moves.push_back({state, move});
    }
  }
  return moves;
}

std::optional<GroupId> AutomataBuilder::groupOf(const ThreadMove& step) const {
  const Move& move = step.move;
  if (move.glued) {
    const Arm& arm = expansion_.armAt(step.from.thread, step.from.local, move.alternative);
    return memory_.groupOfBlock[*arm.prefix->block];
  }
  const bool accesses = move.kind == MoveKind::Read || move.kind == MoveKind::Write;
  return accesses ? std::optional(memory_.groupOf[move.cell()]) : std::nullopt;
}

void AutomataBuilder::act(const ThreadMove& act) {
  if (act.move.glued) {
    transact(std::nullopt, act);
  } else {
    addSummand(act.from, visible(act.move.label()), act.move.target);
  }
}

void AutomataBuilder::send(const ThreadMove& send) {
  addSummand(send.from, message(send.move.channel(), send.move.value).complement(),
             send.move.target);
}

void AutomataBuilder::receive(const ThreadMove& receive, Value value) {
  addSummand(receive.from, message(receive.move.channel(), value), afterInput(receive, value));
}

void AutomataBuilder::offerWrite(const ThreadMove& write) {
  addSummand(write.from, plainAccess("write", write.move.cell(), write.move.value).complement(),
             write.move.target);
}

Local AutomataBuilder::afterInput(const ThreadMove& input, Value value) {
  return expansion_.afterInput(input.from.thread, input.from.local, input.move.alternative, value);
}

void AutomataBuilder::addSummand(ThreadState from, ccs::Action action, Local target) {
  const std::uint32_t source = reach(from);
  const Automaton::Summand summand{action, reach({from.thread, target})};
  if (automata_.all[indexOf(from.thread)].states[source].summands.insert(summand).second) {
    tally_.charge(expansion_.agentAt(from.thread, from.local).origin.statement, "command");
  }
}

// Memory

Automaton& AutomataBuilder::automatonOf(GroupId group) {
  return automata_.all[program_.threads.size() + indexOf(group)];
}

MemoryState AutomataBuilder::reach(GroupId group, const Valuation& valuation) {
  const MemoryState state{group, valuations_[group].intern(valuation)};
  if (state.number == automatonOf(group).states.size()) {
    const std::vector<CellId>& cells = memory_.groups[group].cells;
    std::string name = "Reg_" + expansion_.cellName(cells.front());
    for (std::size_t index = 0; cells.size() <= mostValuesInName && index < cells.size(); ++index) {
      name += "_" + expansion_.cellValue(cells[index], static_cast<Value>(valuation[index]));
    }
    automatonOf(group).states.push_back({name});
    newMemoryStates.push_back(state);
  }
  return state;
}

AutomataBuilder::Valuation AutomataBuilder::valuationOf(MemoryState state) const {
  const SequenceTable::Sequence stored = valuations_[state.group][state.number];
  return {stored.begin(), stored.end()};
}

void AutomataBuilder::observe(MemoryState state) {
  for (const CellId id : memory_.groups[state.group].cells) {
    const Cell& cell = network_.cells[id];
    if (cell.shownBy.empty() && cell.setBy.empty()) {
      continue;
    }
    Valuation valuation = valuationOf(state);
    Integer& content = valuation[memory_.positionOf[id]];
    if (!cell.shownBy.empty()) {
      addSummand(state, visible(cell.shownBy[content]), valuation);
    }
    for (content = 0; content < std::ssize(cell.setBy); ++content) {
      addSummand(state, visible(cell.setBy[content]), valuation);
    }
  }
}

void AutomataBuilder::access(MemoryState state, const ThreadMove& access) {
  const Move& move = access.move;
  if (move.glued) {
    transact(state, access);
    return;
  }
  Valuation valuation = valuationOf(state);
  Integer& content = valuation[memory_.positionOf[move.cell()]];
  if (move.kind == MoveKind::Write) {
    content = move.value;
    addSummand(state, plainAccess("write", move.cell(), move.value), valuation);
  } else {
    const ccs::Action read = plainAccess("read", move.cell(), static_cast<Value>(content));
    addSummand(state, read.complement(), valuation);
    addSummand(access.from, read, afterInput(access, static_cast<Value>(content)));
  }
}

/// Each way through a block is one action, whose name says what it finds and what it leaves.
void AutomataBuilder::transact(std::optional<MemoryState> state, const ThreadMove& step) {
  const Valuation before = state ? valuationOf(*state) : Valuation();
  std::map<CellId, Value> readOnAnyWay;
  const auto read = [&](CellId cell) {
    return readOnAnyWay[cell] = static_cast<Value>(before[memory_.positionOf[cell]]);
  };
  const auto forEachWay = [&](Ways::Visitor visit) {
    blocks_.forEachWay(step.from.thread, step.from.local, step.move.alternative, read, visit);
  };
  // An endless loop is found out before any time goes into its ever longer ways.
  forEachWay([](Local /*end*/) {});
  forEachWay([&](Local end) {
    const std::map<CellId, Value> found = foundOn(blocks_.way(), readOnAnyWay);
    if (found.empty() && blocks_.way().stores().empty()) {
      addSummand(step.from, {}, end);
    } else {
      addTransaction(*state, step.from, found, end);
    }
  });
}

void AutomataBuilder::addTransaction(MemoryState state, ThreadState from,
                                     const std::map<CellId, Value>& found, Local end) {
  Valuation after = valuationOf(state);
  std::map<CellId, Value> left;
  for (const auto& [cell, value] : blocks_.way().stores()) {
    left[idAt<CellId>(cell)] = value;
    after[memory_.positionOf[idAt<CellId>(cell)]] = value;
  }
  const ccs::Action action = transaction(found, left);
  addSummand(state, action, after);
  addSummand(from, action.complement(), end);
}

void AutomataBuilder::addSummand(MemoryState from, ccs::Action action, const Valuation& next) {
  const Automaton::Summand summand{action, reach(from.group, next).number};
  if (automatonOf(from.group).states[from.number].summands.insert(summand).second) {
    charge(from.group);
  }
}

void AutomataBuilder::charge(GroupId id) {
  const MemoryGroups::Group& group = memory_.groups[id];
  if (group.block) {
    tally_.charge(program_.blocks[*group.block], "block and the variables it joins");
  } else {
    const RegisterId variable = expansion_.cells()[group.cells.front()].whole;
    tally_.charge(program_.registers[variable].declaration, "variable");
  }
}

// Actions

ccs::Action AutomataBuilder::visible(Label label) {
  return label == Label::Tau
             ? ccs::Action{}
             : ccs::parseAction(spell_(expansion_.labels()[label]), automata_.names);
}

/// `key` tells the action from any other that would like the same name.
ccs::Action AutomataBuilder::internal(const std::vector<Integer>& key,
                                      llvm::function_ref<std::string()> wish) {
  const std::uint32_t number = internalKeys_.intern(key);
  if (number == automata_.internal.size()) {
    automata_.internal.push_back(automata_.names.visible(taken_.claim(wish())));
  }
  return {automata_.internal[number]};
}

ccs::Action AutomataBuilder::message(ChannelId channel, Value value) {
  return internal({'m', indexOf(channel), value},
                  [&] { return expansion_.actionName(channel, '!', value); });
}

ccs::Action AutomataBuilder::plainAccess(std::string_view verb, CellId cell, Value value) {
  return internal({verb.front(), indexOf(cell), value},
                  [&] { return std::string(verb) + holding(cell, value); });
}

ccs::Action AutomataBuilder::transaction(const std::map<CellId, Value>& found,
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

std::string AutomataBuilder::holding(CellId cell, Value value) const {
  return fmt::format("_{}_{}", expansion_.cellName(cell), expansion_.cellValue(cell, value));
}

}  // namespace lunsen::tccs
