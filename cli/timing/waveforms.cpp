#include "lunsen/cli/timing/waveforms.h"

#include <array>
#include <bit>
#include <map>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/timing/phases.h"

namespace lunsen::cli {
namespace {

/// The format knows only ASCII, and brackets in a name select bits.
std::string signalName(const std::string& name) {
  std::string plain;
  for (const char character : name) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte >= 0x80) {
      plain += fmt::format("x{:02x}", byte);
    } else if (character != ']' && character != ')') {
      const char standIn = character == '-' ? 'm' : '_';
      plain += std::isalnum(byte) != 0 ? character : standIn;
    }
  }
  return plain;
}

struct Signal {
  /// What stands for it among the changes.
  std::string code;
  TypeId type = TypeId::Boolean;
};

class Dump {
public:
  Dump(const crsm::TimedRun& run, const crsm::System& system)
      : run_(run), system_(system), types_(system.declared.types) {}

  std::string write() && {
    openScope(system_.name);
    const auto phases = phasesOf(run_);
    for (const crsm::MachineId id : phases.ids()) {
      openScope(system_.machines[id].name.text);
      addPhases(system_.machines[id], phases[id]);
      addVariables(system_.machines[id]);
      closeScope();
    }
    addChannels();
    closeScope();
    for (const crsm::Entry& entry : run_.history) {
      for (const crsm::Cell& cell : entry.changes) {
        change(entry.time, cells_.at({cell.variable, cell.element}), cell.value);
      }
    }
    changes_.try_emplace(run_.last.now);
    return text();
  }

private:
  void openScope(const std::string& name) {
    declarations_ += fmt::format("$scope module {} $end\n", signalName(name));
  }
  void closeScope() { declarations_ += "$upscope $end\n"; }

  /// Numbers that may be negative take 64 bits, in two's complement.
  unsigned bitsOf(TypeId id) const {
    const Type& type = types_[id];
    return type.low < 0 ? 64
                        : std::max(1U, static_cast<unsigned>(
                                           std::bit_width(static_cast<std::uint64_t>(type.high))));
  }

  Signal declare(const std::string& name, TypeId type) {
    const char* kind = types_[type].low < 0 ? "integer" : "wire";
    kind = type == TypeId::RealTime ? "real" : kind;
    kind = type == TypeId::Unit ? "event" : kind;
    Signal signal{fmt::format("s{}", signalCount_++), type};
    declarations_ +=
        fmt::format("$var {} {} {} {} $end\n", kind, type == TypeId::RealTime ? 64 : bitsOf(type),
                    signal.code, signalName(name));
    return signal;
  }

  void change(Time time, const Signal& signal, Integer value) {
    std::string& line = changes_[time][signal.code];
    if (signal.type == TypeId::RealTime) {
      line = fmt::format("r{} {}\n", showTime(value), signal.code);
    } else if (bitsOf(signal.type) == 1) {
      line = fmt::format("{}{}\n", value, signal.code);
    } else {
      line = fmt::format("b{:b} {}\n", static_cast<std::uint64_t>(value), signal.code);
    }
  }

  /// A wire for each state and activity, and one for all the programs.
  void addPhases(const crsm::Machine& machine, const std::vector<Phase>& phases) {
    std::map<std::string, Signal> wires;
    const auto wireNamed = [&](const std::string& name) -> const Signal& {
      if (!wires.contains(name)) {
        wires[name] = declare(name, TypeId::Boolean);
        change(0, wires[name], 0);
      }
      return wires[name];
    };
    for (const crsm::StateId state : machine.states) {
      wireNamed("in_" + system_.states[state].name.text);
    }
    for (const Phase& phase : phases) {
      const Signal& wire = wireNamed(nameOf(phase));
      change(phase.start, wire, 1);
      if (&phase != &phases.back()) {
        change(phase.end, wire, 0);
      }
    }
  }

  std::string nameOf(const Phase& phase) const {
    if (!phase.command) {
      return "in_" + system_.states[phase.state].name.text;
    }
    const std::optional<checked::LabelId> activity = system_.transitions[*phase.command].label;
    return activity ? "doing_" + system_.declared.labels[*activity] : "computing";
  }

  void addVariables(const crsm::Machine& machine) {
    for (const crsm::Cell& cell : cellsOf(machine, machine.initialCells, system_)) {
      cells_[{cell.variable, cell.element}] =
          declare(describeCell(cell, system_).name, system_.declared.variables[cell.variable].type);
    }
  }

  /// An event for each channel, and its last message.
  void addChannels() {
    Table<checked::PortId, Signal> events;
    Table<checked::PortId, Signal> values;
    for (const checked::Port& channel : system_.declared.ports) {
      events.add(declare(channel.name.text, TypeId::Unit));
      values.add(channel.type == TypeId::Unit
                     ? Signal()
                     : declare(channel.name.text + "_value", channel.type));
    }
    for (const crsm::Entry& entry :
         project(run_.history, crsm::Projection::Messages, {}, system_)) {
      const checked::PortId channel = system_.transitions[*entry.transition].channel;
      change(entry.time, events[channel], 1);
      if (entry.message) {
        change(entry.time, values[channel], *entry.message);
      }
    }
  }

  std::string text() const {
    constexpr std::array scales{"1 s",   "100 ms", "10 ms",  "1 ms",  "100 us",
                                "10 us", "1 us",   "100 ns", "10 ns", "1 ns"};
    std::size_t decimals = 0;
    Time step = timeUnit;
    for (const auto& [time, lines] : changes_) {
      for (; time % step != 0; step /= 10) {
        ++decimals;
      }
    }
    std::string text = fmt::format("$timescale {} $end\n{}$enddefinitions $end\n", scales[decimals],
                                   declarations_);
    for (const auto& [time, lines] : changes_) {
      text += fmt::format("#{}\n{}", time / step, fmt::join(llvm::make_second_range(lines), ""));
    }
    return text;
  }

  const crsm::TimedRun& run_;
  const crsm::System& system_;
  const Types& types_;
  std::string declarations_;
  std::size_t signalCount_ = 0;
  std::map<std::pair<checked::VariableId, std::size_t>, Signal> cells_;
  /// Of several changes to a signal at one time, the last stands.
  std::map<Time, std::map<std::string, std::string>> changes_;
};

}  // namespace

std::string waveformsOf(const crsm::TimedRun& run, const crsm::System& system) {
  return Dump(run, system).write();
}

}  // namespace lunsen::cli
