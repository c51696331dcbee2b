#include "lunsen/tests/support/interpreter.h"

#include <algorithm>

#include "lunsen/tests/support/direct_thread.h"

namespace lunsen::tests::direct {
namespace {

using namespace checked;

class Interpreter : public DirectSpace {
public:
  explicit Interpreter(const Program& program) : program_(program), types_(program.types) {}

  PackedState initial() override { return {worlds_.intern(initialWorld(program_))}; }
  const Labels& labels() const override { return labels_; }

  Condition expand(StateView state, Successors& successors) override {
    bool threadMoves = false;
    for (const Step& step : steps(state)) {
      *successors.add(step.label) = step.target.front();
      threadMoves = threadMoves || !step.choices.empty();
    }
    const World& world = worldOf(state);
    if (std::ranges::any_of(world, [](const auto& entry) { return entry.second.faulted; })) {
      return Condition::Faulted;
    }
    if (threadMoves) {
      return Condition::Running;
    }
    return world.at({}).stack.empty() ? Condition::Ended : Condition::Deadlocked;
  }

  std::vector<Step> steps(StateView state) override {
    const auto known = steps_.find(state.front());
    return known != steps_.end() ? known->second : steps_[state.front()] = findSteps(state);
  }

  std::vector<std::string> variables(StateView state) const override {
    std::vector<std::string> values;
    for (const VariableId id : program_.procedures[ProcedureId::Main].variables) {
      for (const Datum& element : worldOf(state).at({}).variables.at(id)) {
        values.push_back(show(types_, program_.variables[id].type, element));
      }
    }
    return values;
  }

  std::vector<Step> findSteps(StateView state) {
    const World world = worldOf(state);
    std::vector<std::pair<Path, Offer>> offers;
    for (const auto& [path, thread] : world) {
      const Options options = optionsOf(program_, world, path);
      for (const World& next : options.silentSteps) {
        add("", {path}, next);
      }
      for (const Offer& offer : options.offers) {
        offers.emplace_back(path, offer);
        offerToObserver(world, path, offer);
      }
    }
    for (const auto& [sender, send] : offers) {
      for (const auto& [receiver, receive] : offers) {
        if (sender != receiver && send.channel == receive.channel && send.sent && !receive.sent) {
          World next = world;
          accept(program_, next, sender, send, {});
          accept(program_, next, receiver, receive, *send.sent);
          add("", {sender, receiver}, next);
        }
      }
    }
    for (const VariableId id : program_.procedures[ProcedureId::Main].variables) {
      showToObserver(world, id);
    }
    return std::exchange(found_, {});
  }

  bool satisfies(StateView state, Proposition proposition) override {
    const World& world = worldOf(state);
    const Evaluator evaluate{
        program_,
        [&](VariableId id, std::size_t element) { return world.at({}).variables.at(id)[element]; },
        [&](LabelId label) {
          return std::ranges::count_if(
              world, [&](const auto& entry) { return isAt(entry.second, label); });
        }};
    const std::size_t index = indexOf(proposition);
    const std::size_t predicates = program_.predicates.size();
    try {
      return evaluate.holds(index < predicates ? program_.predicates[index]
                                               : program_.invariants[index - predicates].condition);
    } catch (const Fault&) {
      return false;
    }
  }

  const World& worldOf(StateView state) const override {
    return worlds_[static_cast<std::uint32_t>(state.front())];
  }

private:
  /// Whether the command can begin with a step of its own that stands under the label.
  static bool opensUnder(const Command& command, LabelId label, bool isUnder) {
    const auto& form = command.form;
    if (const auto* sequence = std::get_if<Sequence>(&form)) {
      return opensUnder(sequence->commands.front(), label, isUnder);
    }
    if (const auto* labelled = std::get_if<Labelled>(&form)) {
      return opensUnder(*labelled->body, label, isUnder || labelled->label == label);
    }
    if (const auto* either = std::get_if<Either>(&form)) {
      return isUnder || std::ranges::any_of(either->options, [&](const Option& option) {
               return opensUnder(*option.body, label, false);
             });
    }
    return isUnder &&
           (std::holds_alternative<Atomic>(form) || std::holds_alternative<Choose>(form) ||
            std::holds_alternative<Send>(form) || std::holds_alternative<Receive>(form));
  }

  static bool isAt(const Thread& thread, LabelId label) {
    const Command* const top = thread.stack.empty() ? nullptr : thread.stack.back().command;
    if (top != nullptr && std::holds_alternative<Either>(top->form) &&
        opensUnder(*top, label, false)) {
      return true;
    }
    return std::ranges::any_of(thread.stack, [&](const Task& task) {
      const auto* labelled = task.phase == 1 ? std::get_if<Labelled>(&task.command->form) : nullptr;
      return labelled != nullptr && labelled->label == label;
    });
  }

  void add(const std::string& action, const std::vector<Path>& movers, const World& next) {
    Step step{action.empty() ? Label::Tau : labels_.visible(action), {}, {worlds_.intern(next)}};
    for (const Path& mover : movers) {
      step.choices.push_back({threads_.intern(mover)});
    }
    found_.push_back(std::move(step));
  }

  void offerToObserver(const World& world, const Path& path, const Offer& offer) {
    const Port& port = program_.ports[offer.channel.port];
    if (!port.visible) {
      return;
    }
    std::string name = port.name.text;
    if (port.dimensions > 0) {
      const std::string index =
          show(types_, port.index, valuesOf(types_, port.index)[offer.channel.element]);
      name +=
          '[' + (types_[port.index].isTuple() ? index.substr(1, index.size() - 2) : index) + ']';
    }
    for (const Datum& value :
         offer.sent ? std::vector<Datum>{*offer.sent} : valuesOf(types_, port.type)) {
      World next = world;
      accept(program_, next, path, offer, value);
      add(name + (offer.sent ? '!' : '?') + show(types_, port.type, value), {path}, next);
    }
  }

  void showToObserver(const World& world, VariableId id) {
    const Variable& variable = program_.variables[id];
    const std::vector<Datum> indices = valuesOf(types_, variable.index);
    for (std::size_t element = 0; element < indices.size(); ++element) {
      const auto payload = [&](const Datum& value) {
        const std::string shown = show(types_, variable.type, value);
        return variable.dimensions == 0
                   ? shown
                   : '(' + show(types_, variable.index, indices[element]) + ',' + shown + ')';
      };
      if (variable.readable) {
        add("get_" + variable.name.text + '!' + payload(world.at({}).variables.at(id)[element]), {},
            world);
      }
      for (const Datum& value :
           variable.writable ? valuesOf(types_, variable.type) : std::vector<Datum>{}) {
        World next = world;
        next.at({}).variables.at(id)[element] = value;
        add("put_" + variable.name.text + '?' + payload(value), {}, next);
      }
    }
  }

  const Program& program_;
  const Types& types_;
  Labels labels_;
  Interner<std::uint32_t, World> worlds_;
  Interner<std::uint32_t, Path> threads_;
  std::vector<Step> found_;
  std::map<Word, std::vector<Step>> steps_;
};

}  // namespace

std::unique_ptr<DirectSpace> interpret(const Program& program) {
  return std::make_unique<Interpreter>(program);
}

}  // namespace lunsen::tests::direct
