#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

llvm::SmallVector<VarId, 1> Prefix::inputs() const {
  llvm::SmallVector<VarId, 1> all;
  while (input && all.size() < inputCount) {
    all.push_back(idAt<VarId>(indexOf(*input) + all.size()));
  }
  return all;
}

Table<RegisterId, bool> registersWithComputedIndex(const Program& program) {
  Table<RegisterId, bool> isComputed(program.registers.size());
  forEachAccess(program, [&](ThreadId /*thread*/, const Prefix& access) {
    if (!program.expressions.constantOf(access.index)) {
      isComputed[access.target()] = true;
    }
  });
  return isComputed;
}

llvm::SmallVector<ExprId, 2> messageOf(const Program& program, const Prefix& send) {
  if (program.types().hasCodes(program.ports[send.port()].type)) {
    return {send.value};
  }
  return program.expressions[send.value].operands;
}

Elements elementsTouched(const Program& program, const Prefix& prefix) {
  if (!prefix.usesRegister() && !prefix.usesPort()) {
    return {0, prefix.usesSignal() ? 1U : 0U};
  }
  const TypeId type = prefix.usesPort() ? program.ports[prefix.port()].index
                                        : program.registers[prefix.target()].index;
  const Type& index = program.types()[type];
  const std::optional<Integer> known = program.expressions.constantOf(prefix.index);
  if (!known) {
    return {0, program.types().valueCount(type)};
  }
  // Out of range only in code that the check before it makes unreachable.
  const auto element =
      static_cast<std::size_t>(std::clamp(*known, index.low, index.high) - index.low);
  return {element, element + 1};
}

}  // namespace lunsen::tccs
