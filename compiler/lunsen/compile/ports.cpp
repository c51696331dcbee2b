#include "lunsen/compiler/lunsen/compile/ports.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/tccs/actions.h"

namespace lunsen::tccs {

PortWriter::PortWriter(const Program& program, const Control& control, Storage& storage,
                       StepWriter& steps, ts::Builder& build)
    : program_(program),
      types_(program.types()),
      control_(control),
      storage_(storage),
      steps_(steps),
      build_(build),
      receives_(program.ports.size()),
      message_{build.addLastingTemp(), build.addLastingTemp(), build.addLastingTemp()} {
  std::uint32_t& channels = build.system.channelCount;
  channels = static_cast<std::uint32_t>(program.signals.size());
  for (const Port& port : program.ports) {
    firstChannel_.add(channels);
    channels += static_cast<std::uint32_t>(types_.valueCount(port.index));
  }
  for (const ThreadId thread : program.threads.ids()) {
    for (const Control::Position& position : control.positionsOf(thread)) {
      if (position.agent) {
        noteReceivesOf(*position.agent);
      }
    }
  }
}

void PortWriter::noteReceivesOf(AgentId agent) {
  for (const Arm& arm : program_.agents[agent].arms) {
    if (arm.prefix->kind == Prefix::Kind::Receive) {
      receives_[arm.prefix->port()].push_back({agent, &arm});
    }
  }
}

ts::Span PortWriter::channelsOf(const Prefix& prefix) const {
  const std::uint32_t first = prefix.usesPort() ? firstChannel_[prefix.port()] : prefix.subject;
  const Elements elements = elementsTouched(program_, prefix);
  return {first + static_cast<std::uint32_t>(elements.first),
          first + static_cast<std::uint32_t>(elements.last)};
}

ts::ExprId PortWriter::elementOf(const Prefix& prefix, ThreadId thread) const {
  return storage_.offsetIn(program_.ports[prefix.port()].index,
                           storage_.valueOf(prefix.index, thread));
}

ts::Temp PortWriter::messageLeaf(std::size_t leaf) {
  while (message_.value.size() <= leaf) {
    message_.value.push_back(build_.addLastingTemp());
  }
  return message_.value[leaf];
}

// Between threads

PortWriter::Audience& PortWriter::audienceOf(const Prefix& send) {
  const ts::Span channels = channelsOf(send);
  const auto [entry, isNew] = audiences_.try_emplace(channels);
  Audience& audience = entry->second;
  if (isNew) {
    llvm::copy_if(receives_[send.port()], std::back_inserter(audience.receives),
                  [&](const Receive& receive) {
                    const ts::Span heard = channelsOf(*receive.arm->prefix);
                    return heard.first < channels.last && channels.first < heard.last;
                  });
    const bool isKnown = channels.last == channels.first + 1;
    audience.element = isKnown ? build_.constant(channels.first - firstChannel_[send.port()])
                               : steps_.valueOf(message_.element);
  }
  return audience;
}

bool PortWriter::hasPartner(const Prefix& send) {
  return !audienceOf(send).receives.empty();
}

/// All the sends on a channel share the code that looks for a receiver.
void PortWriter::sendToThread(const Agent& agent, const Arm& arm) {
  const Prefix& send = *arm.prefix;
  Audience& audience = audienceOf(send);
  if (!build_.constantOf(audience.element)) {
    build_.set(message_.element, elementOf(send, agent.thread));
  }
  build_.set(message_.thread, build_.constant(indexOf(agent.thread)));
  const llvm::SmallVector<ExprId, 2> message = messageOf(program_, send);
  for (std::size_t leaf = 0; leaf < message.size(); ++leaf) {
    build_.set(messageLeaf(leaf), storage_.valueOf(message[leaf], agent.thread));
  }
  build_.set(message_.continuation,
             steps_.continuation([this, &agent, &arm] { steps_.follow(agent, arm); }));
  if (!audience.code) {
    audience.code = steps_.later([this, &audience] { askThread(audience, 0); });
  }
  build_.jump(*audience.code);
}

/// `first` is the first receive of some thread.
void PortWriter::askThread(const Audience& audience, std::size_t first) {
  const std::vector<Receive>& receives = audience.receives;
  const ThreadId thread = program_.agents[receives[first].agent].thread;
  std::size_t end = first;
  while (end < receives.size() && program_.agents[receives[end].agent].thread == thread) {
    ++end;
  }
  const ts::Target nextThread =
      end == receives.size() ? steps_.failure()
                             : steps_.later([this, &audience, end] { askThread(audience, end); });
  std::vector<ts::Case> cases;
  for (std::size_t index = first; index < end; ++index) {
    if (index == first || receives[index].agent != receives[index - 1].agent) {
      cases.push_back(
          {*control_.positionOf(receives[index].agent),
           steps_.later([=, this, &audience] { askReceive(audience, index, nextThread); })});
    }
  }
  build_.switchOn(storage_.positionOf(thread), std::move(cases), nextThread);
}

void PortWriter::askReceive(const Audience& audience, std::size_t index, ts::Target nextThread) {
  const Agent& agent = program_.agents[audience.receives[index].agent];
  const Arm& arm = *audience.receives[index].arm;
  const bool hasSibling = index + 1 < audience.receives.size() &&
                          audience.receives[index + 1].agent == audience.receives[index].agent;
  const ts::Target others =
      hasSibling
          ? steps_.later([=, this, &audience] { askReceive(audience, index + 1, nextThread); })
          : nextThread;

  build_.jumpUnless(
      build_.apply(Operator::NotEqual, steps_.valueOf(message_.thread), indexOf(agent.thread)),
      others);
  build_.jumpUnless(storage_.valueOf(arm.guard, agent.thread), others);
  build_.jumpUnless(
      build_.apply(Operator::Equal, elementOf(*arm.prefix, agent.thread), audience.element),
      others);
  if (others != steps_.failure()) {
    build_.fork(others);
  }
  build_.note(ts::Note::Kind::Partner, indexOf(agent.thread), build_.constant(arm.alternative));
  std::size_t leaf = 0;
  for (const VarId input : arm.prefix->inputs()) {
    const Type& type = types_[program_.expressions[input].type];
    storage_.assign(input, agent.thread, build_.load(messageLeaf(leaf++), {type.low, type.high}));
  }
  steps_.callBack(agent.thread, steps_.valueOf(message_.continuation));
  steps_.follow(agent, arm);
}

// With the observer

void PortWriter::setLabel(ts::ExprId label) {
  build_.add({.op = ts::Instruction::Op::SetLabel, .value = label});
}

void PortWriter::meetObserver(const Agent& agent, const Arm& arm) {
  const Prefix& prefix = *arm.prefix;
  ts::ExprId offset = ts::ExprId::Zero;
  if (prefix.kind == Prefix::Kind::Send) {
    offset = storage_.offsetIn(program_.ports[prefix.port()].type,
                               storage_.valueOf(prefix.value, agent.thread));
  } else if (prefix.input) {
    offset = steps_.pick(*prefix.input, agent.thread);
  }
  setLabel(labelFor(prefix, agent.thread, offset));
  steps_.follow(agent, arm);
}

ts::ExprId PortWriter::labelFor(const Prefix& prefix, ThreadId thread, ts::ExprId offset) {
  const Port& port = program_.ports[prefix.port()];
  const char direction = prefix.kind == Prefix::Kind::Send ? '!' : '?';
  const std::uint64_t values = types_.valueCount(port.type);
  std::vector<std::uint32_t>& labels = labels_[{prefix.port(), direction}];
  while (labels.size() < types_.valueCount(port.index) * values) {
    const std::string action =
        actionOn(port, labels.size() / values, direction, labels.size() % values, types_);
    labels.push_back(indexOf(build_.system.labels.visible(action)));
  }
  const ts::ExprId row =
      build_.apply(Operator::Multiply, elementOf(prefix, thread), static_cast<Integer>(values));
  return build_.lookup(labels, build_.apply(Operator::Add, offset, row));
}

ts::ExprId PortWriter::observerLabelFor(RegisterId id, std::size_t element, char direction,
                                        ts::ExprId offset) {
  const Register& variable = program_.registers[id];
  std::vector<std::uint32_t> labels;
  while (labels.size() < types_.valueCount(variable.type)) {
    const std::string action =
        observerActionOn(variable, element, direction, labels.size(), types_);
    labels.push_back(indexOf(build_.system.labels.visible(action)));
  }
  return build_.lookup(labels, offset);
}

void PortWriter::showToObserver(RegisterId id, std::size_t element) {
  const ts::ExprId value = storage_.read(id, build_.constant(static_cast<Integer>(element)));
  setLabel(
      observerLabelFor(id, element, '!', storage_.offsetIn(program_.registers[id].type, value)));
  build_.add(ts::Instruction::Op::Emit);
}

/// The element itself counts through its values.
void PortWriter::takeFromObserver(RegisterId id, std::size_t element) {
  const TypeId type = program_.registers[id].type;
  const ts::ExprId index = build_.constant(static_cast<Integer>(element));
  const ts::ExprId offset =
      steps_.forEachValue(type, storage_.read(id, index),
                          [=, this](ts::ExprId value) { storage_.write(id, index, value); });
  setLabel(observerLabelFor(id, element, '?', offset));
  build_.add(ts::Instruction::Op::Emit);
}

}  // namespace lunsen::tccs
