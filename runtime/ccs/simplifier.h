#pragma once

#include <unordered_map>

#include "lunsen/runtime/ccs/system.h"

namespace lunsen::ccs {

/// Applies Milner's static laws to the part of a term that stands under no prefix, choice or name.
/// What is left around an operand is at most one restriction, inside at most one relabelling.
class Simplifier {
public:
  TermId operator()(TermId root, System& system);

private:
  std::unordered_map<TermId, TermId> known_;
};

}  // namespace lunsen::ccs
