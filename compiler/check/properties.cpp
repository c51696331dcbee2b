#include "lunsen/compiler/check/properties.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::checked {
namespace {

const Expr& conditionOf(const Program& program, Proposition proposition) {
  const std::size_t index = indexOf(proposition);
  return index < program.predicates.size()
             ? program.predicates[index]
             : program.invariants[index - program.predicates.size()].condition;
}

/// Notes what it is asked.
class NotingStore : public Store {
public:
  NotingStore(const Program& program, const Witness& witness)
      : program_(program), witness_(witness) {}

  mutable std::vector<std::string> notes;

  Integer read(VariableId variable, std::size_t element) const override {
    const NamedValue named = witness_.describe(variable, element);
    note(named.name + " = " + named.value);
    return witness_.read(variable, element);
  }

  Integer threadsAt(LabelId label) const override {
    const std::vector<std::string> names = witness_.namesAt(label);
    note(fmt::format("{} {} at {}", names.empty() ? witness_.nobody() : listed(names, "and"),
                     names.size() > 1 ? "are" : "is", program_.labels[label]));
    return std::ssize(names);
  }

private:
  void note(const std::string& fact) const {
    if (!llvm::is_contained(notes, fact)) {
      notes.push_back(fact);
    }
  }

  const Program& program_;
  const Witness& witness_;
};

}  // namespace

std::vector<Property> invariantsOf(const Program& program) {
  std::vector<Property> properties;
  for (const Invariant& invariant : program.invariants) {
    const auto proposition = idAt<Proposition>(program.predicates.size() + properties.size());
    properties.push_back({Property::Kind::Invariant, invariant.name.text, proposition});
  }
  return properties;
}

bool isTrue(const Program& program, Proposition proposition, const Store& store) {
  const Expr& condition = conditionOf(program, proposition);
  const std::optional<Leaves> value = evaluate(program, condition, &store);
  if (!value && indexOf(proposition) < program.predicates.size()) {
    failAt(condition.range, "this predicate has no value in some reachable state",
           "it divides by zero or goes out of range there; guard it with 'and'");
  }
  return value && value->front() != 0;
}

std::vector<std::string> groundsOf(const Program& program, Proposition proposition,
                                   const Witness& witness) {
  const NotingStore store(program, witness);
  if (!evaluate(program, conditionOf(program, proposition), &store)) {
    store.notes.emplace_back("it cannot be evaluated: it divides by zero or goes out of range");
  }
  return store.notes;
}

}  // namespace lunsen::checked
