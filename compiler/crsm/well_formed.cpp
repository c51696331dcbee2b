#include "lunsen/compiler/crsm/well_formed.h"

#include <map>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/system/intervals.h"

namespace lunsen::crsm {
namespace {

Interval intervalOf(const checked::Expr& expr, const Types& types);

Interval hullOfOutcomes(const std::vector<checked::Expr>& operands, const Types& types) {
  Interval hull = intervalOf(operands.back(), types);
  for (std::size_t index = 1; index < operands.size(); index += 2) {
    const Interval outcome = intervalOf(operands[index], types);
    hull = {std::min(hull.low, outcome.low), std::max(hull.high, outcome.high)};
  }
  return hull;
}

/// The paper's lb and ub, with each variable free in its type.
Interval intervalOf(const checked::Expr& expr, const Types& types) {
  using Kind = checked::Expr::Kind;
  if (expr.kind == Kind::Constant) {
    return {expr.value, expr.value};
  }
  if (expr.kind == Kind::Operation) {
    const Interval left = intervalOf(expr.operands.front(), types);
    return applyToIntervals(
        expr.op, left, expr.operands.size() == 2 ? intervalOf(expr.operands.back(), types) : left);
  }
  if (expr.kind == Kind::Conditional) {
    return hullOfOutcomes(expr.operands, types);
  }
  if (expr.kind == Kind::Projection && expr.operands.front().kind == Kind::Tuple) {
    return intervalOf(expr.operands.front().operands[expr.value], types);
  }
  const Type& type = types[expr.type];
  return expr.type == TypeId::Number ? Interval{-latestTime, latestTime}
                                     : Interval{type.low, type.high};
}

class HistoryJudge {
public:
  explicit HistoryJudge(const System& system)
      : system_(system), lastEntries_(system.machines.size()) {
    for (const Machine& machine : system.machines) {
      machineNames_.push_back(machine.name.text);
    }
  }

  std::vector<std::string> judge(const std::vector<EntrySyntax>& history) && {
    for (const EntrySyntax& entry : history) {
      judge(entry, machineNamed(entry.machine));
    }
    for (const auto& [communication, entry] : communications_) {
      requirePartner(communication, *entry);
    }
    for (const MachineId id : system_.machines.ids()) {
      if (lastEntries_[id] == nullptr) {
        flaws_.emplace(0, system_.machines[id].name.text + " has no start");
      }
    }
    std::vector<std::string> flaws;
    llvm::append_range(flaws, llvm::make_second_range(flaws_));
    return flaws;
  }

private:
  struct Communication {
    Time time = 0;
    ChannelId channel{};
    bool sends = false;

    auto operator<=>(const Communication&) const = default;
  };

  MachineId machineNamed(const ast::Name& name) const {
    const auto found = std::ranges::find(machineNames_, name.text);
    if (found == machineNames_.end()) {
      failAt(name.range, fmt::format("there is no machine named '{}'", name.text),
             suggestion(name.text, machineNames_));
    }
    return idAt<MachineId>(found - machineNames_.begin());
  }

  void object(const EntrySyntax& entry, const std::string& reason) {
    const std::uint32_t line = entry.machine.range.location().line;
    flaws_.emplace(line, fmt::format("line {}: {}", line, reason));
  }

  void judge(const EntrySyntax& entry, MachineId id) {
    const Machine& machine = system_.machines[id];
    const std::string& start = system_.states[machine.states.front()].name.text;
    const EntrySyntax* const before = std::exchange(lastEntries_[id], &entry);
    if (before == nullptr) {
      if (!entry.command.text.empty() || entry.state.text != start) {
        object(entry,
               fmt::format("{} must start in {}, with no command", machine.name.text, start));
      }
      return;
    }
    if (entry.time < latest_) {
      object(entry,
             fmt::format("time runs back from {} to {}", showTime(latest_), showTime(entry.time)));
    }
    latest_ = entry.time;
    judgeStep(*before, entry, transitionsFor(machine, *before, entry));
  }

  std::vector<const Transition*> transitionsFor(const Machine& machine, const EntrySyntax& before,
                                                const EntrySyntax& entry) const {
    std::vector<const Transition*> found;
    for (const StateId state : machine.states) {
      if (system_.states[state].name.text != before.state.text) {
        continue;
      }
      for (const TransitionId id : system_.states[state].transitions) {
        const Transition& transition = system_.transitions[id];
        if (transition.spelling == entry.command.text &&
            system_.states[transition.target].name.text == entry.state.text) {
          found.push_back(&transition);
        }
      }
    }
    return found;
  }

  void judgeStep(const EntrySyntax& before, const EntrySyntax& entry,
                 const std::vector<const Transition*>& transitions) {
    const std::string command = entry.command.text.empty() ? "" : entry.command.range.oneLine();
    if (transitions.empty()) {
      object(entry, fmt::format("{} has no transition '{} -> {}' from {}", entry.machine.text,
                                command, entry.state.text, before.state.text));
      return;
    }
    const Time passed = entry.time - before.time;
    const auto admits = [&](const Transition* transition) {
      const Interval allowed = timesAllowedBy(*transition);
      return allowed.low <= passed && passed <= allowed.high;
    };
    const Transition& first = *transitions.front();
    if (llvm::none_of(transitions, admits)) {
      const Interval allowed = timesAllowedBy(first);
      const bool isEarly = passed < allowed.low;
      object(entry, fmt::format("'{}' ends {} after {} entered {}; with delta, the {} is {}",
                                command, showTime(passed), entry.machine.text, before.state.text,
                                isEarly ? "least" : "most",
                                showTime(static_cast<Time>(isEarly ? allowed.low : allowed.high))));
    }
    if (first.usesChannel()) {
      communications_.emplace(
          Communication{entry.time, first.channel, first.kind == Transition::Kind::Send}, &entry);
    }
  }

  Interval timesAllowedBy(const Transition& transition) const {
    const Types& types = system_.declared.types;
    const Wide low = intervalOf(transition.low, types).low;
    const Wide high = transition.high ? intervalOf(*transition.high, types).high : latestTime;
    return {system_.delta + std::clamp<Wide>(low, 0, latestTime),
            system_.delta + std::clamp<Wide>(high, -1, latestTime)};
  }

  void requirePartner(Communication communication, const EntrySyntax& entry) {
    communication.sends = !communication.sends;
    if (!communications_.contains(communication)) {
      const Channel& channel = system_.channels[communication.channel];
      const std::optional<MachineId> partner =
          communication.sends ? channel.sender : channel.receiver;
      object(entry, fmt::format("{} does not {} on {} at {}",
                                partner ? system_.machines[*partner].name.text : "the system",
                                communication.sends ? "send" : "receive", channel.name,
                                showTime(entry.time)));
    }
  }

  const System& system_;
  std::vector<std::string> machineNames_;
  Table<MachineId, const EntrySyntax*> lastEntries_;
  Time latest_ = 0;
  /// Delta keeps a machine to one entry at a time, so these pair off.
  std::map<Communication, const EntrySyntax*> communications_;
  std::multimap<std::uint32_t, std::string> flaws_;
};

}  // namespace

std::vector<std::string> flawsOf(const std::vector<EntrySyntax>& history, const System& system) {
  constexpr std::size_t mostFlaws = 20;
  std::vector<std::string> flaws = HistoryJudge(system).judge(history);
  if (flaws.size() > mostFlaws) {
    flaws[mostFlaws] = fmt::format("and {} more", flaws.size() - mostFlaws);
    flaws.resize(mostFlaws + 1);
  }
  return flaws;
}

}  // namespace lunsen::crsm
