#include "lunsen/tests/support/direct_thread.h"

#include <algorithm>

namespace lunsen::tests::direct {
namespace {

using namespace checked;

/// Thrown when an evaluation comes to a variable that it has not read yet.
struct Unread {
  Datum value;
};

/// How the top task of a thread went on.
enum class Progress { Free, Step, Waits };

/// Advances one thread of a world. Each `advance` takes its top task to the end of one step, or
/// through something that is no step.
class Runner {
public:
  Runner(const Program& program, World& world, Path path)
      : program_(program), world_(world), path_(std::move(path)) {}

  Options options;

  /// Goes through everything that is no step.
  void settle() {
    while (!self().faulted && !self().stack.empty()) {
      World trial = world_;
      if (Runner(program_, trial, path_).advance() != Progress::Free) {
        return;
      }
      world_ = std::move(trial);
    }
  }

  Progress advance() {
    if (task().command == nullptr) {
      return finish(Progress::Step);
    }
    try {
      return std::visit([&](const auto& form) { return run(form); }, task().command->form);
    } catch (const Unread& unread) {
      self().reads.push_back(unread.value);
      return Progress::Step;
    } catch (const Fault&) {
      self().faulted = true;
      return Progress::Free;
    }
  }

  void declare(const Procedure& procedure) {
    for (const VariableId id : procedure.variables) {
      const Variable& variable = program_.variables[id];
      std::vector<Datum>& elements = self().variables[id] = {};
      for (const Integer initial : variable.initial) {
        elements.push_back(valuesOf(types(), variable.type)[initial - types()[variable.type].low]);
      }
    }
    for (const PortId port : procedure.ports) {
      self().ports[port] = {path_, port};
    }
  }

  void accept(const Offer& offer, const Datum& value) {
    if (!offer.stack.empty()) {
      self().stack = offer.stack;
    }
    finish(Progress::Step);
    if (offer.body != nullptr) {
      push(*offer.body);
    }
    const auto* receive = std::get_if<Receive>(&offer.event->form);
    if (receive != nullptr && receive->target) {
      self().stack.push_back({offer.event, 1, {value}});
    }
    settle();
  }

private:
  const Types& types() const { return program_.types; }
  Thread& self() const { return world_.at(path_); }
  Task& task() const { return self().stack.back(); }
  void push(const Command& command) const { self().stack.push_back({&command}); }
  std::vector<Datum>& cells(VariableId id) const {
    return lookUp(world_, path_, &Thread::variables, id);
  }

  Progress finish(Progress progress) const {
    self().stack.pop_back();
    self().reads.clear();
    return progress;
  }

  Evaluator atOnce() const {
    return {program_, [this](VariableId id, std::size_t element) { return cells(id)[element]; }};
  }

  Evaluator stepwise() {
    return {program_, [this](VariableId id, std::size_t element) {
              if (program_.variables[id].isCounter) {
                return cells(id)[element];
              }
              if (replayed_ == self().reads.size()) {
                options.access = Access{id, element};
                throw Unread{cells(id)[element]};
              }
              return self().reads[replayed_++];
            }};
  }

  void store(const Evaluator& evaluate, const Expr& target, const Datum& value) {
    positionIn(types(), target.type, value);
    const std::size_t element = evaluate.elementOf(target);
    cells(target.variable)[element] = value;
    options.access = Access{target.variable, element, true};
  }

  static const Command& chosenBranch(const Evaluator& evaluate, const If& conditional) {
    for (const Branch& branch : conditional.branches) {
      if (evaluate.holds(branch.guard)) {
        return *branch.body;
      }
    }
    if (!conditional.otherwise) {
      throw Fault{};
    }
    return **conditional.otherwise;
  }

  Progress run(const Skip& /*skip*/) const { return finish(Progress::Step); }
  Progress run(const Tau& /*tau*/) const { return finish(Progress::Step); }

  Progress run(const Sequence& sequence) const {
    finish(Progress::Free);
    std::for_each(sequence.commands.rbegin(), sequence.commands.rend(),
                  [&](const Command& next) { push(next); });
    return Progress::Free;
  }

  Progress run(const Assignment& assignment) {
    store(stepwise(), assignment.target, stepwise()(assignment.value));
    return finish(Progress::Step);
  }

  Progress run(const If& conditional) {
    const Command& branch = chosenBranch(stepwise(), conditional);
    finish(Progress::Free);
    push(branch);
    return Progress::Free;
  }

  Progress run(const While& loop) {
    const bool holds = stepwise().holds(loop.condition);
    self().reads.clear();
    if (holds) {
      push(*loop.body);
    } else {
      task() = {};
    }
    return Progress::Free;
  }

  Progress run(const Labelled& labelled) const {
    if (task().phase++ == 1) {
      return finish(Progress::Free);
    }
    push(*labelled.body);
    return Progress::Free;
  }

  // Threads and counted loops

  Progress run(const Parallel& parallel) {
    return fork(parallel.branches.size(), [&](std::size_t branch, Thread& child) {
      child.stack = {{&parallel.branches[branch]}, {}};
    });
  }

  Progress run(const For& loop) {
    const std::vector<Datum> values = valuesOf(types(), program_.variables[loop.counter].type);
    if (loop.parallel) {
      return fork(values.size(), [&](std::size_t branch, Thread& child) {
        child.stack = {{&*loop.body}, {}};
        child.variables[loop.counter] = {values[branch]};
      });
    }
    if (task().phase == values.size()) {
      self().variables.erase(loop.counter);
      return finish(Progress::Free);
    }
    self().variables[loop.counter] = {values[task().phase++]};
    push(*loop.body);
    return Progress::Free;
  }

  Progress fork(std::size_t branches, const std::function<void(std::size_t, Thread&)>& setUp) {
    std::vector<Path> children(branches, path_);
    for (std::size_t branch = 0; branch < branches; ++branch) {
      children[branch].push_back(branch);
    }
    if (task().phase == 0) {
      task().phase = 1;
      for (const Path& child : children) {
        setUp(child.back(), world_[child]);
      }
      return Progress::Step;
    }
    if (!std::ranges::all_of(children,
                             [&](const Path& child) { return world_.at(child).stack.empty(); })) {
      return Progress::Waits;
    }
    for (const Path& child : children) {
      world_.erase(child);
    }
    return finish(Progress::Step);
  }

  // Atomic blocks

  /// A block is the thread running on alone, in every way it can, until the body is done.
  Progress run(const Atomic& atomic) {
    World start = world_;
    try {
      if (atomic.guard && !atOnce().holds(*atomic.guard)) {
        return Progress::Waits;
      }
      start.at(path_).stack.push_back({&*atomic.body});
    } catch (const Fault&) {
      start.at(path_).faulted = true;
    }
    const std::size_t depth = self().stack.size();
    std::vector<World> pending{start};
    while (!pending.empty()) {
      World next = std::move(pending.back());
      pending.pop_back();
      if (Thread& thread = next.at(path_); thread.faulted || thread.stack.size() == depth) {
        thread.stack.resize(thread.faulted ? depth : depth - 1);
        options.silentSteps.push_back(std::move(next));
      } else if (Runner runner(program_, next, path_); runner.advance() == Progress::Waits) {
        std::ranges::move(runner.options.silentSteps, std::back_inserter(pending));
      } else {
        pending.push_back(std::move(next));
      }
    }
    return Progress::Waits;
  }

  Progress run(const Assert& assertion) const {
    try {
      self().faulted = !atOnce().holds(assertion.condition);
    } catch (const Fault&) {
      self().faulted = true;
    }
    return self().faulted ? Progress::Step : finish(Progress::Step);
  }

  // Choices

  World withTasks(std::vector<Task> stack, const Command& top) const {
    World next = world_;
    stack.push_back({&top});
    next.at(path_).stack = std::move(stack);
    next.at(path_).reads.clear();
    return next;
  }

  Progress chooseAmong(Options found, const std::optional<Option>& otherwise) {
    if (found.silentSteps.empty() && otherwise) {
      found.silentSteps = {withTasks(tasksBelow(), *otherwise->body)};
    }
    options = std::move(found);
    return Progress::Waits;
  }

  std::vector<Task> tasksBelow() const { return {self().stack.begin(), self().stack.end() - 1}; }

  Progress run(const Either& either) {
    Options found;
    for (const Option& option : either.options) {
      addFirstSteps(*option.body, tasksBelow(), found);
    }
    return chooseAmong(std::move(found), either.otherwise);
  }

  void addFirstSteps(const Command& command, std::vector<Task> stack, Options& found) {
    const auto& form = command.form;
    const auto* either = std::get_if<Either>(&form);
    if (const auto* sequence = std::get_if<Sequence>(&form)) {
      std::for_each(sequence->commands.rbegin(), sequence->commands.rend() - 1,
                    [&](const Command& next) { stack.push_back({&next}); });
      addFirstSteps(sequence->commands.front(), stack, found);
    } else if (const auto* labelled = std::get_if<Labelled>(&form)) {
      stack.push_back({&command, 1});
      addFirstSteps(*labelled->body, stack, found);
    } else if (either != nullptr && !either->otherwise) {
      for (const Option& option : either->options) {
        addFirstSteps(*option.body, stack, found);
      }
    } else if (std::holds_alternative<Send>(form) || std::holds_alternative<Receive>(form)) {
      stack.push_back({&command});
      found.offers.push_back(offerOf(command, nullptr));
      found.offers.back().stack = stack;
    } else if (either != nullptr || std::holds_alternative<Atomic>(form) ||
               std::holds_alternative<Choose>(form)) {
      World trial = withTasks(stack, command);
      Runner runner(program_, trial, path_);
      runner.advance();
      std::ranges::move(runner.options.silentSteps, std::back_inserter(found.silentSteps));
    } else {
      found.silentSteps.push_back(withTasks(stack, command));
    }
  }

  Progress run(const Choose& choose) {
    if (task().phase == 1) {
      std::ranges::for_each(choose.variables, [&](VariableId id) { self().variables.erase(id); });
      return finish(Progress::Free);
    }
    std::vector<World> candidates{world_};
    for (const VariableId id : choose.variables) {
      for (World& candidate : std::exchange(candidates, {})) {
        for (const Datum& value : valuesOf(types(), program_.variables[id].type)) {
          candidate.at(path_).variables[id] = {value};
          candidates.push_back(candidate);
        }
      }
    }
    Options found;
    for (World& candidate : candidates) {
      if (Runner(program_, candidate, path_).tryValues(choose)) {
        found.silentSteps.push_back(std::move(candidate));
      }
    }
    return chooseAmong(std::move(found), choose.otherwise);
  }

  /// False if they do not fit.
  bool tryValues(const Choose& choose) const {
    try {
      if (choose.condition && !atOnce().holds(*choose.condition)) {
        return false;
      }
      task().phase = 1;
      push(*choose.body);
    } catch (const Fault&) {
      self().faulted = true;
    }
    return true;
  }

  // Ports

  Channel channelOf(const PortUse& use) {
    Channel channel = lookUp(world_, path_, &Thread::ports, use.port);
    if (use.index) {
      channel.element = positionIn(types(), program_.ports[use.port].index, stepwise()(*use.index));
    }
    return channel;
  }

  Offer offerOf(const Command& event, const Command* body) {
    const auto* send = std::get_if<Send>(&event.form);
    if (send == nullptr) {
      return {channelOf(std::get<Receive>(event.form).port), std::nullopt, &event, body};
    }
    const Channel channel = channelOf(send->port);
    return {channel,
            send->value ? stepwise().as(program_.ports[channel.port].type, *send->value) : Datum{},
            &event, body};
  }

  Progress run(const Send& /*send*/) {
    options.offers = {offerOf(*task().command, nullptr)};
    return Progress::Waits;
  }

  Progress run(const Receive& receive) {
    if (task().phase == 0) {
      options.offers = {offerOf(*task().command, nullptr)};
      return Progress::Waits;
    }
    store(stepwise(), *receive.target, task().held.front());
    return finish(Progress::Step);
  }

  Progress run(const When& when) {
    Options found;
    for (const Alternative& alternative : when.alternatives) {
      if (alternative.guard && !stepwise().holds(*alternative.guard)) {
        continue;
      }
      if (std::holds_alternative<Tau>(alternative.event->form)) {
        World next = world_;
        next.at(path_).stack.back() = {&*alternative.body};
        next.at(path_).reads.clear();
        found.silentSteps.push_back(std::move(next));
      } else {
        found.offers.push_back(offerOf(*alternative.event, &*alternative.body));
      }
    }
    options = std::move(found);
    return Progress::Waits;
  }

  // Calls

  Progress run(const Call& call) {
    if (task().phase == 0) {
      return enter(call);
    }
    if (task().phase == 1) {
      return leave();
    }
    std::vector<const Expr*> targets;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      if (program_.procedures[call.procedure].parameters[index].isCopiedOut()) {
        targets.push_back(&std::get<Expr>(call.arguments[index]));
      }
    }
    const std::size_t next = task().phase - 2;
    store(atOnce(), *targets[next], task().held[next]);
    ++task().phase;
    return next + 1 == targets.size() ? finish(Progress::Step) : Progress::Step;
  }

  Progress enter(const Call& call) {
    const Procedure& callee = program_.procedures[call.procedure];
    Thread arguments;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const Parameter& parameter = callee.parameters[index];
      if (parameter.mode == Mode::Port) {
        arguments.ports[parameter.port] = channelOf(std::get<PortUse>(call.arguments[index]));
        continue;
      }
      const TypeId type = program_.variables[parameter.variable].type;
      arguments.variables[parameter.variable] = {
          parameter.mode == Mode::Out ? valuesOf(types(), type).front()
                                      : stepwise().as(type, std::get<Expr>(call.arguments[index]))};
    }
    dropFrameOfTailCaller(callee);
    task().phase = 1;
    task().running = call.procedure;
    arguments.variables.merge(self().variables);
    arguments.ports.merge(self().ports);
    self() = {std::move(self().stack),
              {},
              false,
              std::move(arguments.variables),
              std::move(arguments.ports)};
    declare(callee);
    push(callee.body);
    // Entering is a step, which is outside the labels of the callee and of a recursive caller.
    self().stack.emplace_back();
    return Progress::Step;
  }

  void dropFrameOfTailCaller(const Procedure& callee) const {
    std::vector<Task>& stack = self().stack;
    const auto caller = std::find_if(stack.rbegin(), stack.rend(), [](const Task& below) {
      return below.running != ProcedureId::Main;
    });
    if (caller != stack.rend() && program_.procedures[caller->running].group == callee.group) {
      stack.erase(caller.base(), stack.end());
    }
  }

  Progress leave() const {
    const Procedure& callee = program_.procedures[task().running];
    for (const Parameter& parameter : callee.parameters) {
      if (parameter.isCopiedOut()) {
        task().held.push_back(cells(parameter.variable).front());
      }
      if (parameter.mode != Mode::Port) {
        self().variables.erase(parameter.variable);
      }
    }
    std::ranges::for_each(callee.variables, [&](VariableId id) { self().variables.erase(id); });
    task().phase = 2;
    return task().held.empty() ? finish(Progress::Free) : Progress::Step;
  }

  const Program& program_;
  World& world_;
  Path path_;
  std::size_t replayed_ = 0;
};

}  // namespace

World initialWorld(const Program& program) {
  const Procedure& main = program.procedures[ProcedureId::Main];
  World world;
  world[{}].stack = {{&main.body}};
  Runner runner(program, world, {});
  runner.declare(main);
  runner.settle();
  return world;
}

Options optionsOf(const Program& program, const World& world, const Path& path) {
  if (world.at(path).faulted || world.at(path).stack.empty()) {
    return {};
  }
  World next = world;
  Runner runner(program, next, path);
  if (runner.advance() == Progress::Step) {
    runner.options.silentSteps = {next};
  }
  for (World& after : runner.options.silentSteps) {
    Runner(program, after, path).settle();
  }
  return std::move(runner.options);
}

void accept(const Program& program, World& world, const Path& path, const Offer& offer,
            const Datum& value) {
  Runner(program, world, path).accept(offer, value);
}

}  // namespace lunsen::tests::direct
