#include "lunsen/cli/timing/waveforms.h"

#include <array>
#include <bit>
#include <map>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/timing/phases.h"
#include "lunsen/runtime/support/unique_names.h"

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

/// Whether the source has the name, or we have made it up, as we do `in_Idle`.
enum class Naming { FromSource, MadeUp };

/// A signal, or a scope with all that it holds.
struct Declaration {
  std::string keywords;
  std::string name;
  Naming naming = Naming::FromSource;
  std::string contents;
};

using Scope = std::vector<Declaration>;

/// No two get the same name. Those whose names stand in the source as they are choose first.
std::string textOfScope(const Scope& scope) {
  UniqueNames taken;
  std::vector<std::string> texts(scope.size());
  for (const bool choosesFirst : {true, false}) {
    for (const auto& [declaration, text] : llvm::zip(scope, texts)) {
      const std::string wish = signalName(declaration.name);
      if (choosesFirst == (declaration.naming == Naming::FromSource && wish == declaration.name)) {
        text = fmt::format("{} {} $end\n{}", declaration.keywords, taken.claim(wish),
                           declaration.contents);
      }
    }
  }
  return fmt::to_string(fmt::join(texts, ""));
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
    openScope();
    const auto phases = phasesOf(run_);
    for (const crsm::MachineId id : phases.ids()) {
      openScope();
      addPhases(system_.machines[id], phases[id]);
      addVariables(system_.machines[id]);
      closeScope(system_.machines[id].name.text);
    }
    addChannels();
    closeScope(system_.name);
    for (const crsm::Entry& entry : run_.history) {
      for (const crsm::Cell& cell : entry.changes) {
        changeCell(entry.time, cell);
      }
    }
    changes_.try_emplace(run_.last.now);
    return text();
  }

private:
  void openScope() { scopes_.emplace_back(); }

  void closeScope(const std::string& name) {
    const std::string contents = textOfScope(scopes_.back()) + "$upscope $end\n";
    scopes_.pop_back();
    scopes_.back().push_back({.keywords = "$scope module", .name = name, .contents = contents});
  }

  /// Numbers that may be negative take 64 bits, in two's complement.
  unsigned bitsOf(TypeId id) const {
    const Type& type = types_[id];
    return type.low < 0 ? 64
                        : std::max(1U, static_cast<unsigned>(
                                           std::bit_width(static_cast<std::uint64_t>(type.high))));
  }

  Signal declare(const std::string& name, Naming naming, TypeId type) {
    const char* kind = types_[type].low < 0 ? "integer" : "wire";
    kind = type == TypeId::RealTime ? "real" : kind;
    kind = type == TypeId::Unit ? "event" : kind;
    Signal signal{fmt::format("s{}", signalCount_++), type};
    const unsigned bits = type == TypeId::RealTime ? 64 : bitsOf(type);
    scopes_.back().push_back({fmt::format("$var {} {} {}", kind, bits, signal.code), name, naming});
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
        wires[name] = declare(name, Naming::MadeUp, TypeId::Boolean);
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
      const TypeId type = types_.innermostOf(system_.declared.variables[cell.variable].type);
      const std::string name = describeCell(cell, system_).name;
      std::vector<Signal>& signals = cells_[{cell.variable, cell.element}];
      if (types_.hasCodes(type) || types_[type].isScalar()) {
        signals = {declare(name, Naming::FromSource, type)};
        continue;
      }
      for (const TypeId leaf : types_.leafTypesOf(type)) {
        signals.push_back(
            declare(fmt::format("{}_{}", name, signals.size()), Naming::MadeUp, leaf));
      }
    }
  }

  /// A value has one signal for its code, or else one for each leaf.
  void changeCell(Time time, const crsm::Cell& cell) {
    const std::vector<Signal>& signals = cells_.at({cell.variable, cell.element});
    for (std::size_t leaf = 0; leaf < signals.size(); ++leaf) {
      const Wide value = signals.size() == 1
                             ? Calculator(types_).encode(signals[0].type, cell.value)
                             : cell.value[leaf];
      change(time, signals[leaf], static_cast<Integer>(value));
    }
  }

  /// An event for each channel, and its last message.
  void addChannels() {
    Table<crsm::ChannelId, Signal> events;
    Table<crsm::ChannelId, Signal> values;
    for (const crsm::Channel& channel : system_.channels) {
      events.add(declare(channel.name, Naming::FromSource, TypeId::Unit));
      values.add(channel.type == TypeId::Unit
                     ? Signal()
                     : declare(channel.name + "_value", Naming::MadeUp, channel.type));
    }
    for (const crsm::Entry& entry :
         project(run_.history, crsm::Projection::Messages, {}, system_)) {
      const crsm::ChannelId channel = system_.transitions[*entry.transition].channel;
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
                                   textOfScope(scopes_.front()));
    for (const auto& [time, lines] : changes_) {
      text += fmt::format("#{}\n{}", time / step, fmt::join(llvm::make_second_range(lines), ""));
    }
    return text;
  }

  const crsm::TimedRun& run_;
  const crsm::System& system_;
  const Types& types_;
  /// Those that are open, from the file itself inwards.
  std::vector<Scope> scopes_{1};
  std::size_t signalCount_ = 0;
  std::map<std::pair<checked::VariableId, std::size_t>, std::vector<Signal>> cells_;
  /// Of several changes to a signal at one time, the last stands.
  std::map<Time, std::map<std::string, std::string>> changes_;
};

}  // namespace

std::string waveformsOf(const crsm::TimedRun& run, const crsm::System& system) {
  return Dump(run, system).write();
}

}  // namespace lunsen::cli
