#include "lunsen/compiler/typed_ccs/components.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/tccs/actions.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::typed_ccs {
namespace {

using Act = Prefix::Kind;

constexpr std::size_t mostComponents = 50'000;

class Component : public Process {
public:
  Component(Components& all, Local start) : all_(all), start_(start) {}

  Local initial() override { return start_; }
  LocalState expand(Local local) override { return all_.expand(local); }
  Local afterInput(Local local, std::uint32_t alternative, Value value) override {
    return all_.afterInput(local, alternative, value);
  }
  std::uint64_t localStateBound() const override { return std::numeric_limits<Local>::max(); }
  std::optional<Footprint> footprint() override { return std::nullopt; }

private:
  Components& all_;
  Local start_;
};

/// The observer's actions are named as they are for Lunsen.
tccs::Register lookalikeOf(const Register& cell) {
  return {.name = cell.name, .type = cell.type, .index = cell.index};
}

MoveKind moveKindOf(Act kind) {
  static const std::map<Act, MoveKind> kinds{{Act::Tau, MoveKind::Act},
                                             {Act::Read, MoveKind::Read},
                                             {Act::Write, MoveKind::Write},
                                             {Act::Way, MoveKind::Way},
                                             {Act::Pick, MoveKind::Pick},
                                             {Act::Offered, MoveKind::Offered},
                                             {Act::Otherwise, MoveKind::Otherwise}};
  return kinds.at(kind);
}

}  // namespace

Components::Components(const Program& program, Budget& budget)
    : program_(program),
      types_(program.types),
      budget_(budget),
      semantics_(program, budget),
      isMatched_(program.ports.size()) {
  split(semantics_.root());
  findMatchedPorts();
  layOutChannels();
  std::uint64_t cells = 0;
  for (const Register& cell : program.registers) {
    firstCells_.add(static_cast<std::uint32_t>(std::exchange(cells, cells + cell.initial.size())));
  }
  hasIdleAgents_ = llvm::any_of(program.definitions, [](const Definition& definition) {
    return definition.role == Definition::Role::Idle;
  });
}

void Components::split(TermId root) {
  for (const PortId port : program_.ports.ids()) {
    outer_.add(port);
  }
  for (; semantics_.nodeOf(root).kind == Node::Kind::Mapped;
       root = semantics_.operandsOf(root)[0]) {
    const Table<PortId, std::optional<PortId>> outside = outer_;
    for (const auto& [port, image] : semantics_.nodeOf(root).ports) {
      outer_[port] = image ? outside[*image] : std::nullopt;
    }
  }
  for (std::vector pending{root}; !pending.empty();) {
    const TermId term = pending.back();
    pending.pop_back();
    if (semantics_.nodeOf(term).kind == Node::Kind::Parallel) {
      const std::vector<TermId> operands = semantics_.operandsOf(term);
      pending.insert(pending.end(), operands.rbegin(), operands.rend());
    } else {
      starts_.push_back(term);
    }
    if (starts_.size() > mostComponents) {
      throw LimitReached("there are more than " + counted(mostComponents, "parallel component"));
    }
  }
}

void Components::findMatchedPorts() {
  std::multimap<PortId, PortId> images;
  std::vector<PortId> pending;
  for (const Node& node : program_.nodes) {
    if (node.prefix.kind == Act::Match) {
      pending.push_back(idAt<PortId>(node.prefix.subject));
      if (types_.valueCount(node.prefix.type) > mostListedValues) {
        failAt(node.range, "'?=' needs a port with at most " + counted(mostListedValues, "value"));
      }
    }
    for (const auto& [port, image] : node.ports) {
      images.emplace(port, image.value_or(port));
    }
  }
  while (!pending.empty()) {
    const PortId port = pending.back();
    pending.pop_back();
    if (!isMatched_[port]) {
      isMatched_[port] = true;
      llvm::append_range(pending,
                         llvm::make_second_range(llvm::make_range(images.equal_range(port))));
    }
  }
}

void Components::layOutChannels() {
  constexpr std::uint64_t mostChannels = 1 << 22;
  for (const PortId id : program_.ports.ids()) {
    const Port& port = program_.ports[id];
    firstChannels_.add(channelCount_);
    channelCount_ +=
        types_.valueCount(port.index) * (isMatched_[id] ? types_.valueCount(port.type) : 1);
    if (channelCount_ > mostChannels) {
      throw LimitReached("the ports need more than " + counted(mostChannels, "channel"));
    }
  }
}

Network Components::network() {
  Network network{.labels = labels_, .channels = Table<ChannelId, Channel>(channelCount_, {0})};
  for (const TermId start : starts_) {
    network.processes.push_back(
        std::make_shared<Component>(*this, locals_.intern({start, Phase::AtRest})));
  }
  for (const Register& cell : program_.registers) {
    for (std::size_t element = 0; element < cell.initial.size(); ++element) {
      network.cells.add(cellOf(cell, element));
    }
  }
  return network;
}

Cell Components::cellOf(const Register& cell, std::size_t element) {
  Cell made{static_cast<Value>(cell.initial[element] - types_[cell.type].low),
            types_.valueCount(cell.type)};
  const auto labelOf = [&](char direction, Value value) {
    return labels_->visible(observerActionOn(lookalikeOf(cell), element, direction, value, types_));
  };
  for (Value value = 0; cell.isReadable && value < made.valueCount; ++value) {
    made.shownBy.push_back(labelOf('!', value));
  }
  for (Value value = 0; cell.isWritable && value < made.valueCount; ++value) {
    made.setBy.push_back(labelOf('?', value));
  }
  budget_.spend();
  return made;
}

std::vector<std::string> Components::names() const {
  std::vector<std::string> names;
  for (const TermId start : starts_) {
    const Definition& owner = program_.definitions[semantics_.nodeOf(start).owner];
    names.push_back(
        fmt::format("{}:{}", names.size() + 1, owner.name.empty() ? "agent" : owner.name));
  }
  return names;
}

std::vector<std::string> Components::alphabet() const {
  // The observer's labels are there from the start.
  std::vector<std::string> actions = labels_->visibleNames();
  for (const std::optional<PortId> id : outer_) {
    if (!id || isWide(program_.ports[*id])) {
      continue;
    }
    const Port& port = program_.ports[*id];
    const Type& index = types_[port.index];
    for (Wide element = index.low; element <= index.high; ++element) {
      for (const Message& message : messagesOf(port.type)) {
        actions.push_back(actionOn(port, static_cast<Integer>(element), '!', message));
        actions.push_back(actionOn(port, static_cast<Integer>(element), '?', message));
      }
    }
  }
  sortUnique(actions);
  return actions;
}

std::vector<std::string> Components::widePorts() const {
  std::vector<std::string> names;
  for (const std::optional<PortId> id : outer_) {
    if (id && isWide(program_.ports[*id])) {
      names.push_back(program_.ports[*id].name);
    }
  }
  return names;
}

bool Components::isWide(const Port& port) const {
  return types_.valueCount(port.index) * types_.valueCount(port.type) > mostListedValues;
}

std::vector<Message> Components::messagesOf(TypeId type) const {
  std::vector<Message> messages;
  for (Wide code = types_[type].low; code <= types_[type].high; ++code) {
    messages.push_back({static_cast<Integer>(code)});
  }
  budget_.spend(messages.size());
  return messages;
}

std::string Components::actionOn(const Port& port, Integer index, char direction,
                                 const Message& message) const {
  std::vector<std::string> parts;
  for (const auto& [type, code] : llvm::zip(partsOfMessage(port.type, types_), message)) {
    parts.push_back(port.type == TypeId::Unit ? "" : types_.show(type, code));
  }
  return types_.showElement(port.name, port.index, index) + direction +
         (parts.size() == 1 ? parts.front() : fmt::format("({})", fmt::join(parts, ",")));
}

// Moves

const Node& Components::nodeOf(Local local, std::uint32_t alternative) {
  load(local);
  return program_.nodes[offers_[options_.at(alternative).offer].node];
}

LocalState Components::expand(Local local) {
  const auto [term, phase] = locals_[local];
  LocalState state{statusOf(term)};
  if (phase == Phase::JustGlued) {
    // It is counted, so that no step can go on for ever.
    constexpr Value mostPartsOfStep = 2'000'000;
    state.moves = {
        {MoveKind::Round, true, 0, mostPartsOfStep, locals_.intern({term, Phase::InStep})}};
    return state;
  }
  load(local);
  for (const Option& option : options_) {
    Move& move = state.moves.emplace_back(option.move);
    move.alternative = static_cast<std::uint32_t>(state.moves.size() - 1);
    if (!move.takesInput()) {
      move.target = targetOf(offers_[option.offer], option.input.value_or(Message()));
    }
  }
  return state;
}

Local Components::afterInput(Local local, std::uint32_t alternative, Value value) {
  load(local);
  const Offer& offer = offers_[options_[alternative].offer];
  if (offer.usesPort()) {
    return targetOf(offer, Message(messages_[value].begin(), messages_[value].end()));
  }
  return targetOf(offer, {types_[program_.nodes[offer.node].prefix.type].low + value});
}

Local Components::targetOf(const Offer& offer, const Message& input) {
  return locals_.intern({offer.target(input), offer.isGlued ? Phase::JustGlued : Phase::AtRest});
}

void Components::load(Local local) {
  if (std::exchange(loaded_, std::nullopt) != local) {
    const auto [term, phase] = locals_[local];
    offers_ = semantics_.offersOf(term);
    requireRightGlue(phase);
    options_.clear();
    for (std::size_t number = 0; number < offers_.size(); ++number) {
      offers_[number].usesPort() ? addPortOptions(offers_[number], number)
                                 : addOption(offers_[number], number);
    }
  }
  loaded_ = local;
}

void Components::requireRightGlue(Phase phase) const {
  const bool endsStep = offers_.size() == 1 && offers_.front().kind == Act::Tau;
  for (const Offer& offer : offers_) {
    if (phase == Phase::InStep && !offer.isGlued && !endsStep) {
      failAt(program_.nodes[offer.node].range, "this comes in the middle of a step",
             "after '::' come more prefixes with '::', and last a 'tau' with no rival");
    }
  }
}

void Components::addOption(const Offer& offer, std::size_t number) {
  Move move{moveKindOf(offer.kind), offer.isGlued, offer.subject};
  const TypeId type = program_.nodes[offer.node].prefix.type;
  if (offer.kind == Act::Read || offer.kind == Act::Write) {
    const auto id = idAt<RegisterId>(offer.subject);
    move.subject = firstCells_[id] +
                   static_cast<Value>(offer.index - types_[program_.registers[id].index].low);
  }
  if (offer.kind == Act::Write) {
    move.value = static_cast<Value>(offer.message.front() - types_[type].low);
  } else if (offer.kind == Act::Pick) {
    move.value = static_cast<Value>(types_.valueCount(type) - 1);
  }
  options_.push_back({move, number});
}

void Components::addPortOptions(const Offer& offer, std::size_t number) {
  const auto id = idAt<PortId>(offer.subject);
  const Port& port = program_.ports[id];
  const bool sends = offer.kind == Act::Send;
  std::vector<Message> messages{offer.message};
  if (offer.kind == Act::Receive && (outer_[id] || isMatched_[id])) {
    if (types_.valueCount(port.type) > mostListedValues) {
      failAt(program_.nodes[offer.node].range,
             "the observer can choose among at most " + counted(mostListedValues, "value"),
             "restrict the port, or give it a smaller type");
    }
    messages = messagesOf(port.type);
  }
  for (const Message& message : std::span(messages).first(isMatched_[id] ? messages.size() : 1)) {
    std::uint64_t channel = offer.index - types_[port.index].low;
    if (isMatched_[id]) {
      channel = channel * types_.valueCount(port.type) + (message.front() - types_[port.type].low);
    }
    options_.push_back({{.kind = sends ? MoveKind::Send : MoveKind::Receive,
                         .subject = static_cast<std::uint32_t>(firstChannels_[id] + channel),
                         .value = sends ? messages_.intern(message) : 0},
                        number});
  }
  for (const Message& message : std::span(messages).first(outer_[id] ? messages.size() : 0)) {
    const Label label = labels_->visible(
        actionOn(program_.ports[*outer_[id]], offer.index, sends ? '!' : '?', message));
    options_.push_back({{.subject = indexOf(label)}, number, message});
  }
}

/// Only where some agent may be idle do the others have to say that they are busy.
Status Components::statusOf(TermId term) const {
  switch (program_.definitions[semantics_.nodeOf(term).owner].role) {
    case Definition::Role::Ends:
      return Status::EndsProgram;
    case Definition::Role::Faults:
      return Status::Faulted;
    case Definition::Role::Idle:
      return Status::Idle;
    case Definition::Role::Serving:
      return Status::Alive;
    case Definition::Role::Plain:
      break;
  }
  return hasIdleAgents_ ? Status::Busy : Status::Alive;
}

}  // namespace lunsen::typed_ccs
