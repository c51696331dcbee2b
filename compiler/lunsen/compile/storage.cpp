#include "lunsen/compiler/lunsen/compile/storage.h"

#include <bit>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {
namespace {

/// Hands out numbers to lifetimes in the order of their beginnings, and takes them back.
class Pool {
public:
  std::optional<std::uint32_t> takeFreeAt(std::uint32_t agent) {
    for (; !busy_.empty() && busy_.begin()->first < agent; busy_.erase(busy_.begin())) {
      free_.insert(busy_.begin()->second);
    }
    return free_.empty() ? std::nullopt : std::optional(free_.extract(free_.begin()).value());
  }

  void keepUntil(std::uint32_t agent, std::uint32_t number) { busy_.emplace(agent, number); }

private:
  std::multimap<std::uint32_t, std::uint32_t> busy_;
  std::set<std::uint32_t> free_;
};

}  // namespace

Storage::Storage(const Program& program, const Control& control, ts::Builder& build,
                 bool sharesSlots)
    : Translator(program.expressions, build),
      program_(program),
      control_(control),
      sharesSlots_(sharesSlots) {
  const Table<ThreadId, std::vector<Lifetime>> lifetimes = lifetimesIn(program);
  for (const ThreadId thread : program.threads.ids()) {
    build.system.threads.push_back({build.addSlot(control.positionsOf(thread).size() - 1)});
    houseThread(thread, lifetimes[thread]);
  }
  houseRegisters();
}

// Layout

void Storage::houseThread(ThreadId thread, const std::vector<Lifetime>& lifetimes) {
  VariableSet heldAtRest;
  VariableSet::Uniter uniter;
  for (const Control::Position& position : control_.positionsOf(thread)) {
    if (position.agent) {
      uniter.addTo(heldAtRest, program_.agents[*position.agent].parameters);
    }
  }
  ts::System& system = build_.system;
  ts::Clearing whole{static_cast<std::uint32_t>(system.width() - 1)};
  std::map<Word, Pool> slotsByWidth;
  Pool temps;
  std::uint32_t tempCount = 0;
  for (const auto& [variable, first, last] : lifetimes) {
    const Word highest = highestOf(program_.expressions[variable].type);
    const bool isSlot = heldAtRest.contains(variable) && highest > 0;
    Pool& pool = isSlot ? slotsByWidth[std::bit_width(highest)] : temps;
    std::optional<std::uint32_t> number =
        isSlot && !sharesSlots_ ? std::nullopt : pool.takeFreeAt(first);
    if (!number && isSlot) {
      number = indexOf(build_.addSlot(highest));
      const ts::Slot& slot = system.slots[idAt<ts::SlotId>(*number)];
      whole.kept.resize(system.width() - whole.firstWord, ~Word{0});
      whole.kept.back() &= ~(slot.mask() << slot.shift);
    } else if (!number) {
      number = tempCount++;
    }
    pool.keepUntil(last, *number);
    homes_[{indexOf(thread), indexOf(variable)}] = {isSlot, *number};
  }
  system.tempCount = std::max(system.tempCount, tempCount);
  wholeClearings_.add(std::move(whole));
}

void Storage::houseRegisters() {
  const Table<RegisterId, bool> hasComputedIndex = registersWithComputedIndex(program_);
  ts::System& system = build_.system;
  for (const RegisterId id : program_.registers.ids()) {
    const Register& own = program_.registers[id];
    const Word highest = highestOf(own.type);
    const bool isArray = hasComputedIndex[id] || own.inProperty;
    const ts::SlotId first = isArray ? build_.addArray(own.initial.size(), highest) : ts::SlotId();
    std::vector<ts::SlotId> slots(own.initial.size());
    for (std::size_t element = 0; element < slots.size(); ++element) {
      if (own.replacement[element]) {
        continue;
      }
      slots[element] =
          isArray ? idAt<ts::SlotId>(indexOf(first) + element) : build_.addSlot(highest);
      ts::Slot& slot = system.slots[slots[element]];
      slot.isInProposition = own.inProperty;
      slot.set(system.blank.data(), own.initial[element] - types_[own.type].low);
    }
    registerSlots_.add(std::move(slots));
  }
}

Word Storage::highestOf(TypeId type) const {
  return static_cast<Word>(Wide{types_[type].high} - types_[type].low);
}

Storage::Home Storage::homeOf(VarId variable, ThreadId thread) const {
  const auto found = homes_.find({indexOf(thread), indexOf(variable)});
  if (found == homes_.end()) {
    throw std::logic_error("a variable is used outside its lifetime");
  }
  return found->second;
}

std::optional<ts::SlotId> Storage::slotOf(VarId variable, ThreadId thread) const {
  const Home home = homeOf(variable, thread);
  return home.isSlot ? std::optional(idAt<ts::SlotId>(home.number)) : std::nullopt;
}

// Parameters and expressions

ts::ExprId Storage::valueOf(VarId variable, ThreadId thread) const {
  const TypeId type = program_.expressions[variable].type;
  const Home home = homeOf(variable, thread);
  if (home.isSlot || highestOf(type) == 0) {
    return valueIn(type, build_.load(idAt<ts::SlotId>(home.number), highestOf(type)));
  }
  return build_.load(ts::Temp{home.number}, {types_[type].low, types_[type].high});
}

void Storage::assign(VarId variable, ThreadId thread, ts::ExprId value) const {
  if (const Home home = homeOf(variable, thread); home.isSlot) {
    build_.store(idAt<ts::SlotId>(home.number),
                 offsetIn(program_.expressions[variable].type, value));
  } else {
    build_.set({home.number}, value);
  }
}

ts::ExprId Storage::valueOf(ExprId id, ThreadId thread, const Known& known) const {
  return translate(id, [&](VarId variable) {
    const auto found = known.find(variable);
    return found != known.end() ? found->second : valueOf(variable, thread);
  });
}

// Registers

ts::ExprId Storage::read(RegisterId id, ts::ExprId element) const {
  const TypeId type = program_.registers[id].type;
  const auto [first, count] = slotsAt(id, element);
  return valueIn(type, build_.element(first, count, element, highestOf(type)));
}

void Storage::write(RegisterId id, ts::ExprId element, ts::ExprId value) const {
  const auto [first, count] = slotsAt(id, element);
  build_.storeElement(first, count, element, offsetIn(program_.registers[id].type, value));
}

/// The one slot, if the element is known; or else the whole array.
std::pair<ts::SlotId, std::size_t> Storage::slotsAt(RegisterId id, ts::ExprId element) const {
  const std::vector<ts::SlotId>& slots = registerSlots_[id];
  if (const std::optional<Integer> known = build_.constantOf(element)) {
    return {slots[std::clamp<Integer>(*known, 0, std::ssize(slots) - 1)], 1};
  }
  return {slots.front(), slots.size()};
}

ts::Span Storage::slotsOf(RegisterId id, Elements elements) const {
  return {indexOf(registerSlots_[id][elements.first]),
          indexOf(registerSlots_[id][elements.last - 1]) + 1};
}

// Positions

ts::ExprId Storage::positionOf(ThreadId thread) const {
  return build_.load(build_.system.threads[indexOf(thread)].position,
                     control_.positionsOf(thread).size() - 1);
}

void Storage::setPosition(ThreadId thread, std::uint32_t position) const {
  build_.store(build_.system.threads[indexOf(thread)].position, build_.constant(position));
}

void Storage::clearDeadSlots(ThreadId thread, std::uint32_t position) {
  const auto [entry, isNew] = clearings_.try_emplace({thread, position});
  if (isNew) {
    entry->second = clearingFor(thread, position);
  }
  if (entry->second) {
    build_.add({.op = ts::Instruction::Op::Clear, .subject = *entry->second});
  }
}

/// Nothing if every slot is in use there.
std::optional<std::uint32_t> Storage::clearingFor(ThreadId thread, std::uint32_t position) const {
  ts::Clearing clearing = wholeClearings_[thread];
  if (const std::optional<AgentId> agent = control_.positionsOf(thread)[position].agent) {
    program_.agents[*agent].parameters.forEach([&](VarId variable) {
      if (const Home home = homeOf(variable, thread); home.isSlot) {
        const ts::Slot& slot = build_.system.slots[idAt<ts::SlotId>(home.number)];
        clearing.kept[slot.word - clearing.firstWord] |= slot.mask() << slot.shift;
      }
    });
  }
  if (llvm::all_of(clearing.kept, [](Word kept) { return kept == ~Word{0}; })) {
    return std::nullopt;
  }
  build_.system.clearings.push_back(std::move(clearing));
  return build_.system.clearings.size() - 1;
}

}  // namespace lunsen::tccs
