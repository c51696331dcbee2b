#include "lunsen/compiler/path/expression.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {

std::vector<Procedure> proceduresIn(const Pattern& pattern) {
  if (pattern.kind == Pattern::Kind::Name) {
    return {pattern.procedure};
  }
  std::vector<Procedure> procedures;
  for (const Pattern& part : pattern.parts) {
    llvm::append_range(procedures, proceduresIn(part));
  }
  sortUnique(procedures);
  return procedures;
}

}  // namespace lunsen::path
