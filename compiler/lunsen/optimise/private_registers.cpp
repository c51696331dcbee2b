#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/optimise/sharing.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

/// A write through a computed index binds every element anew.
constexpr std::size_t mostComputedElements = 256;
/// That is worth it for a larger array only if it saves steps, which inside a block it does not.
constexpr std::size_t mostComputedElementsInBlocks = 4;

/// The elements that must keep their registers.
ElementFlags findKept(const Program& program) {
  ElementFlags kept = findRaces(program);
  const Table<RegisterId, bool> hasComputedIndex = registersWithComputedIndex(program);
  Table<RegisterId, bool> takesSteps(program.registers.size());
  forEachAccess(program, [&](ThreadId /*thread*/, const Prefix& access) {
    if (!access.block || access.origin.isAccess) {
      takesSteps[access.target()] = true;
    }
  });
  for (const RegisterId id : program.registers.ids()) {
    std::vector<bool>& flags = kept[id];
    const std::size_t most = takesSteps[id] ? mostComputedElements : mostComputedElementsInBlocks;
    const bool staysWhole = flags.size() > most || llvm::is_contained(flags, true);
    if (program.registers[id].inProperty || (hasComputedIndex[id] && staysWhole)) {
      flags.assign(flags.size(), true);
    }
  }
  return kept;
}

/// False if every element that could be replaced already was.
bool addReplacements(Program& program, const ElementFlags& kept) {
  bool added = false;
  for (const RegisterId id : program.registers.ids()) {
    Register& reg = program.registers[id];
    for (std::size_t element = 0; element < reg.initial.size(); ++element) {
      if (kept[id][element] || reg.replacement[element]) {
        continue;
      }
      const Integer index = program.types()[reg.index].low + static_cast<Integer>(element);
      const VarId variable = program.expressions.addVariable(
          program.types().showElement(reg.name, reg.index, index), reg.type);
      reg.replacement[element] = variable;
      const ExprId initial = program.expressions.constant(reg.type, reg.initial[element]);
      program.threads[ThreadId::Main].initial.bindings.push_back({variable, initial});
      added = true;
    }
  }
  return added;
}

Binding bindingForGet(Program& program, const Prefix& get) {
  Expressions& exprs = program.expressions;
  const Register& source = program.registers[get.target()];
  const auto [first, last] = elementsTouched(program, get);
  std::vector<ExprId> choices;
  for (std::size_t element = first; element < last; ++element) {
    choices.push_back(exprs.variable(*source.replacement[element]));
  }
  return {*get.input,
          exprs.select(source.type, get.index, program.types()[source.index].low, choices)};
}

std::vector<Binding> bindingsForPut(Program& program, const Prefix& put) {
  Expressions& exprs = program.expressions;
  const Register& target = program.registers[put.target()];
  const auto [first, last] = elementsTouched(program, put);
  std::vector<Binding> bindings;
  for (std::size_t element = first; element < last; ++element) {
    const VarId variable = *target.replacement[element];
    const ExprId own = exprs.constant(
        target.index, program.types()[target.index].low + static_cast<Integer>(element));
    const ExprId isHit =
        last - first == 1 ? ExprId::True : exprs.binary(Operator::Equal, put.index, own);
    bindings.push_back(
        {variable, exprs.ifThenElse(target.type, isHit, put.value, exprs.variable(variable))});
  }
  return bindings;
}

/// What a thread changes goes back to its parent when it finishes, and so on upwards.
void handBack(Program& program, ThreadId writer, const std::vector<Binding>& changes) {
  for (ThreadId id = writer; id != ThreadId::Main; id = program.threads[id].parent) {
    for (const Binding& change : changes) {
      program.signals[program.threads[id].finish].changed.push_back(change.variable);
    }
  }
}

/// An access is alone in its agent, and its call binds nothing until calls are shortened.
void replaceAccess(Program& program, Agent& agent) {
  Arm& arm = agent.arms.front();
  const Prefix access = *arm.prefix;
  if (access.kind == Prefix::Kind::Get) {
    arm.next.bindings = {bindingForGet(program, access)};
  } else {
    arm.next.bindings = bindingsForPut(program, access);
    handBack(program, agent.thread, arm.next.bindings);
  }
  if (access.block) {
    agent.kind = Agent::Kind::Branch;
    arm.prefix.reset();
  } else {
    arm.prefix = Prefix{Prefix::Kind::Tau, access.origin};
  }
}

bool accessesReplaced(const Program& program, const Agent& agent) {
  if (agent.kind != Agent::Kind::Choice || agent.arms.empty() ||
      !agent.arms.front().prefix->usesRegister()) {
    return false;
  }
  const Prefix& access = *agent.arms.front().prefix;
  return program.registers[access.target()]
      .replacement[elementsTouched(program, access).first]
      .has_value();
}

/// An access that has no shared cell left is no step, just as that of one private cell is not.
void releasePrivateAccesses(Program& program) {
  std::set<BlockId> shared;
  forEachAccess(program, [&](ThreadId /*thread*/, const Prefix& access) {
    if (access.origin.isAccess) {
      shared.insert(*access.block);
    }
  });
  for (Agent& agent : program.agents) {
    for (Arm& arm : agent.arms) {
      const bool endsAccess =
          arm.prefix && arm.prefix->kind == Prefix::Kind::Commit && arm.prefix->origin.isAccess;
      if (endsAccess && !shared.contains(idAt<BlockId>(arm.prefix->subject))) {
        program.privateAccesses.insert(idAt<BlockId>(arm.prefix->subject));
        arm.prefix = Prefix{Prefix::Kind::Tau, arm.prefix->origin};
      }
    }
  }
}

}  // namespace

bool removePrivateRegisters(Program& program, Budget& budget) {
  if (!addReplacements(program, findKept(program))) {
    return false;
  }
  for (Agent& agent : program.agents) {
    if (accessesReplaced(program, agent)) {
      replaceAccess(program, agent);
      budget.spend(agent.arms.front().next.bindings.size());
    }
  }
  releasePrivateAccesses(program);
  for (Signal& signal : program.signals) {
    sortUnique(signal.changed);
  }
  return true;
}

}  // namespace lunsen::tccs
