#include "lunsen/tests/support/interpreter.h"

#include <algorithm>

#include <fmt/format.h>

#include "lunsen/tests/support/direct_expressions.h"
#include "lunsen/tests/support/direct_positions.h"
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
    return isAtRest(world) ? Condition::Ended : Condition::Deadlocked;
  }

  std::vector<Step> steps(StateView state) override {
    const auto known = steps_.find(state.front());
    return known != steps_.end() ? known->second : steps_[state.front()] = findSteps(state);
  }

  std::vector<std::string> variables(StateView state) const override {
    std::vector<std::string> values;
    for (const VariableId id : program_.procedures[ProcedureId::Main].variables) {
      if (holdsThreads(program_.variables[id].type)) {
        continue;
      }
      for (const Element& element : elementsOf(program_, {}, id)) {
        const Datum& value = contentOf(worldOf(state), element.place);
        values.push_back(show(types_, element.type, value, Spacing::Loose));
      }
    }
    return values;
  }

  bool hides(std::string_view name) const override {
    return std::ranges::any_of(program_.procedures[ProcedureId::Main].variables,
                               [&](VariableId id) {
                                 const Variable& variable = program_.variables[id];
                                 return variable.name.text == name && holdsThreads(variable.type);
                               });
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
    const auto count = [&](LabelId label, const std::optional<Datum>& labelIndex) {
      return std::ranges::count_if(world, [&](const auto& entry) {
        return isAt(program_, world, entry.first, label, labelIndex);
      });
    };
    const Evaluator evaluate{.program = program_, .world = world, .count = count};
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
  bool holdsThreads(TypeId id) const {
    const Type& type = types_[id];
    if (type.isTuple()) {
      return std::ranges::any_of(type.parts, [&](TypeId part) { return holdsThreads(part); });
    }
    return type.isScalar() ? id == program_.threadType : holdsThreads(type.element);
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
          show(types_, port.index, valueAt(types_, port.index, offer.channel.element));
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

  std::string payloadOf(const Element& element, const Datum& value) const {
    std::string shown = show(types_, element.type, value);
    if (element.indices.empty()) {
      return shown;
    }
    const std::string indices = fmt::format("{}", fmt::join(element.indices, ","));
    return fmt::format("({},{})", element.indices.size() == 1 ? indices : '(' + indices + ')',
                       shown);
  }

  void showToObserver(const World& world, VariableId id) {
    const Variable& variable = program_.variables[id];
    if (!variable.readable && !variable.writable) {
      return;
    }
    for (const Element& element : elementsOf(program_, {}, id)) {
      if (variable.readable) {
        const Datum& value = contentOf(world, element.place);
        add("get_" + variable.name.text + '!' + payloadOf(element, value), {}, world);
      }
      for (const Datum& value :
           variable.writable ? valuesOf(types_, element.type) : std::vector<Datum>{}) {
        World next = world;
        contentOf(next, element.place) = value;
        add("put_" + variable.name.text + '?' + payloadOf(element, value), {}, next);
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
