#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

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
