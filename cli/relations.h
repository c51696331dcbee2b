#pragma once

#include <span>

#include "lunsen/runtime/relation/compare.h"

namespace lunsen::cli {

/// A relation as an option names it, and as a sentence does.
struct RelationName {
  Relation relation;
  const char* option;
  const char* phrase;

  bool isPreorder() const { return relation >= Relation::Simulation; }
};

/// The last of them is the congruence, which has no quotient.
std::span<const RelationName> equivalences();
std::span<const RelationName> preorders();
RelationName defaultEquivalence();

}  // namespace lunsen::cli
