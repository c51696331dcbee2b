#include "lunsen/compiler/lunsen/narrate/narrator.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/expand/propositions.h"
#include "lunsen/compiler/lunsen/narrate/heads.h"
#include "lunsen/compiler/lunsen/narrate/standings.h"
#include "lunsen/compiler/lunsen/narrate/variables.h"
#include "lunsen/compiler/lunsen/optimise/sharing.h"

namespace lunsen::tccs {
namespace {

using Kind = Prefix::Kind;

std::set<Extent> callsAndSkipsIn(const checked::Program& source) {
  std::set<Extent> extents;
  for (const checked::Procedure& procedure : source.procedures) {
    forEachCommand(procedure.body, [&](const checked::Command& command) {
      if (std::holds_alternative<checked::Call>(command.form) ||
          std::holds_alternative<checked::Skip>(command.form)) {
        extents.insert({command.range.begin, command.range.end});
      }
    });
  }
  return extents;
}

class LunsenNarrator : public Narrator {
public:
  LunsenNarrator(NetworkSpace& space, Expansion& unoptimised, const checked::Program& source,
                 const Program& searched)
      : Narrator(space),
        network_(space),
        expansion_(unoptimised),
        program_(unoptimised.program()),
        source_(source),
        searched_(searched),
        races_(findRaces(program_)),
        callsAndSkips_(callsAndSkipsIn(source)) {}

  std::vector<std::vector<Choice>> opening() const override {
    std::vector<std::vector<Choice>> steps;
    for (const ThreadId child : searched_.startedEarly) {
      steps.push_back({{indexOf(program_.threads[child].parent)}, {indexOf(child)}});
    }
    return steps;
  }

  bool isPrivate(StateView state, const Step& step) override {
    const Actor actor = actorOf(state, step.choices.front());
    const Agent& next =
        expansion_.agentAt(actor.thread, actorOf(step.target, step.choices.front()).local);
    if (!searched_.optimised || next.marks != expansion_.agentAt(actor.thread, actor.local).marks) {
      return false;
    }
    const Prefix& prefix = prefixOf(actor);
    if (!prefix.usesRegister() || prefix.block) {
      return prefix.kind == Kind::Tau;
    }
    const CellId cell = moveOf(actor).cell();
    return searched_.registers[prefix.target()].replacement[elementOf(cell)].has_value();
  }

  std::vector<Event> describe(StateView state, const Step& step) override {
    if (step.choices.empty()) {
      return {describeObserver(state, step)};
    }
    std::vector<Event> events;
    for (const Choice& choice : step.choices) {
      events.push_back(describe(state, actorOf(state, choice)));
      events.back().isMinor =
          isMinor(actorOf(state, choice), actorOf(step.target, choice), events.back());
    }
    if (step.label != Label::Tau) {
      events.front().action = network_.labels()[step.label];
    } else if (const Actor sender = actorOf(state, step.choices.front());
               prefixOf(sender).usesPort()) {
      const Move send = moveOf(sender);
      events.front().action = expansion_.actionName(send.channel(), '!', send.value);
      events.back().action = expansion_.actionName(send.channel(), '?', send.value);
    }
    return events;
  }

  std::vector<std::string> threadNames() const override {
    std::vector<std::string> names;
    for (const Thread& thread : program_.threads) {
      names.push_back(thread.name);
    }
    return names;
  }

  std::vector<Standing> standings(StateView state) override {
    return standingsIn(expansion_, *network_.snapshot(state));
  }

  std::vector<VariableGroup> variables(StateView state) override {
    return variablesIn(expansion_, *network_.snapshot(state));
  }

  std::string_view sourceText() const override {
    return source_.procedures[checked::ProcedureId::Main].name.range.file->text();
  }

  std::vector<Extent> surroundingsOf(const std::vector<Extent>& executed) const override {
    return headsAround(executed, source_);
  }

  std::vector<std::string> grounds(StateView state, Proposition proposition) override {
    return groundsOf(proposition, source_, expansion_, *network_.snapshot(state));
  }

private:
  struct Actor {
    ThreadId thread;
    Local local;
    std::uint32_t alternative;
  };

  Actor actorOf(StateView state, Choice choice) const {
    return {idAt<ThreadId>(choice.thread), network_.snapshot(state)->localOf(choice.thread),
            choice.alternative};
  }

  const Prefix& prefixOf(Actor actor) const {
    return *expansion_.armAt(actor.thread, actor.local, actor.alternative).prefix;
  }

  Move moveOf(Actor actor) const {
    const LocalState state = expansion_.expand(actor.thread, actor.local);
    return *llvm::find_if(state.moves,
                          [&](const Move& move) { return move.alternative == actor.alternative; });
  }

  const Register& registerOf(CellId cell) const {
    return program_.registers[expansion_.cells()[cell].whole];
  }

  std::size_t elementOf(CellId cell) const {
    return expansion_.cells()[cell].index - program_.types()[registerOf(cell).index].low;
  }

  NamedValue named(CellId cell, Value value) const {
    return {expansion_.cellName(cell), expansion_.cellValue(cell, value)};
  }

  Event::Kind kindOf(const Prefix& prefix) const {
    if (prefix.kind == Kind::Signal) {
      return program_.signals[prefix.signal()].starts ? Event::Kind::Fork : Event::Kind::Join;
    }
    if (prefix.kind == Kind::Wait || prefix.origin.isImplicit) {
      return Event::Kind::Bookkeeping;
    }
    return prefix.kind == Kind::Get && !prefix.block ? Event::Kind::Read : Event::Kind::Statement;
  }

  Event describe(StateView state, Actor actor) const {
    const Prefix& prefix = prefixOf(actor);
    const SourceRange statement =
        prefix.block ? program_.blocks[*prefix.block] : prefix.origin.statement;
    Event event{kindOf(prefix), indexOf(actor.thread), statement.location()};
    event.statement = prefix.usesSignal() ? "par" : statement.oneLine();
    if (prefix.usesRegister()) {
      describeAccesses(*network_.snapshot(state), actor, event);
    } else {
      event.extents.push_back({statement.begin, statement.end});
    }
    const bool setsUpCall =
        prefix.origin.isCall || (prefix.kind == Kind::Put && prefix.origin.isImplicit);
    event.continues = !prefix.block && (prefix.input.has_value() || setsUpCall);
    return event;
  }

  bool isMinor(Actor before, Actor after, const Event& event) const {
    const Prefix& prefix = prefixOf(before);
    const SourceRange statement = prefix.origin.statement;
    const bool copiesOrSkips =
        !prefix.block && !prefix.usesSignal() &&
        (prefix.origin.isImplicit || callsAndSkips_.contains({statement.begin, statement.end}));
    const bool setsGlobal =
        prefix.kind == Kind::Put && program_.registers[prefix.target()].routine == RoutineId::Main;
    const bool changesLabels = expansion_.agentAt(before.thread, before.local).marks !=
                               expansion_.agentAt(after.thread, after.local).marks;
    return copiesOrSkips && !setsGlobal && !changesLabels && event.reads.empty() &&
           event.writes.empty();
  }

  /// Of a whole atomic block, if the move begins one.
  void describeAccesses(const Snapshot& before, Actor actor, Event& event) const {
    std::map<CellId, Value> written;
    for (Move move = moveOf(actor); move.kind != MoveKind::Act; move = moveOf(actor)) {
      const SourceRange statement = prefixOf(actor).origin.statement;
      event.extents.push_back({statement.begin, statement.end});
      const CellId cell = move.cell();
      if (move.kind == MoveKind::Write) {
        written[cell] = move.value;
        actor.local = move.target;
      } else if (written.contains(cell)) {
        actor.local = expansion_.afterInput(actor.thread, actor.local, 0, written[cell]);
      } else {
        noteRead(cell, before.valueOf(cell), event);
        actor.local = expansion_.afterInput(actor.thread, actor.local, 0, before.valueOf(cell));
      }
      if (!move.glued) {
        break;
      }
    }
    for (const auto& [cell, value] : written) {
      if (isShared(cell) && event.isSpeltOut()) {
        event.writes.push_back(expansion_.cellName(cell));
      }
      if (event.isSpeltOut() ? value != before.valueOf(cell) : registerOf(cell).isArgument) {
        event.changes.push_back(named(cell, value));
      }
    }
  }

  bool isShared(CellId cell) const {
    return races_[expansion_.cells()[cell].whole][elementOf(cell)];
  }

  void noteRead(CellId cell, Value value, Event& event) const {
    if (isShared(cell) && event.isSpeltOut() &&
        !llvm::is_contained(event.reads, named(cell, value))) {
      event.reads.push_back(named(cell, value));
    }
  }

  Event describeObserver(StateView state, const Step& step) const {
    Event event{.action = network_.labels()[step.label]};
    const std::unique_ptr<Snapshot> before = network_.snapshot(state);
    const std::unique_ptr<Snapshot> after = network_.snapshot(step.target);
    for (const CellId cell : expansion_.cells().ids()) {
      if (before->valueOf(cell) != after->valueOf(cell)) {
        event.changes.push_back(named(cell, after->valueOf(cell)));
      }
    }
    return event;
  }

  NetworkSpace& network_;
  Expansion& expansion_;
  const Program& program_;
  const checked::Program& source_;
  const Program& searched_;
  ElementFlags races_;
  std::set<Extent> callsAndSkips_;
};

}  // namespace

std::unique_ptr<Narrator> makeNarrator(NetworkSpace& space, Expansion& unoptimised,
                                       const checked::Program& source, const Program& searched) {
  return std::make_unique<LunsenNarrator>(space, unoptimised, source, searched);
}

}  // namespace lunsen::tccs
