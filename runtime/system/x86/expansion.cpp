#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/system/flow.h"
#include "lunsen/runtime/system/x86/values.h"

namespace lunsen::ts::x86 {
namespace {

using Op = Instruction::Op;
using Place = asmjit::Label;

constexpr std::array<jit::Gp, 6> calleeSaved{jit::rbx, jit::rbp, jit::r12,
                                             jit::r13, jit::r14, jit::r15};

/// Where the code goes on after a transition: `restoring` first makes the work a copy of the
/// source.
struct Sequel {
  Place restoring;
  Place clean;
};

/// The function goes through the threads, jumps to the position of each, and tries its transitions
/// in turn. Before each of them the work is a copy of the source.
class ExpansionWriter {
public:
  ExpansionWriter(jit::Assembler& code, const System& system)
      : code_(code), system_(system), values_(code, system), places_(system.code.size()) {
    for (const Thread& thread : system.threads) {
      for (const Position& position : thread.positions) {
        number(position.transitions);
      }
    }
    number(system.observer);
    llvm::append_range(entries_, system.propositions);
    arrivals_ = arrivalsIn(system, entries_);
    for (const std::uint32_t address : system.addresses) {
      if (address < places_.size() && !places_[address].isValid()) {
        places_[address] = code.newLabel();
      }
    }
    isWritten_.resize(places_.size());
  }

  std::vector<std::size_t> write() {
    writePrologue();
    for (std::uint32_t index = 0; index < system_.threads.size(); ++index) {
      writeThread(index);
    }
    writeOwner(system_.threads.size());
    writeTransitions(system_.observer, system_.threads.size());
    writeEpilogue();
    std::vector<std::size_t> offsets;
    for (const Target entry : system_.propositions) {
      offsets.push_back(code_.offset());
      code_.mov(work, jit::rsi);
      writeFrom(system_.addresses[entry]);
    }
    for (std::uint32_t address = 0; address < places_.size(); ++address) {
      if (arrivals_[address].isReached() && !isWritten_[address]) {
        writeFrom(address);
      }
    }
    writeRoutines();
    return offsets;
  }

private:
  void number(const std::vector<Transition>& transitions) {
    for (const Transition& transition : transitions) {
      entries_.push_back(transition.entry);
      sequels_.push_back({code_.newLabel(), code_.newLabel()});
    }
  }

  void writePrologue() {
    for (const jit::Gp& saved : calleeSaved) {
      code_.push(saved);
    }
    code_.mov(work, wordAt(frame, TargetWords));
    code_.mov(choicePointsTop, wordAt(frame, ChoicePointsBegin));
    code_.xor_(successorCount, successorCount);
    code_.xor_(label, label);
    restoreWork();
  }

  void writeEpilogue() {
    const Place leave = code_.newLabel();
    code_.mov(jit::rax, successorCount);
    code_.bind(leave);
    for (const jit::Gp& saved : llvm::reverse(calleeSaved)) {
      code_.pop(saved);
    }
    code_.ret();
    for (const auto& [place, refusal] :
         {std::pair(needsRoom_, NeedsRoom), std::pair(needsInterpreter_, NeedsInterpreter)}) {
      code_.bind(place);
      code_.mov(jit::rax, std::int32_t{refusal});
      code_.jmp(leave);
    }
  }

  /// With no partner.
  void writeOwner(std::size_t thread) {
    code_.mov(owner, std::bit_cast<std::uint32_t>(Movers{static_cast<std::uint16_t>(thread)}));
  }

  void writeThread(std::uint32_t index) {
    const Thread& thread = system_.threads[index];
    const Place done = code_.newLabel();
    std::vector<std::pair<Integer, Place>> cases;
    for (std::size_t number = 0; number < thread.positions.size(); ++number) {
      const Position& position = thread.positions[number];
      if (!position.transitions.empty() || position.status != Status::Alive) {
        cases.emplace_back(number, code_.newLabel());
      }
    }
    writeOwner(index);
    if (thread.positions.size() > 1) {
      const Slot& slot = system_.slots[thread.position];
      code_.mov(jit::rax, wordAt(work, slot.word));
      code_.shr(jit::rax, slot.shift);
      code_.and_(jit::eax, slot.mask());
      writeSwitch(cases, done);
    }
    for (const auto& [number, place] : cases) {
      const Position& position = thread.positions[number];
      code_.bind(place);
      if (position.status != Status::Alive) {
        code_.or_(wordAt(frame, Statuses), indexOf(position.status));
      }
      writeTransitions(position.transitions, index);
      if (number != cases.back().first) {
        code_.jmp(done);
      }
    }
    code_.bind(done);
  }

  /// On rax. The cases are in ascending order.
  void writeSwitch(const std::vector<std::pair<Integer, Place>>& cases, const Place& otherwise) {
    constexpr std::size_t mostCompared = 3;
    if (cases.size() <= mostCompared) {
      for (const auto& [value, place] : cases) {
        code_.cmp(jit::rax, value);
        code_.je(place);
      }
      code_.jmp(otherwise);
      return;
    }
    const Integer first = cases.front().first;
    std::vector<Place> table(cases.back().first - first + 1, otherwise);
    for (const auto& [value, place] : cases) {
      table[value - first] = place;
    }
    code_.sub(jit::rax, first);
    code_.cmp(jit::rax, table.size());
    code_.jae(otherwise);
    tables_.emplace_back(code_.newLabel(), std::move(table));
    code_.lea(jit::rcx, jit::ptr(tables_.back().first));
    code_.jmp(jit::qword_ptr(jit::rcx, jit::rax, 3));
  }

  /// The next so many, which are tried one after the other.
  void writeTransitions(std::span<const Transition> transitions, std::size_t thread) {
    const std::size_t end = nextTransition_ + transitions.size();
    for (const Transition& transition : transitions) {
      const Sequel& sequel = sequels_[nextTransition_];
      skipAlikeTogether(end);
      code_.lea(resume, jit::ptr(sequel.restoring));
      writeFrom(system_.addresses[entries_[nextTransition_]]);
      code_.bind(sequel.restoring);
      restoreWork();
      code_.bind(sequel.clean);
      if (!transition.accesses.sends.empty()) {
        writeOwner(thread);
      }
      ++nextTransition_;
    }
  }

  /// Transitions in a row that begin with the same test are skipped together if it fails.
  void skipAlikeTogether(std::size_t end) {
    const std::optional<ExprId> test = firstTestOf(nextTransition_);
    if (!test || nextTransition_ < pastAlike_) {
      return;
    }
    pastAlike_ = nextTransition_ + 1;
    while (pastAlike_ < end && firstTestOf(pastAlike_) == test) {
      ++pastAlike_;
    }
    if (pastAlike_ > nextTransition_ + 1) {
      values_.jumpIf(false, *test, sequels_[pastAlike_ - 1].clean);
    }
  }

  /// The condition without which a transition fails before it does anything.
  std::optional<ExprId> firstTestOf(std::size_t transition) const {
    const std::uint32_t address = firstDeedAt(entries_[transition], system_);
    const Instruction& first = system_.code[address];
    const bool isTest = first.op == Op::JumpUnless && fails(first.target);
    return isTest ? std::optional(first.value) : std::nullopt;
  }

  bool fails(Target target) const {
    return system_.code[firstDeedAt(target, system_)].op == Op::Fail;
  }

  /// Writes instructions for as long as one leads to the next.
  void writeFrom(std::uint32_t address) {
    for (bool goesOn = true; goesOn; ++address) {
      if (isWritten_[address]) {
        code_.jmp(places_[address]);
        return;
      }
      isWritten_[address] = true;
      if (places_[address].isValid()) {
        code_.bind(places_[address]);
      }
      goesOn = write(system_.code[address], arrivals_[address]);
    }
  }

  /// False if it does not lead to the next.
  bool write(const Instruction& instruction, Arrival arrival) {
    switch (instruction.op) {
      case Op::SetTemp:
      case Op::SetLastingTemp:
        values_.setTemp({instruction.subject, instruction.op == Op::SetLastingTemp},
                        instruction.value);
        break;
      case Op::Store:
        values_.store(instruction.slot(), instruction.value);
        break;
      case Op::StoreElement:
        values_.storeElement(instruction.slot(), instruction.index, instruction.value);
        break;
      case Op::Clear:
        values_.clear(system_.clearings[instruction.subject]);
        break;
      case Op::SetLabel:
        values_.evaluate(instruction.value);
        code_.mov(label, jit::eax);
        break;
      case Op::Note:
        if (instruction.note == Note::Kind::Partner) {
          code_.movzx(owner, owner.r16());
          code_.or_(owner, instruction.subject << partnerShift);
        }
        break;
      case Op::JumpUnless:
        values_.jumpIf(false, instruction.value, placeOf(instruction.target, arrival));
        break;
      case Op::Fork:
        writeFork(instruction.target);
        break;
      case Op::Cut:
        popChoicePoint();
        break;
      case Op::Spin:
        code_.dec(wordAt(frame, SpinsLeft));
        code_.jz(needsInterpreter_);
        break;
      case Op::Jump:
      case Op::Switch:
      case Op::Emit:
      case Op::Fail:
      case Op::Return:
      case Op::GiveUp:
        writeEnding(instruction, arrival);
        return false;
    }
    return true;
  }

  void writeEnding(const Instruction& instruction, Arrival arrival) {
    if (instruction.op == Op::Jump) {
      code_.jmp(placeOf(instruction.target, arrival));
    } else if (instruction.op == Op::Switch) {
      std::vector<std::pair<Integer, Place>> cases;
      for (const Case& one : system_.switches[instruction.subject]) {
        cases.emplace_back(one.value, placeOf(one.target, arrival));
      }
      values_.evaluate(instruction.value);
      writeSwitch(cases, placeOf(instruction.target, arrival));
    } else if (instruction.op == Op::Return) {
      values_.evaluate(instruction.value);
      code_.ret();
    } else if (instruction.op == Op::GiveUp) {
      code_.jmp(needsInterpreter_);
    } else {
      if (instruction.op == Op::Emit) {
        writeEmit();
        arrival.mayHaveStored = true;
      }
      arrival.isAlone() ? code_.jmp(sequelOf(arrival)) : code_.jmp(resume);
    }
  }

  const Place& sequelOf(Arrival arrival) const {
    const Sequel& sequel = sequels_[arrival.transition];
    return arrival.mayHaveStored ? sequel.restoring : sequel.clean;
  }

  const Place& placeOf(Target target, Arrival from) const {
    return from.isAlone() && fails(target) ? sequelOf(from) : places_[system_.addresses[target]];
  }

  void writeEmit() {
    code_.mov(jit::rax, wordAt(frame, TargetLabels));
    code_.mov(jit::dword_ptr(jit::rax, successorCount, 2), label);
    code_.mov(jit::rax, wordAt(frame, TargetOwners));
    code_.mov(jit::dword_ptr(jit::rax, successorCount, 2), owner);
    code_.xor_(label, label);
    code_.add(work, system_.width() * sizeof(Word));
    code_.inc(successorCount);
    code_.cmp(successorCount, wordAt(frame, MostSuccessors));
    code_.ja(needsRoom_);
  }

  void writeFork(Target target) {
    code_.cmp(choicePointsTop, wordAt(frame, ChoicePointsLimit));
    code_.jae(needsInterpreter_);
    code_.call(pushRoutine_);
    forks_.emplace_back(code_.newLabel(), target);
    code_.lea(resume, jit::ptr(forks_.back().first));
  }

  void popChoicePoint() {
    code_.sub(choicePointsTop, wordsInChoicePoint(system_) * sizeof(Word));
    code_.mov(resume, wordAt(choicePointsTop, 0));
  }

  void restoreWork() {
    constexpr std::size_t mostWordsInPlace = 6;
    if (system_.width() <= mostWordsInPlace) {
      copySource();
    } else {
      code_.call(restoreRoutine_);
    }
  }

  void copySource() {
    code_.mov(jit::rax, wordAt(frame, Source));
    copy(wordAt(jit::rax, 0), wordAt(work, 0), system_.width());
  }

  void copy(jit::Mem from, jit::Mem to, std::size_t words) {
    constexpr std::size_t mostUnrolled = 64;
    if (words > mostUnrolled) {
      const Place loop = code_.newLabel();
      from.setIndex(jit::rcx, 3);
      to.setIndex(jit::rcx, 3);
      code_.mov(jit::ecx, words);
      code_.bind(loop);
      code_.dec(jit::ecx);
      code_.mov(jit::rdx, from);
      code_.mov(to, jit::rdx);
      code_.jnz(loop);
      return;
    }
    for (; words >= 2; words -= 2) {
      code_.movups(jit::xmm0, from.cloneResized(16));
      code_.movups(to.cloneResized(16), jit::xmm0);
      from.addOffset(16);
      to.addOffset(16);
    }
    if (words == 1) {
      code_.mov(jit::rdx, from);
      code_.mov(to, jit::rdx);
    }
  }

  /// Between the work and the temps, and the choice point at the top.
  void copyChoicePoint(bool saves) {
    const auto exchange = [&](const jit::Mem& own, std::size_t offset, std::size_t words) {
      const jit::Mem kept = wordAt(choicePointsTop, offset);
      saves ? copy(own, kept, words) : copy(kept, own, words);
    };
    const std::size_t temps = 1 + system_.width();
    const std::size_t inRegisters = std::min<std::size_t>(system_.tempCount, firstTemps.size());
    exchange(wordAt(work, 0), 1, system_.width());
    exchange(wordAt(frame, FirstTemp + inRegisters), temps + inRegisters,
             system_.tempCount - inRegisters);
    for (std::size_t number = 0; number < inRegisters; ++number) {
      const jit::Mem kept = wordAt(choicePointsTop, temps + number);
      saves ? code_.mov(kept, firstTemps[number]) : code_.mov(firstTemps[number], kept);
    }
  }

  void writeRoutines() {
    for (const auto& [place, target] : forks_) {
      code_.bind(place);
      code_.call(popRoutine_);
      code_.jmp(places_[system_.addresses[target]]);
    }
    code_.bind(restoreRoutine_);
    copySource();
    code_.ret();

    code_.bind(pushRoutine_);
    code_.mov(wordAt(choicePointsTop, 0), resume);
    copyChoicePoint(true);
    code_.add(choicePointsTop, wordsInChoicePoint(system_) * sizeof(Word));
    code_.ret();

    code_.bind(popRoutine_);
    popChoicePoint();
    copyChoicePoint(false);
    code_.ret();

    code_.align(asmjit::AlignMode::kData, sizeof(Word));
    for (const auto& [start, table] : tables_) {
      code_.bind(start);
      for (const Place& place : table) {
        code_.embedLabel(place);
      }
    }
  }

  jit::Assembler& code_;
  const System& system_;
  ValueWriter values_;

  /// By transition.
  std::vector<Target> entries_;
  std::vector<Sequel> sequels_;
  std::size_t nextTransition_ = 0;
  std::size_t pastAlike_ = 0;

  /// By address.
  std::vector<Arrival> arrivals_;
  std::vector<Place> places_;
  std::vector<bool> isWritten_;

  std::vector<std::pair<Place, Target>> forks_;
  std::vector<std::pair<Place, std::vector<Place>>> tables_;
  Place needsRoom_ = code_.newLabel();
  Place needsInterpreter_ = code_.newLabel();
  Place restoreRoutine_ = code_.newLabel();
  Place pushRoutine_ = code_.newLabel();
  Place popRoutine_ = code_.newLabel();
};

}  // namespace

std::vector<std::size_t> writeFunctions(jit::Assembler& code, const System& system) {
  return ExpansionWriter(code, system).write();
}

}  // namespace lunsen::ts::x86
