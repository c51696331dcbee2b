#include "lunsen/compiler/crsm/data_code.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/compile/sequential.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {
namespace {

using tccs::RegisterId;
using tccs::Snippet;

Snippet evaluation(const checked::Expr& expr, TypeId type) {
  return {.kind = Snippet::Kind::Evaluate, .expr = &expr, .type = type};
}

Snippet effectOf(const Transition& transition, const System& system) {
  if (!transition.operand) {
    return {.command = &transition.program};
  }
  const bool sends = transition.kind == Transition::Kind::Send;
  return {.kind = sends ? Snippet::Kind::Evaluate : Snippet::Kind::Store,
          .expr = &*transition.operand,
          .type = transition.usesChannel() ? system.channels[transition.channel].type
                                           : TypeId::RealTime};
}

std::vector<Snippet> snippetsOf(const System& system) {
  std::vector<Snippet> snippets;
  for (const Transition& transition : system.transitions) {
    if (transition.guard) {
      snippets.push_back(evaluation(*transition.guard, TypeId::Boolean));
    }
    if (transition.index) {
      snippets.push_back(evaluation(*transition.index, transition.indexType));
    }
    snippets.push_back(evaluation(transition.low, TypeId::RealTime));
    if (transition.high) {
      snippets.push_back(evaluation(*transition.high, TypeId::RealTime));
    }
    snippets.push_back(effectOf(transition, system));
  }
  for (const checked::Expr* property : propertiesOf(system.declared)) {
    snippets.push_back(evaluation(*property, TypeId::Boolean));
  }
  return snippets;
}

decltype(DataCode::indexedLabels) indexedLabelsOf(const System& system) {
  decltype(DataCode::indexedLabels) labels;
  for (const Machine& machine : system.machines) {
    for (const checked::LabelId label :
         machine.member ? system.labelsOf(machine) : std::vector<checked::LabelId>{}) {
      labels.intern({indexOf(label), {machine.member->value}});
    }
  }
  return labels;
}

/// Gives each element of each register a slot.
class DataCompiler : public tccs::SequentialHost {
public:
  explicit DataCompiler(const System& system)
      : system_(system),
        snippets_(snippetsOf(system)),
        lowered_(tccs::lowerSnippets(system.declared, snippets_, indexedLabelsOf(system).items())),
        lastAgent_(build_.addSlot(program().agents.size())),
        culprit_(build_.addSlot(2 * DataCode::widestCulprit)),
        rounds_(build_.addSlot(tccs::mostRoundsInStep + 1)) {
    for (const RegisterId id : program().registers.ids()) {
      firstSlots_.add(build_.addArray(lengthOf(id), highestOf(id)));
    }
  }

  DataCode run() && {
    const std::vector<ts::Target> entries = compileSequential(program(), *this, build_);
    std::map<const void*, DataCode::Piece> pieces;
    for (const auto& [snippet, entry, parcel] : llvm::zip(snippets_, entries, lowered_.parcels)) {
      const void* const command = snippet.command;
      pieces[command != nullptr ? command : snippet.expr] = {entry, lodgingOf(parcel, 0)};
    }
    std::vector<Lodging> census;
    while (census.size() < program().labelCount + program().indexedLabels.size()) {
      census.push_back(lodgingOf(lowered_.census, census.size()));
    }
    auto cells = lodgeCells(false);
    auto gatheredCells = lodgeCells(true);
    return {.program = std::move(lowered_.program),
            .system = std::move(build_.system),
            .pieces = std::move(pieces),
            .cells = std::move(cells),
            .gatheredCells = std::move(gatheredCells),
            .census = std::move(census),
            .indexedLabels = indexedLabelsOf(system_),
            .lastAgent = {lastAgent_},
            .culprit = {culprit_, -DataCode::widestCulprit},
            .rounds = {rounds_}};
  }

  ts::ExprId read(RegisterId id, ts::ExprId element) override {
    const ts::ExprId offset = build_.element(firstSlots_[id], lengthOf(id), element, highestOf(id));
    return build_.apply(Operator::Add, offset, typeOf(id).low);
  }

  void write(RegisterId id, ts::ExprId element, ts::ExprId value) override {
    build_.storeElement(firstSlots_[id], lengthOf(id), element,
                        build_.apply(Operator::Subtract, value, typeOf(id).low));
  }

  void finishAt(tccs::AgentId last, Translate translate) override {
    if (const std::optional<tccs::Fault>& fault = program().agents[last].fault) {
      constexpr Integer widest = DataCode::widestCulprit;
      const ts::ExprId value = build_.apply(Operator::Max, translate(fault->value), -widest);
      build_.store(culprit_,
                   build_.apply(Operator::Add, build_.apply(Operator::Min, value, widest), widest));
    }
    build_.store(lastAgent_, build_.constant(indexOf(last)));
    build_.add(ts::Instruction::Op::Emit);
  }

  void countRound(const tccs::Agent& loop) override {
    std::vector<std::string>& messages = build_.system.messages;
    const ts::ExprId rounds = build_.load(rounds_, tccs::mostRoundsInStep);
    const ts::Target goOn = build_.newTarget();
    build_.jumpUnless(build_.apply(Operator::Equal, rounds, tccs::mostRoundsInStep), goOn);
    build_.add({.op = ts::Instruction::Op::GiveUp,
                .subject = static_cast<std::uint32_t>(messages.size())});
    messages.push_back(fmt::format("the loop on line {} has not ended after {}",
                                   loop.origin.statement.location().line,
                                   counted(tccs::mostRoundsInStep, "round")));
    build_.place(goOn);
    build_.store(rounds_, build_.apply(Operator::Add, rounds, 1));
  }

private:
  const tccs::Program& program() const { return lowered_.program; }
  const Type& typeOf(RegisterId id) const {
    return program().types()[program().registers[id].type];
  }
  Word highestOf(RegisterId id) const {
    return static_cast<Word>(typeOf(id).high) - typeOf(id).low;
  }

  std::size_t lengthOf(RegisterId id) const {
    return program().types().valueCount(program().registers[id].index);
  }

  Lodging lodgingOf(RegisterId id, std::size_t element) const {
    return {idAt<ts::SlotId>(indexOf(firstSlots_[id]) + element), typeOf(id).low};
  }

  decltype(DataCode::cells) lodgeCells(bool areGathered) const {
    decltype(DataCode::cells) cells(system_.machines.size());
    for (const auto& [number, id] : program().globals) {
      const auto variable = idAt<checked::VariableId>(number);
      if (system_.gatherings.contains(variable) != areGathered) {
        continue;
      }
      const tccs::Object& object = program().objects[id];
      std::size_t leaf = 0;
      for (const auto [column, element] : cellsOf(program().types(), object.type, object.layout)) {
        const auto [machine, cell] = system_.homeOf(variable, leaf++);
        cells[machine].emplace_back(cell, lodgingOf(object.registerAt(column), element));
      }
    }
    return cells;
  }

  const System& system_;
  std::vector<Snippet> snippets_;
  tccs::LoweredSnippets lowered_;
  ts::Builder build_;
  ts::SlotId lastAgent_;
  ts::SlotId culprit_;
  ts::SlotId rounds_;
  Table<RegisterId, ts::SlotId> firstSlots_;
};

}  // namespace

DataCode compileData(const System& system) {
  return DataCompiler(system).run();
}

}  // namespace lunsen::crsm
