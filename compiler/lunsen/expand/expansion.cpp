#include "lunsen/compiler/lunsen/expand/expansion.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/tccs/actions.h"
#include "lunsen/compiler/lunsen/tccs/print.h"
#include "lunsen/compiler/lunsen/tccs/status.h"
#include "lunsen/compiler/types/values.h"

namespace lunsen::tccs {
namespace {

using Kind = Prefix::Kind;

class ThreadProcess : public Process {
public:
  ThreadProcess(std::shared_ptr<Expansion> expansion, ThreadId thread, std::uint64_t bound)
      : expansion_(std::move(expansion)), thread_(thread), bound_(bound) {}

  Local initial() override { return expansion_->initial(thread_); }
  LocalState expand(Local local) override { return expansion_->expand(thread_, local); }
  Local afterInput(Local local, std::uint32_t alternative, Value value) override {
    return expansion_->afterInput(thread_, local, alternative, value);
  }
  std::uint64_t localStateBound() const override { return bound_; }
  std::optional<Footprint> footprint() override { return std::nullopt; }
  bool isActive(Local local) const override {
    return expansion_->agentAt(thread_, local).isActive();
  }

private:
  std::shared_ptr<Expansion> expansion_;
  ThreadId thread_;
  std::uint64_t bound_;
};

Table<ThreadId, std::uint64_t> localStateBounds(const Program& program) {
  constexpr std::uint64_t most = std::numeric_limits<Local>::max();
  Table<ThreadId, std::uint64_t> bounds(program.threads.size());
  for (const Agent& agent : program.agents) {
    std::uint64_t count = agent.kind == Agent::Kind::Branch ? 0 : 1;
    for (std::size_t rank = 0; rank < agent.parameters.size() && count != 0 && count != most;
         ++rank) {
      const VarId parameter = agent.parameters[rank];
      const std::uint64_t values = program.types().valueCount(program.expressions[parameter].type);
      count = std::min(most, count * (values > Types::mostValues ? most : values));
    }
    const std::uint64_t divergent = agent.isLoneTau() ? 1 : 0;
    bounds[agent.thread] = std::min(most, bounds[agent.thread] + count + divergent);
  }
  return bounds;
}

}  // namespace

Expansion::Expansion(std::shared_ptr<const Program> program, Budget& budget)
    : program_(std::move(program)),
      types_(program_->types()),
      machine_(*program_, budget),
      locals_(program_->threads.size()),
      payloads_(program_->signals.size()),
      wideMessages_(program_->ports.size()) {
  for (const RegisterId id : program_->registers.ids()) {
    const Register& reg = program_->registers[id];
    std::vector<std::optional<CellId>> elements;
    for (const std::optional<VarId>& replacement : reg.replacement) {
      const Integer index = types_[reg.index].low + static_cast<Integer>(elements.size());
      elements.push_back(replacement ? std::nullopt : std::optional(cells_.add({id, index})));
    }
    cellsOf_.add(std::move(elements));
  }
  for (const PortId id : program_->ports.ids()) {
    firstChannel_.add(static_cast<std::uint32_t>(program_->signals.size() + portChannels_.size()));
    const TypeId index = program_->ports[id].index;
    for (Value offset = 0; offset < types_.valueCount(index); ++offset) {
      portChannels_.push_back({id, types_[index].low + offset});
    }
  }
}

Network Expansion::network() {
  Network network{.labels = labels_};
  const Table<ThreadId, std::uint64_t> bounds = localStateBounds(*program_);
  for (const ThreadId thread : program_->threads.ids()) {
    network.processes.push_back(
        std::make_shared<ThreadProcess>(shared_from_this(), thread, bounds[thread]));
  }
  for (const CellId cell : cells_.ids()) {
    network.cells.add(describeCell(cell));
  }
  for (const Signal& signal : program_->signals) {
    network.channels.add({signal.carried.empty() ? 1U : 0U});
  }
  for (const Element<PortId>& channel : portChannels_) {
    const TypeId type = program_->ports[channel.whole].type;
    network.channels.add({types_.hasCodes(type) ? types_.valueCount(type) : 0});
  }
  return network;
}

ChannelId Expansion::channelOf(const Prefix& prefix, std::size_t element) const {
  return idAt<ChannelId>(prefix.usesPort() ? firstChannel_[prefix.port()] + element
                                           : prefix.subject);
}

Cell Expansion::describeCell(CellId id) {
  const Register& reg = program_->registers[cells_[id].whole];
  const Integer initial = reg.initial[cells_[id].index - types_[reg.index].low];
  Cell cell{static_cast<Value>(initial - types_[reg.type].low), types_.valueCount(reg.type)};
  cell.isInProposition = reg.inProperty;
  for (Value value = 0; reg.readable && value < cell.valueCount; ++value) {
    cell.shownBy.push_back(labels_->visible(observerAction(id, true, value)));
  }
  for (Value value = 0; reg.writable && value < cell.valueCount; ++value) {
    cell.setBy.push_back(labels_->visible(observerAction(id, false, value)));
  }
  return cell;
}

// Local states

Local Expansion::initial(ThreadId thread) {
  return settle(program_->threads[thread].initial, false);
}

Expansion::Position Expansion::positionOf(ThreadId thread, Local local) const {
  const Integer head = locals_[thread].headOf(local);
  return {idAt<AgentId>(head < 0 ? ~head : head), head < 0};
}

const Agent& Expansion::agentAt(ThreadId thread, Local local) const {
  return program_->agents[positionOf(thread, local).agent];
}

const Arm& Expansion::armAt(ThreadId thread, Local local, std::uint32_t alternative) const {
  const std::vector<Arm>& arms = agentAt(thread, local).arms;
  return *llvm::partition_point(arms,
                                [&](const Arm& arm) { return arm.alternative < alternative; });
}

const Machine& Expansion::load(ThreadId thread, Local local) {
  if (const Position position = positionOf(thread, local); !position.diverges) {
    locals_[thread].load(local, program_->agents[position.agent].parameters, machine_);
  }
  return machine_;
}

std::vector<Integer> Expansion::encode(AgentId agent) const {
  const VariableSet& parameters = program_->agents[agent].parameters;
  std::vector<Integer> encoded(1 + parameters.size(), indexOf(agent));
  auto next = encoded.begin() + 1;
  parameters.forEach([&](VarId parameter) { *next++ = machine_[parameter]; });
  return encoded;
}

Local Expansion::intern(AgentId agent, const std::vector<Integer>& encoded) {
  const Agent& own = program_->agents[agent];
  return locals_[own.thread].intern(encoded, own.parameters);
}

Local Expansion::settle(const Call& call, bool glued) {
  const AgentId agent = machine_.enter(call);
  return program_->optimised && !glued ? skipTaus(agent) : intern(agent, encode(agent));
}

/// `X.tau.Y = X.Y` for the taus that guard loops, now that the values are known. Brent's method
/// tells an endless loop, of which one tau stays.
Local Expansion::skipTaus(AgentId agent) {
  const bool hasMarks = program_->marks.size() > 1;
  std::vector<Integer> landmark;
  for (std::uint64_t steps = 1; program_->agents[agent].isLoneTau(); ++steps) {
    if (!landmark.empty() && landmark.front() == indexOf(agent) && landmark == encode(agent)) {
      return locals_[program_->agents[agent].thread].intern(std::array{~landmark.front()}, {});
    }
    if (std::has_single_bit(steps)) {
      landmark = encode(agent);
    }
    const std::vector<Integer> before = hasMarks ? encode(agent) : std::vector<Integer>();
    const AgentId next = machine_.enter(program_->agents[agent].arms.front().next);
    if (program_->agents[next].marks != program_->agents[agent].marks) {
      return intern(agent, before);
    }
    agent = next;
  }
  return intern(agent, encode(agent));
}

// Moves

LocalState Expansion::expand(ThreadId thread, Local local) {
  const Agent& agent = agentAt(thread, local);
  LocalState state{.status = statusOf(agent, *program_), .mark = indexOf(agent.marks)};
  if (positionOf(thread, local).diverges) {
    state.moves.push_back({.target = local});
    return state;
  }
  for (const Arm& arm : agent.arms) {
    if (load(thread, local).holds(arm.guard)) {
      addMoves(thread, local, arm, state.moves);
    }
  }
  return state;
}

void Expansion::addMoves(ThreadId thread, Local local, const Arm& arm, std::vector<Move>& moves) {
  Move move = moveFor(*arm.prefix);
  move.alternative = arm.alternative;
  if (!move.takesInput()) {
    move.target = settle(arm.next, move.glued);
  }
  moves.push_back(move);
  if (arm.prefix->usesPort() && program_->ports[arm.prefix->port()].visible) {
    addVisibleMoves(thread, local, move, moves);
  }
}

void Expansion::addVisibleMoves(ThreadId thread, Local local, const Move& move,
                                std::vector<Move>& moves) {
  const auto add = [&](char direction, Value value, Local target) {
    const Label label = labels_->visible(actionName(move.channel(), direction, value));
    moves.push_back({.subject = indexOf(label), .target = target, .alternative = move.alternative});
  };
  if (move.kind == MoveKind::Send) {
    add('!', move.value, move.target);
    return;
  }
  const TypeId type = program_->ports[portOf(move.channel())->whole].type;
  for (Value value = 0; value < types_.valueCount(type); ++value) {
    add('?', value, afterInput(thread, local, move.alternative, value));
  }
}

Move Expansion::moveFor(const Prefix& prefix) {
  const auto glued = [&](MoveKind kind, Value value = 0) {
    return Move{.kind = kind, .glued = true, .subject = prefix.subject, .value = value};
  };
  switch (prefix.kind) {
    case Kind::Get:
    case Kind::Put:
      return accessFor(prefix);
    case Kind::Send:
    case Kind::Receive:
      return messageFor(prefix);
    case Kind::Signal:
      return {
          .kind = MoveKind::Send, .subject = prefix.subject, .value = payloadOf(prefix.signal())};
    case Kind::Wait:
      return {.kind = MoveKind::Receive, .subject = prefix.subject};
    case Kind::Way:
      return glued(MoveKind::Way);
    case Kind::Pick:
      return glued(
          MoveKind::Pick,
          static_cast<Value>(types_.valueCount(program_->expressions[*prefix.input].type) - 1));
    case Kind::Offered:
      return glued(MoveKind::Offered);
    case Kind::Otherwise:
      return glued(MoveKind::Otherwise);
    case Kind::Round:
      return glued(MoveKind::Round, mostRoundsInStep);
    case Kind::Tau:
    case Kind::Decide:
    case Kind::Commit:
      break;
  }
  return {};
}

Move Expansion::accessFor(const Prefix& prefix) const {
  const Register& reg = program_->registers[prefix.target()];
  const bool writes = prefix.kind == Kind::Put;
  return {.kind = writes ? MoveKind::Write : MoveKind::Read,
          .glued = prefix.block.has_value(),
          .subject = indexOf(cellOf(prefix.target(), offsetIn(reg.index, prefix.index))),
          .value = writes ? offsetIn(reg.type, prefix.value) : 0};
}

Move Expansion::messageFor(const Prefix& prefix) {
  const Port& port = program_->ports[prefix.port()];
  const bool sends = prefix.kind == Kind::Send;
  return {.kind = sends ? MoveKind::Send : MoveKind::Receive,
          .subject = indexOf(channelOf(prefix, offsetIn(port.index, prefix.index))),
          .value = sends ? numberOfMessage(prefix) : 0};
}

Value Expansion::numberOfMessage(const Prefix& send) {
  if (const TypeId type = program_->ports[send.port()].type; types_.hasCodes(type)) {
    return offsetIn(type, send.value);
  }
  std::vector<Integer> leaves;
  for (const ExprId leaf : messageOf(*program_, send)) {
    leaves.push_back(machine_.evaluate(leaf));
  }
  return wideMessages_[send.port()].intern(leaves);
}

Value Expansion::payloadOf(SignalId signal) {
  std::vector<Integer> payload;
  for (const VarId variable : program_->signals[signal].carried) {
    payload.push_back(machine_[variable]);
  }
  return payloads_[signal].intern(payload);
}

Value Expansion::offsetIn(TypeId type, ExprId expr) const {
  const Wide value = machine_.evaluateWide(expr);
  if (!types_[type].contains(value)) {
    throw std::logic_error("a value out of range got past its check");
  }
  return static_cast<Value>(value - types_[type].low);
}

Local Expansion::afterInput(ThreadId thread, Local local, std::uint32_t alternative, Value value) {
  const Arm& arm = armAt(thread, local, alternative);
  const Prefix& prefix = *arm.prefix;
  load(thread, local);
  if (prefix.inputCount > 1) {
    const llvm::SmallVector<VarId, 1> inputs = prefix.inputs();
    for (const auto& [input, leaf] : llvm::zip(inputs, wideMessages_[prefix.port()][value])) {
      machine_.set(input, leaf);
    }
  } else if (prefix.input) {
    machine_.set(*prefix.input, types_[program_->expressions[*prefix.input].type].low + value);
  } else if (prefix.kind == Kind::Wait) {
    const SequenceTable::Sequence payload = payloads_[prefix.signal()][value];
    for (const auto& [variable, sent] :
         llvm::zip(program_->signals[prefix.signal()].carried, payload)) {
      machine_.set(variable, sent);
    }
  }
  return settle(arm.next, prefix.block.has_value());
}

// Names

std::string Expansion::cellName(CellId cell) const {
  const Register& reg = program_->registers[cells_[cell].whole];
  return types_.showElement(reg.name, reg.index, cells_[cell].index);
}

std::string Expansion::cellValue(CellId cell, Value value) const {
  const TypeId type = program_->registers[cells_[cell].whole].type;
  return types_.show(type, types_[type].low + value);
}

std::optional<Element<PortId>> Expansion::portOf(ChannelId channel) const {
  if (indexOf(channel) < program_->signals.size()) {
    return std::nullopt;
  }
  return portChannels_[indexOf(channel) - program_->signals.size()];
}

std::string Expansion::portName(ChannelId channel) const {
  const Element<PortId> element = portOf(channel).value();
  const Port& port = program_->ports[element.whole];
  return types_.showElement(port.name, port.index, element.index);
}

std::string Expansion::actionName(ChannelId channel, char direction, Value value) const {
  if (const std::optional<Element<PortId>> element = portOf(channel)) {
    const Port& port = program_->ports[element->whole];
    if (types_.hasCodes(port.type)) {
      return actionOn(port, element->index - types_[port.index].low, direction, value, types_);
    }
    const SequenceTable::Sequence leaves = wideMessages_[element->whole][value];
    return portName(channel) + direction +
           showValue(types_, port.type, Leaves(leaves.begin(), leaves.end()), Spacing::Tight);
  }
  const auto id = idAt<SignalId>(indexOf(channel));
  std::vector<std::string> values;
  for (const auto& [variable, sent] :
       llvm::zip(program_->signals[id].carried, payloads_[id][value])) {
    values.push_back(types_.show(program_->expressions[variable].type, sent));
  }
  return fmt::format("{}{}{}", signalName(program_->signals[id]), direction,
                     fmt::join(values, ","));
}

std::string Expansion::observerAction(CellId cell, bool reads, Value value) const {
  const Register& reg = program_->registers[cells_[cell].whole];
  return observerActionOn(reg, cells_[cell].index - types_[reg.index].low, reads ? '!' : '?', value,
                          types_);
}

}  // namespace lunsen::tccs
