#include "lunsen/runtime/system/flow.h"

namespace lunsen::ts {
namespace {

Arrival either(Arrival known, Arrival other) {
  if (!known.isReached()) {
    return other;
  }
  return {known.transition == other.transition ? known.transition : Arrival::several,
          known.mayHaveStored || other.mayHaveStored, known.mayHaveForked || other.mayHaveForked};
}

class FlowAnalysis {
public:
  explicit FlowAnalysis(const System& system) : system_(system), arrivals_(system.code.size()) {}

  std::vector<Arrival> run(std::span<const Target> entries) && {
    for (std::uint32_t number = 0; number < entries.size(); ++number) {
      reach(entries[number], {number});
    }
    while (!pending_.empty()) {
      const std::uint32_t address = pending_.back();
      pending_.pop_back();
      goOnFrom(address);
    }
    return std::move(arrivals_);
  }

private:
  void reach(Target target, Arrival arrival) { reach(system_.addresses[target], arrival); }

  void reach(std::uint32_t address, Arrival arrival) {
    if (const Arrival both = either(arrivals_[address], arrival); both != arrivals_[address]) {
      arrivals_[address] = both;
      pending_.push_back(address);
    }
  }

  void goOnFrom(std::uint32_t address) {
    using Op = Instruction::Op;
    const Instruction& instruction = system_.code[address];
    Arrival after = arrivals_[address];
    switch (instruction.op) {
      case Op::Store:
      case Op::StoreElement:
      case Op::Clear:
        after.mayHaveStored = true;
        break;
      case Op::SetTemp:
      case Op::SetLastingTemp:
      case Op::SetLabel:
      case Op::Note:
      case Op::Cut:
        break;
      case Op::JumpUnless:
      case Op::Spin:
        reach(instruction.target, after);
        break;
      case Op::Fork:
        reach(instruction.target, after);
        after.mayHaveForked = true;
        break;
      case Op::Switch:
        for (const Case& one : system_.switches[instruction.subject]) {
          reach(one.target, after);
        }
        [[fallthrough]];
      case Op::Jump:
        reach(instruction.target, after);
        return;
      case Op::Emit:
      case Op::Fail:
      case Op::Return:
      case Op::GiveUp:
        return;
    }
    reach(address + 1, after);
  }

  const System& system_;
  std::vector<Arrival> arrivals_;
  std::vector<std::uint32_t> pending_;
};

}  // namespace

std::vector<Arrival> arrivalsIn(const System& system, std::span<const Target> entries) {
  return FlowAnalysis(system).run(entries);
}

std::uint32_t firstDeedAt(Target target, const System& system) {
  constexpr int mostSkipped = 16;
  std::uint32_t address = system.addresses[target];
  for (int skipped = 0; skipped < mostSkipped; ++skipped) {
    const Instruction& instruction = system.code[address];
    if (instruction.op == Instruction::Op::Jump) {
      address = system.addresses[instruction.target];
    } else if (instruction.op == Instruction::Op::Note) {
      ++address;
    } else {
      break;
    }
  }
  return address;
}

}  // namespace lunsen::ts
