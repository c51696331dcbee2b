#include "lunsen/compiler/lunsen/compile/steps.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {
namespace {

using Op = ts::Instruction::Op;
using NoteKind = ts::Note::Kind;

bool hasPrefix(const Agent& agent, Prefix::Kind kind) {
  return llvm::any_of(agent.arms,
                      [&](const Arm& arm) { return arm.prefix && arm.prefix->kind == kind; });
}

}  // namespace

StepWriter::StepWriter(const Program& program, const Control& control, Storage& storage,
                       ts::Builder& build, Marker marker)
    : program_(program),
      control_(control),
      storage_(storage),
      build_(build),
      marker_(std::move(marker)),
      failure_(build.here()),
      callers_(program.threads.size()),
      returning_(build.addLastingTemp()),
      return_(build.newTarget()) {
  build.add(Op::Fail);
  findCallableThreads();
  if (llvm::any_of(program.agents,
                   [](const Agent& agent) { return hasPrefix(agent, Prefix::Kind::Round); })) {
    rounds_ = build.addLastingTemp();
  }
}

/// A parent takes over the caller of the child that it joins.
void StepWriter::findCallableThreads() {
  Table<ThreadId, bool> isCallable(program_.threads.size());
  for (const Agent& agent : program_.agents) {
    isCallable[agent.thread] = isCallable[agent.thread] || hasPrefix(agent, Prefix::Kind::Receive);
  }
  for (std::size_t number = program_.threads.size(); number-- > 0;) {
    const auto id = idAt<ThreadId>(number);
    const Thread& thread = program_.threads[id];
    const bool isChild = id != ThreadId::Main;
    if (isCallable[id] || (isChild && control_.handshakeOf(thread.start))) {
      callers_[id] = build_.addLastingTemp();
      isCallable[thread.parent] =
          isCallable[thread.parent] || (isChild && control_.handshakeOf(thread.finish));
    }
  }
}

ts::Target StepWriter::later(Task task) {
  tasks_.emplace_back(build_.newTarget(), std::move(task));
  return tasks_.back().first;
}

void StepWriter::finish() {
  while (!tasks_.empty()) {
    const auto [target, task] = std::move(tasks_.back());
    tasks_.pop_back();
    if (!build_.isPlaced(target)) {
      build_.place(target);
      task();
    }
  }
}

void StepWriter::writeReturns() {
  build_.place(return_);
  build_.switchOn(valueOf(returning_), std::move(continuations_), failure_);
}

ts::Temp StepWriter::lastingTemp(std::map<std::uint32_t, ts::Temp>& temps, std::uint32_t key) {
  if (!temps.contains(key)) {
    temps[key] = build_.addLastingTemp();
  }
  return temps[key];
}

ts::ExprId StepWriter::valueOf(ts::Temp temp) const {
  return build_.load(temp, {0, std::numeric_limits<std::uint32_t>::max()});
}

// Calls

void StepWriter::begin(ThreadId thread) {
  call(program_.threads[thread].initial, {});
}

void StepWriter::follow(const Agent& agent, const Arm& arm) {
  mark(agent, arm);
  call(arm.next, {arm.prefix->block ? Mode::Kind::InBlock : Mode::Kind::BetweenSteps});
}

void StepWriter::mark(const Agent& agent, const Arm& arm) {
  if (const std::optional<std::uint32_t> number = marker_ ? marker_(agent, arm) : std::nullopt) {
    build_.note(NoteKind::Passed, *number);
  }
}

/// Goes straight through the branches that its constants decide, as those of `and` and `or` are.
void StepWriter::call(const Call& first, Mode mode) {
  constexpr int mostBranches = 16;
  Storage::Known known;
  bind(first, known);
  AgentId id = first.agent;
  for (int passed = 0; passed < mostBranches; ++passed) {
    const Arm* const arm = certainArmOf(program_.agents[id], known);
    if (arm == nullptr) {
      break;
    }
    mark(program_.agents[id], *arm);
    bind(arm->next, known);
    id = arm->next.agent;
  }
  const Agent& callee = program_.agents[id];
  for (const auto& [variable, value] : known) {
    if (callee.parameters.contains(variable)) {
      storage_.assign(variable, callee.thread, value);
    }
  }
  goTo(id, mode);
}

/// Null also if to copy the arm would make much code.
const Arm* StepWriter::certainArmOf(const Agent& agent, const Storage::Known& known) const {
  constexpr std::size_t mostBindings = 4;
  if (agent.kind != Agent::Kind::Branch) {
    return nullptr;
  }
  for (const Arm& arm : agent.arms) {
    if (const ts::ExprId guard = storage_.valueOf(arm.guard, agent.thread, known);
        guard != ts::ExprId::Zero) {
      return guard == ts::ExprId::One && arm.next.bindings.size() <= mostBindings ? &arm : nullptr;
    }
  }
  return nullptr;
}

void StepWriter::bind(const Call& call, Storage::Known& known) {
  const ThreadId thread = program_.agents[call.agent].thread;
  const bool needsCopies = interferes(call.bindings, program_.expressions);
  std::vector<ts::ExprId> values;
  for (const Binding& binding : call.bindings) {
    ts::ExprId value = storage_.valueOf(binding.value, thread, known);
    if (needsCopies && !build_.constantOf(value)) {
      const Type& type = program_.types()[program_.expressions[binding.variable].type];
      const ts::Temp copy = lastingTemp(newValues_, static_cast<std::uint32_t>(values.size()));
      build_.set(copy, value);
      value = build_.load(copy, {type.low, type.high});
    }
    values.push_back(value);
  }
  for (const auto& [binding, value] : llvm::zip(call.bindings, values)) {
    if (build_.constantOf(value)) {
      known[binding.variable] = value;
    } else {
      known.erase(binding.variable);
      storage_.assign(binding.variable, thread, value);
    }
  }
}

void StepWriter::goTo(AgentId id, Mode mode) {
  // A transition that has its end to itself knows where to go on after it.
  if (mode.kind == Mode::Kind::BetweenSteps && restsAt(id)) {
    rest(id);
    return;
  }
  const auto [entry, isNew] = arrivals_.try_emplace({id, mode});
  if (isNew) {
    entry->second = build_.newTarget();
  }
  build_.jump(entry->second);
  tasks_.emplace_back(entry->second, [this, id, mode] { arriveAt(id, mode); });
}

void StepWriter::arriveAt(AgentId id, Mode mode) {
  const Agent& agent = program_.agents[id];
  if (agent.kind == Agent::Kind::Branch) {
    branch(agent, 0, mode);
  } else if (mode.kind == Mode::Kind::InBlock) {
    tryWays(agent, 0);
  } else if (mode.kind == Mode::Kind::BetweenSteps) {
    agent.isLoneTau() ? skipTau(id) : meet(id);
  } else if (agent.marks == mode.marks) {
    build_.add(Op::Cut);
    goTo(id, {});
  } else {
    build_.add(Op::Fail);
  }
}

void StepWriter::branch(const Agent& agent, std::size_t first, Mode mode) {
  const Arm& arm = agent.arms[first];
  if (first + 1 < agent.arms.size()) {
    build_.jumpUnless(storage_.valueOf(arm.guard, agent.thread),
                      later([this, &agent, first, mode] { branch(agent, first + 1, mode); }));
  }
  mark(agent, arm);
  call(arm.next, mode);
}

/// `X.tau.Y = X.Y`, now that the values are known. Of an endless run of taus, one stays.
void StepWriter::skipTau(AgentId id) {
  const Agent& agent = program_.agents[id];
  if (control_.isOnSilentLoop(id)) {
    const ts::Target endless =
        later([this, id] { rest(program_.agents[id].thread, control_.divergenceAt(id)); });
    build_.add({.op = Op::Spin, .target = endless});
  }
  if (control_.skippingOf(id) == Control::Skipping::Always) {
    follow(agent, agent.arms.front());
    return;
  }
  build_.fork(later([this, id] { rest(id); }));
  mark(agent, agent.arms.front());
  call(agent.arms.front().next, {Mode::Kind::OnTrial, agent.marks});
}

// Prefixes and atomic blocks

void StepWriter::enterBlock(AgentId agent) {
  goTo(agent, {Mode::Kind::InBlock});
}

void StepWriter::tryWays(const Agent& agent, std::size_t first) {
  if (agent.arms.empty()) {
    build_.add(Op::Fail);
    return;
  }
  if (const Prefix& last = *agent.arms.back().prefix;
      first == 0 && last.kind == Prefix::Kind::Otherwise) {
    build_.set(lastingTemp(offers_, last.subject), ts::ExprId::Zero);
  }
  const bool isLast = first + 1 == agent.arms.size();
  const ts::Target others =
      isLast ? failure_ : later([this, &agent, first] { tryWays(agent, first + 1); });
  build_.jumpUnless(storage_.valueOf(agent.arms[first].guard, agent.thread), others);
  if (!isLast) {
    build_.fork(others);
  }
  perform(agent, agent.arms[first]);
}

void StepWriter::perform(const Agent& agent, const Arm& arm) {
  const Prefix& prefix = *arm.prefix;
  const ThreadId thread = agent.thread;
  const auto element = [&] {
    return storage_.offsetIn(program_.registers[prefix.target()].index,
                             storage_.valueOf(prefix.index, thread));
  };
  switch (prefix.kind) {
    case Prefix::Kind::Get:
      storage_.assign(*prefix.input, thread, storage_.read(prefix.target(), element()));
      break;
    case Prefix::Kind::Put:
      storage_.write(prefix.target(), element(), storage_.valueOf(prefix.value, thread));
      break;
    case Prefix::Kind::Otherwise:
      build_.jumpUnless(
          build_.apply(Operator::Equal, valueOf(lastingTemp(offers_, prefix.subject)), 0),
          failure_);
      [[fallthrough]];
    case Prefix::Kind::Way:
      build_.note(NoteKind::Pick, 0, build_.constant(arm.alternative));
      break;
    case Prefix::Kind::Pick:
      build_.note(NoteKind::Pick, 0, pick(*prefix.input, thread));
      break;
    case Prefix::Kind::Offered:
      // On the way back, since a loop further on may come to the same choice again.
      build_.fork(later([this, &prefix] {
        build_.set(lastingTemp(offers_, prefix.subject), ts::ExprId::One);
        build_.add(Op::Fail);
      }));
      break;
    case Prefix::Kind::Round:
      countRound();
      break;
    case Prefix::Kind::Tau:
    case Prefix::Kind::Decide:
    case Prefix::Kind::Commit:
      break;
    case Prefix::Kind::Send:
    case Prefix::Kind::Receive:
    case Prefix::Kind::Signal:
    case Prefix::Kind::Wait:
      throw std::logic_error("a communication stands inside an atomic block");
  }
  follow(agent, arm);
}

ts::ExprId StepWriter::pick(VarId variable, ThreadId thread) {
  return forEachValue(program_.expressions[variable].type, storage_.valueOf(variable, thread),
                      [=, this](ts::ExprId value) { storage_.assign(variable, thread, value); });
}

ts::ExprId StepWriter::forEachValue(TypeId type, ts::ExprId value,
                                    const std::function<void(ts::ExprId)>& assign) {
  assign(build_.constant(program_.types()[type].low));
  const ts::Target again = build_.here();
  const ts::Target body = build_.newTarget();
  build_.jumpUnless(build_.apply(Operator::Less, value, program_.types()[type].high), body);
  build_.fork(later([=, this] {
    assign(build_.apply(Operator::Add, value, 1));
    build_.jump(again);
  }));
  build_.place(body);
  return storage_.offsetIn(type, value);
}

void StepWriter::resetRounds() {
  if (rounds_) {
    build_.set(*rounds_, ts::ExprId::Zero);
  }
}

void StepWriter::countRound() {
  std::vector<std::string>& messages = build_.system.messages;
  if (messages.empty()) {
    messages.push_back("a loop in an atomic block has not ended after " +
                       counted(mostRoundsInStep, "round"));
  }
  build_.set(*rounds_, build_.apply(Operator::Add, valueOf(*rounds_), 1));
  build_.jumpUnless(build_.apply(Operator::AtMost, valueOf(*rounds_), mostRoundsInStep),
                    later([this] { build_.add(Op::GiveUp); }));
}

// Resting, and calling other threads

/// Whether that is all that a thread does on coming there between steps.
bool StepWriter::restsAt(AgentId id) const {
  const Agent& agent = program_.agents[id];
  if (const Prefix* prefix = signalPrefixOf(agent)) {
    const Signal& signal = program_.signals[prefix->signal()];
    const bool isIdle = signal.starts && signal.child == agent.thread;
    const std::span<const SignalId> joint = control_.jointWith(prefix->signal());
    const bool waitsForAll = !joint.empty() && signal.child == agent.thread;
    return isIdle || !control_.isImmediate(waitsForAll ? joint.front() : prefix->signal());
  }
  return agent.kind != Agent::Kind::Branch && control_.skippingOf(id) == Control::Skipping::Never;
}

void StepWriter::rest(AgentId id) {
  rest(program_.agents[id].thread, *control_.positionOf(id));
}

void StepWriter::rest(ThreadId thread, std::uint32_t position) {
  storage_.setPosition(thread, position);
  storage_.clearDeadSlots(thread, position);
  if (const std::optional<ts::Temp> caller = callers_[thread]) {
    const ts::Target back = later([this, caller] {
      build_.set(returning_, valueOf(*caller));
      build_.set(*caller, ts::ExprId::Zero);
      build_.jump(return_);
    });
    build_.jumpUnless(build_.apply(Operator::Equal, valueOf(*caller), 0), back);
  }
  build_.add(Op::Emit);
}

ts::ExprId StepWriter::continuation(Task task) {
  continuations_.push_back({std::ssize(continuations_) + 1, later(std::move(task))});
  return build_.constant(continuations_.back().value);
}

void StepWriter::callBack(ThreadId thread, ts::ExprId continuation) {
  build_.set(*callers_[thread], continuation);
}

ts::ExprId StepWriter::isAt(AgentId agent) const {
  return build_.apply(Operator::Equal, storage_.positionOf(program_.agents[agent].thread),
                      *control_.positionOf(agent));
}

ts::ExprId StepWriter::haveFinished(std::span<const SignalId> joins) const {
  std::vector<ts::ExprId> tests{ts::ExprId::One};
  for (const SignalId join : joins) {
    const std::optional<Control::Handshake> ends = control_.handshakeOf(join);
    tests.push_back(ends ? isAt(ends->sender) : ts::ExprId::Zero);
  }
  return build_.joined(Operator::And, tests);
}

/// The last of the threads to finish hands over to their parent, which joins them all.
void StepWriter::finishJointly(AgentId id, std::span<const SignalId> joins) {
  const ThreadId thread = program_.agents[id].thread;
  const AgentId firstWait = control_.handshakeOf(joins.front())->receiver;
  storage_.setPosition(thread, *control_.positionOf(id));
  build_.jumpUnless(build_.apply(Operator::And, isAt(firstWait), haveFinished(joins)),
                    later([this, id] { rest(id); }));
  handOverCaller(thread);
  goTo(firstWait, {});
}

/// The thread has come to a start or a join, which happens at once if the other end is there.
void StepWriter::meet(AgentId id) {
  const SignalId signal = signalPrefixOf(program_.agents[id])->signal();
  const auto [sender, receiver] = *control_.handshakeOf(signal);
  const std::span<const SignalId> joint = control_.jointWith(signal);
  if (!joint.empty() && id == sender) {
    finishJointly(id, joint);
    return;
  }
  if (!joint.empty() && signal == joint.front()) {
    build_.jumpUnless(haveFinished(joint), later([this, id] { rest(id); }));
  } else if (program_.signals[signal].starts) {
    // The child must not take an earlier position of its parent for a wait.
    storage_.setPosition(program_.agents[id].thread, *control_.positionOf(id));
  } else {
    build_.jumpUnless(isAt(id == sender ? receiver : sender), later([this, id] { rest(id); }));
  }
  build_.note(NoteKind::Handshake, indexOf(program_.agents[sender].thread),
              build_.constant(indexOf(program_.agents[receiver].thread)));
  shakeHands(signal, id == sender);
}

void StepWriter::shakeHands(SignalId signal, bool isSendersTurn) {
  const Control::Handshake ends = *control_.handshakeOf(signal);
  const Agent& sender = program_.agents[ends.sender];
  const Agent& receiver = program_.agents[ends.receiver];
  for (const VarId variable : program_.signals[signal].carried) {
    storage_.assign(variable, receiver.thread, storage_.valueOf(variable, sender.thread));
  }
  if (program_.signals[signal].starts) {
    callBack(receiver.thread,
             continuation([this, &sender] { follow(sender, sender.arms.front()); }));
  } else {
    retire(sender, isSendersTurn);
  }
  follow(receiver, receiver.arms.front());
}

/// The child waits to be started again, and its parent goes on in its place.
void StepWriter::retire(const Agent& finished, bool isItsTurn) {
  AgentId idle = finished.arms.front().next.agent;
  while (program_.agents[idle].isJump()) {
    idle = program_.agents[idle].arms.front().next.agent;
  }
  storage_.setPosition(finished.thread, *control_.positionOf(idle));
  storage_.clearDeadSlots(finished.thread, *control_.positionOf(idle));
  if (isItsTurn) {
    handOverCaller(finished.thread);
  }
}

void StepWriter::handOverCaller(ThreadId child) {
  if (const std::optional<ts::Temp> caller = callers_[child]) {
    callBack(program_.threads[child].parent, valueOf(*caller));
    build_.set(*caller, ts::ExprId::Zero);
  }
}

}  // namespace lunsen::tccs
