#pragma once

#include "lunsen/compiler/check/evaluate.h"
#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/evidence/narrator.h"

namespace lunsen::checked {

// A program's propositions are its predicates, and then its invariants.

std::vector<Property> invariantsOf(const Program& program);

/// An invariant that has no value is false. For a predicate, that throws `InputError`.
bool isTrue(const Program& program, Proposition proposition, const Store& store);

/// A store that can say what it holds.
class Witness : public Store {
public:
  virtual NamedValue describe(VariableId variable, std::size_t element) const = 0;
  virtual std::vector<std::string> namesAt(LabelId label) const = 0;
  virtual const char* nobody() const = 0;
};

/// The facts that decide the proposition: "turn = 1".
std::vector<std::string> groundsOf(const Program& program, Proposition proposition,
                                   const Witness& witness);

}  // namespace lunsen::checked
