#include "lunsen/compiler/crsm/channel_rules.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"

namespace lunsen::crsm {
namespace {

/// By leaf, the value that the index has whatever the variables hold.
std::vector<std::optional<Wide>> fixedLeavesOf(const checked::Expr& index,
                                               const checked::Program& program) {
  std::vector<std::optional<Wide>> leaves;
  if (const std::optional<Leaves> value = evaluate(program, index)) {
    leaves.assign(value->begin(), value->end());
  } else if (index.kind == checked::Expr::Kind::Tuple) {
    for (const checked::Expr& part : index.operands) {
      llvm::append_range(leaves, fixedLeavesOf(part, program));
    }
  } else {
    leaves.resize(program.types[index.type].leafCount);
  }
  return leaves;
}

/// The text of a communication on an array, with the element in place of what selects it.
std::string withElement(const std::string& text, const std::string& element) {
  std::size_t end = text.find('[');
  for (int depth = 1; depth > 0;) {
    end = text.find_first_of("[]", end + 1);
    depth += text.at(end) == '[' ? 1 : -1;
  }
  return element + text.substr(end + 1);
}

void noteEnd(const Transition& transition, System& system, Diagnostics& diagnostics) {
  const bool sends = transition.kind == Transition::Kind::Send;
  Channel& channel = system.channels[transition.channel];
  std::optional<MachineId>& end = sends ? channel.sender : channel.receiver;
  if (end && end != transition.machine) {
    diagnostics.error(transition.range,
                      fmt::format("the channel '{}' already has {} as its {}", channel.name,
                                  system.machines[*end].name.text, sends ? "sender" : "receiver"),
                      "a channel leads from one machine to one other");
  }
  end = end.value_or(transition.machine);
}

/// Empty if nothing is wrong with its ends.
std::string objectionTo(const Channel& channel, const System& system) {
  const auto nameOf = [&](std::optional<MachineId> end) { return system.machines[*end].name.text; };
  if (!channel.sender && !channel.receiver) {
    return "dangles: no machine uses it";
  }
  if (!channel.receiver) {
    return fmt::format("dangles: {} sends on it, but no machine receives", nameOf(channel.sender));
  }
  if (!channel.sender) {
    return fmt::format("dangles: {} receives on it, but no machine sends",
                       nameOf(channel.receiver));
  }
  return channel.isConnected() ? ""
                               : fmt::format("leads from {} to itself", nameOf(channel.sender));
}

}  // namespace

void declareChannels(const checked::Program& program, System& system) {
  constexpr std::uint64_t mostChannels = 10'000;
  for (const checked::Port& port : program.ports) {
    std::vector<ChannelId>& own = system.channelsOf[system.channelsOf.add({})];
    if (port.index == TypeId::Invalid) {
      continue;
    }
    if (system.channels.size() + program.types.valueCount(port.index) > mostChannels) {
      failAt(port.name.range, "a system may have at most " + counted(mostChannels, "channel"));
    }
    const Type& index = program.types[port.index];
    for (Wide each = index.low; each <= index.high; ++each) {
      const auto code = static_cast<Integer>(each);
      own.push_back(system.channels.add(
          {program.types.showElement(port.name.text, port.index, code), port.type, code}));
    }
  }
}

std::vector<Transition> onEachChannel(Transition transition, checked::PortUse use,
                                      const checked::Program& program, const System& system) {
  const std::vector<ChannelId>& channels = system.channelsOf[use.port];
  if (!use.index) {
    transition.channel = channels.front();
    return {transition};
  }
  const bool isNeverEnabled = transition.guard && evaluate(program, *transition.guard) == Leaves{0};
  const std::vector<std::optional<Wide>> fixed = fixedLeavesOf(*use.index, program);
  const auto fits = [](std::optional<Wide> wanted, Wide leaf) {
    return wanted.value_or(leaf) == leaf;
  };
  transition.indexType = program.ports[use.port].index;
  transition.index = std::move(use.index);
  std::vector<Transition> copies;
  for (const ChannelId id : isNeverEnabled ? std::vector<ChannelId>{} : channels) {
    const Channel& channel = system.channels[id];
    const Leaves leaves = Calculator(program.types).decode(transition.indexType, channel.code);
    if (std::ranges::equal(fixed, leaves, fits)) {
      Transition& copy = copies.emplace_back(transition);
      copy.channel = id;
      copy.text = withElement(copy.text, channel.name);
      copy.spelling = withElement(copy.spelling, channel.name);
    }
  }
  if (copies.empty()) {
    // It uses no channel. If its guard ever holds, its index is a fault.
    transition.kind = Transition::Kind::Program;
    transition.operand.reset();
    copies.push_back(std::move(transition));
  }
  return copies;
}

/// Of an array, some elements may be left over, as those on the diagonal of a matrix often are.
void connectChannels(System& system, Diagnostics& diagnostics) {
  for (const Transition& transition : system.transitions) {
    if (transition.usesChannel()) {
      noteEnd(transition, system, diagnostics);
    }
  }
  for (const auto& [port, own] : llvm::zip(system.declared.ports, system.channelsOf)) {
    if (port.type != TypeId::RealTime && !system.declared.types.hasCodes(port.type)) {
      diagnostics.error(port.name.range, "what a channel carries may have at most " +
                                             counted(Types::mostValues, "value"));
    }
    const auto isConnected = [&](ChannelId id) { return system.channels[id].isConnected(); };
    if (llvm::none_of(own, isConnected)) {
      const Channel& first = system.channels[own.front()];
      diagnostics.error(port.name.range,
                        fmt::format("the channel '{}' {}", first.name, objectionTo(first, system)),
                        "a system is closed: its environment is one of its machines");
    }
  }
}

}  // namespace lunsen::crsm
