#include "lunsen/compiler/csp/network/compile.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/system/builder.h"

namespace lunsen::csp {
namespace {

using Op = ts::Instruction::Op;

/// Only those of a whole network need names.
Labels labelsFor(const Signals& signals, bool isWhole, const Values& values) {
  Labels labels;
  for (const Signal& signal : llvm::drop_begin(signals.items())) {
    if (!isWhole || signal.kind == Signal::Kind::Error) {
      labels.unnamed();
      continue;
    }
    const std::string name = signal.kind == Signal::Kind::Ended ? std::string(terminationAction)
                                                                : values.show(signal.value);
    if (labels.hasVisible(name)) {
      throw LimitReached("two different events are both written " + name);
    }
    labels.visible(name);
  }
  return labels;
}

struct Arc {
  State source = 0;
  std::uint32_t value = 0;
};

/// In ascending order of their sources, which all differ.
using Arcs = std::vector<Arc>;

/// For each label, the first step that each state has with it, then each second one, and so on.
Table<Label, std::vector<Arcs>> layersOf(const Machine& machine) {
  Table<Label, std::vector<Arcs>> layers(machine.signals.size());
  for (State state = 0; state < machine.quotient.stateCount(); ++state) {
    std::optional<Label> previous;
    std::size_t depth = 0;
    for (const Edge edge : machine.quotient.edges(state)) {
      depth = std::exchange(previous, edge.label) == edge.label ? depth + 1 : 0;
      std::vector<Arcs>& own = layers[edge.label];
      own.resize(std::max(own.size(), depth + 1));
      own[depth].push_back({state, edge.target});
    }
  }
  return layers;
}

class NetworkCompiler {
public:
  NetworkCompiler(const Network& network, bool isWhole, Budget& budget)
      : network_(network), isWhole_(isWhole), budget_(budget) {}

  ts::System run(Labels labels) && {
    for (const Machine& machine : network_.machines) {
      addThread(machine.quotient.stateCount(), machine.quotient.initial);
      layers_.push_back(layersOf(machine));
    }
    if (isWhole_) {
      addThread(2, 0).positions.back().status = Status::EndsProgram;
    }
    code_.place(fail_);
    code_.add(Op::Fail);
    for (const Rule& rule : network_.rules) {
      addRule(rule);
    }
    code_.system.channelCount = static_cast<std::uint32_t>(channels_.size());
    code_.system.labels = std::move(labels);
    return std::move(code_.system);
  }

private:
  /// One layer of a party's steps, as code.
  struct Way {
    ts::ExprId isOpen;
    ts::ExprId target;
  };

  ts::Thread& addThread(std::size_t positionCount, State first) {
    const ts::SlotId slot = code_.addSlot(positionCount - 1);
    code_.system.slots[slot].set(code_.system.blank.data(), first);
    return code_.system.threads.emplace_back(
        ts::Thread{slot, std::vector<ts::Position>(positionCount)});
  }

  void addRule(const Rule& rule) {
    const Signal::Kind kind = network_.signals[rule.label].kind;
    const auto isPossible = [&](Party party) { return !layersFor(party).empty(); };
    if (!llvm::all_of(rule.parties, isPossible)) {
      return;
    }
    if (isWhole_ && kind == Signal::Kind::Error) {
      forEachPosition(rule.parties.front(), [](ts::Position& at) { at.status = Status::Faulted; });
    } else if (isWhole_ && kind == Signal::Kind::Ended) {
      addEnding(rule);
    } else {
      addCommunication(rule);
    }
  }

  /// It is enabled only where nothing else is, so a reduction need not know what it touches.
  void addEnding(const Rule& rule) {
    ts::Thread& ender = code_.system.threads.back();
    ender.positions.front().transitions.push_back({code_.here()});
    requireAll(rule.parties);
    code_.store(ender.position, ts::ExprId::One);
    emit(rule.label);
  }

  void addCommunication(const Rule& rule) {
    ts::Transition transition{code_.here()};
    const std::span partners = std::span(rule.parties).subspan(1);
    requireAll(partners);
    for (const Party party : rule.parties) {
      move(party);
    }
    emit(rule.label);
    if (!partners.empty()) {
      transition.accesses.sends = {channelOf(rule)};
    }
    forEachPosition(rule.parties.front(),
                    [&](ts::Position& at) { at.transitions.push_back(transition); });
    for (const Party partner : partners) {
      forEachPosition(partner, [&](ts::Position& at) {
        if (at.receives.empty() || at.receives.back() != transition.accesses.sends.front()) {
          at.receives.push_back(transition.accesses.sends.front());
        }
      });
    }
  }

  /// Rules with the same parties share one.
  ts::Span channelOf(const Rule& rule) {
    std::vector<std::uint32_t> machines;
    llvm::transform(rule.parties, std::back_inserter(machines), std::mem_fn(&Party::machine));
    const std::uint32_t number = channels_.try_emplace(machines, channels_.size()).first->second;
    return {number, number + 1};
  }

  void requireAll(std::span<const Party> parties) {
    for (const Party party : parties) {
      code_.jumpUnless(waysOf(party).front().isOpen, fail_);
    }
  }

  /// In every way that it can. It is known to have one.
  void move(Party party) {
    const std::vector<Way>& ways = waysOf(party);
    const ts::SlotId slot = code_.system.threads[party.machine].position;
    const ts::Target moved = code_.newTarget();
    for (std::size_t depth = 1; depth < ways.size(); ++depth) {
      const ts::Target deeper = code_.newTarget();
      code_.fork(deeper);
      code_.store(slot, ways[depth - 1].target);
      code_.jump(moved);
      code_.place(deeper);
      code_.jumpUnless(ways[depth].isOpen, fail_);
    }
    code_.store(slot, ways.back().target);
    code_.place(moved);
  }

  void emit(Label label) {
    code_.add({.op = Op::SetLabel, .value = code_.constant(indexOf(label))});
    code_.add(Op::Emit);
  }

  const std::vector<Arcs>& layersFor(Party party) const {
    return layers_[party.machine][party.label];
  }

  /// Those at which it can take part.
  void forEachPosition(Party party, llvm::function_ref<void(ts::Position&)> visit) {
    for (const Arc arc : layersFor(party).front()) {
      visit(code_.system.threads[party.machine].positions[arc.source]);
      budget_.spend();
    }
  }

  const std::vector<Way>& waysOf(Party party) {
    const auto [entry, isNew] = ways_.try_emplace({party.machine, party.label});
    if (isNew) {
      for (const Arcs& arcs : layersFor(party)) {
        entry->second.push_back(wayAlong(arcs, code_.system.threads[party.machine]));
      }
    }
    return entry->second;
  }

  Way wayAlong(const Arcs& arcs, const ts::Thread& thread) {
    const ts::ExprId state = code_.load(thread.position, thread.positions.size() - 1);
    if (arcs.size() == 1) {
      return {code_.apply(Operator::Equal, state, arcs.front().source),
              code_.constant(arcs.front().value)};
    }
    Arcs marks = arcs;
    for (Arc& mark : marks) {
      mark.value = 1;
    }
    const auto differs = [&](Arc arc) { return arc.value != arcs.front().value; };
    return {valueAt(state, thread.positions.size(), marks),
            llvm::any_of(arcs, differs) ? valueAt(state, thread.positions.size(), arcs)
                                        : code_.constant(arcs.front().value)};
  }

  /// Zero where there is no arc. A table that would be nearly empty gives way to a binary search.
  ts::ExprId valueAt(ts::ExprId state, std::size_t stateCount, std::span<const Arc> arcs) {
    constexpr std::size_t mostEntriesForEachArc = 64;
    if (stateCount > mostEntriesForEachArc * arcs.size()) {
      return searchAmong(state, arcs);
    }
    std::vector<std::uint32_t> table(stateCount);
    for (const Arc arc : arcs) {
      table[arc.source] = arc.value;
    }
    return code_.lookup(table, state);
  }

  ts::ExprId searchAmong(ts::ExprId state, std::span<const Arc> arcs) {
    budget_.spend();
    const Arc middle = arcs[arcs.size() / 2];
    if (arcs.size() == 1) {
      return code_.conditional(code_.apply(Operator::Equal, state, middle.source),
                               code_.constant(middle.value), ts::ExprId::Zero);
    }
    const ts::ExprId lower = searchAmong(state, arcs.first(arcs.size() / 2));
    const ts::ExprId upper = searchAmong(state, arcs.subspan(arcs.size() / 2));
    return code_.conditional(code_.apply(Operator::Less, state, middle.source), lower, upper);
  }

  const Network& network_;
  bool isWhole_;
  Budget& budget_;
  ts::Builder code_;
  ts::Target fail_ = code_.newTarget();
  /// By machine.
  std::vector<Table<Label, std::vector<Arcs>>> layers_;
  std::map<std::pair<std::uint32_t, Label>, std::vector<Way>> ways_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> channels_;
};

}  // namespace

ts::System systemOf(const Network& network, bool isWhole, const Values& values, Budget& budget) {
  return NetworkCompiler(network, isWhole, budget).run(labelsFor(network.signals, isWhole, values));
}

}  // namespace lunsen::csp
