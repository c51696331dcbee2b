#include "lunsen/compiler/tccs/program.h"

namespace lunsen::tccs {

Elements elementsTouched(const Program& program, const Prefix& access) {
  const Register& target = program.registers[access.target()];
  const Type& index = program.types()[target.index];
  const std::optional<Integer> known = program.expressions.constantOf(access.index);
  if (!known) {
    return {0, target.initial.size()};
  }
  // Out of range only in code that the check before it makes unreachable.
  const auto element =
      static_cast<std::size_t>(std::clamp(*known, index.low, index.high) - index.low);
  return {element, element + 1};
}

}  // namespace lunsen::tccs
