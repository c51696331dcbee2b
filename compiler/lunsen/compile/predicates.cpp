#include "lunsen/compiler/lunsen/compile/predicates.h"

#include "lunsen/compiler/lunsen/compile/sequential.h"
#include "lunsen/compiler/lunsen/lower/lower.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

/// The variables of the program, and the counts of its threads at each mark.
class StateAsSeen : public SequentialHost {
public:
  StateAsSeen(const Program& program, const Program& properties, const Control& control,
              const Storage& storage, ts::Builder& build)
      : program_(program),
        properties_(properties),
        census_(idAt<RegisterId>(properties.registers.size() - 1)),
        control_(control),
        storage_(storage),
        build_(build) {
    for (const Marks& marks : program.marks.items()) {
      used_.insert(marks.begin(), marks.end());
    }
  }

  ts::ExprId read(RegisterId id, ts::ExprId element) override {
    return id == census_ ? threadsWith(static_cast<std::uint32_t>(*build_.constantOf(element)))
                         : storage_.read(id, element);
  }

  void write(RegisterId /*id*/, ts::ExprId /*element*/, ts::ExprId /*value*/) override {
    throw std::logic_error("a property has an effect");
  }

  void finishAt(AgentId id, Translate /*translate*/) override {
    const Agent& last = properties_.agents[id];
    const Integer truth = last.fault ? ts::noValue : Integer{last.kind == Agent::Kind::End};
    build_.add({.op = ts::Instruction::Op::Return, .value = build_.constant(truth)});
  }

  ts::ExprId threadsWith(std::uint32_t mark) const {
    if (!used_.contains(mark)) {
      return ts::ExprId::Zero;
    }
    std::vector<ts::ExprId> terms;
    for (const ThreadId thread : program_.threads.ids()) {
      std::vector<std::uint32_t> isThere;
      for (const Control::Position& position : control_.positionsOf(thread)) {
        isThere.push_back(sortedContains(program_.marks[position.marks], mark) ? 1 : 0);
      }
      terms.push_back(build_.lookup(isThere, storage_.positionOf(thread)));
    }
    return build_.joined(Operator::Add, terms);
  }

private:
  const Program& program_;
  const Program& properties_;
  RegisterId census_;
  const Control& control_;
  const Storage& storage_;
  ts::Builder& build_;
  std::set<std::uint32_t> used_;
};

}  // namespace

void addPropositions(const checked::Program& source, const Program& program, const Control& control,
                     const Storage& storage, ts::Builder& build) {
  const Program properties = lowerProperties(source, program);
  StateAsSeen state(program, properties, control, storage, build);
  for (const ts::Target entry : compileSequential(properties, state, build)) {
    build.system.propositions.add(entry);
  }
  for (const checked::LabelId label : source.labels.ids()) {
    build.addProposition(build.apply(Operator::Greater, state.threadsWith(indexOf(label)), 0));
  }
}

}  // namespace lunsen::tccs
