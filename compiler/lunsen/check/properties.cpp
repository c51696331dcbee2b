#include "lunsen/compiler/lunsen/check/properties.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::checked {
namespace {

std::size_t firstLabelProposition(const Program& program) {
  return program.predicates.size() + program.invariants.size();
}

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

bool holdsIn(const Store& store, const Expr& condition, const Program& program) {
  return evaluate(program, condition, &store) == Leaves{1};
}

/// The operands of `and`, at any depth, from left to right.
std::vector<const Expr*> conjunctsOf(const Expr& condition) {
  std::vector<const Expr*> conjuncts;
  for (std::vector open{&condition}; !open.empty();) {
    const Expr* const part = open.back();
    open.pop_back();
    if (part->kind == Expr::Kind::Operation && part->op == Operator::And) {
      open.insert(open.end(), {&part->operands.back(), &part->operands.front()});
    } else {
      conjuncts.push_back(part);
    }
  }
  return conjuncts;
}

/// Whether it says just that no thread is at some label, as `not at(L)` and `count(L) = 0` do.
bool forbidsLabel(const Expr& condition, const Program& program) {
  struct OneThreadThere : Store {
    Integer read(VariableId /*variable*/, std::size_t /*element*/) const override { return 0; }
    Integer threadsAt(LabelId /*label*/) const override { return 1; }
  };
  std::size_t counts = 0;
  std::size_t variables = 0;
  forEachExpr(condition, [&](const Expr& part) {
    counts += part.kind == Expr::Kind::Count ? 1 : 0;
    variables += part.kind == Expr::Kind::Variable ? 1 : 0;
  });
  return counts == 1 && variables == 0 && !holdsIn(OneThreadThere(), condition, program);
}

}  // namespace

std::size_t propositionCount(const Program& program) {
  return firstLabelProposition(program) + program.labels.size();
}

std::vector<Property> invariantsOf(const Program& program) {
  std::vector<Property> properties;
  for (const Invariant& invariant : program.invariants) {
    const auto proposition = idAt<Proposition>(program.predicates.size() + properties.size());
    properties.push_back({Property::Kind::Invariant, invariant.name.text, proposition});
  }
  return properties;
}

std::vector<MentionedLabel> labelsInProperties(const Program& program) {
  std::vector<MentionedLabel> labels;
  const auto note = [&](const Expr& part) {
    const auto isReached = idAt<Proposition>(firstLabelProposition(program) + indexOf(part.label));
    if (part.kind == Expr::Kind::Count &&
        std::ranges::find(labels, isReached, &MentionedLabel::isReached) == labels.end()) {
      labels.push_back({program.labels[part.label], part.range, isReached});
    }
  };
  for (const Expr& predicate : program.predicates) {
    forEachExpr(predicate, note);
  }
  for (const Invariant& invariant : program.invariants) {
    for (const Expr* conjunct : conjunctsOf(invariant.condition)) {
      if (!forbidsLabel(*conjunct, program)) {
        forEachExpr(*conjunct, note);
      }
    }
  }
  return labels;
}

NameKind kindOfName(const std::string& name, std::span<const VariableId> variables,
                    const Program& program) {
  for (const VariableId id : variables) {
    if (const Variable& variable = program.variables[id]; variable.name.text == name) {
      const bool isBoolean = variable.type == TypeId::Boolean && variable.dimensions == 0;
      return isBoolean ? NameKind::BooleanVariable : NameKind::OtherVariable;
    }
  }
  return llvm::is_contained(program.labels, name) ? NameKind::Label : NameKind::Unknown;
}

bool isTrue(const Program& program, Proposition proposition, const Store& store) {
  if (const std::size_t first = firstLabelProposition(program); indexOf(proposition) >= first) {
    return store.threadsAt(idAt<LabelId>(indexOf(proposition) - first)) > 0;
  }
  const std::optional<Leaves> value =
      evaluateInRun(program, conditionOf(program, proposition), store);
  return value ? value->front() != 0 : truthWithoutValue(program, proposition);
}

bool truthWithoutValue(const Program& program, Proposition proposition) {
  if (indexOf(proposition) < program.predicates.size()) {
    failAt(conditionOf(program, proposition).range,
           "this predicate has no value in some reachable state",
           "it divides by zero or goes out of range there; guard it with 'and'");
  }
  return false;
}

std::vector<std::string> groundsOf(const Program& program, Proposition proposition,
                                   const Witness& witness) {
  const Expr& whole = conditionOf(program, proposition);
  const std::vector<const Expr*> conjuncts = conjunctsOf(whole);
  const auto failing =
      llvm::find_if(conjuncts, [&](const Expr* one) { return !holdsIn(witness, *one, program); });
  const Expr& part = failing == conjuncts.end() ? whole : **failing;
  const NotingStore store(program, witness);
  if (!evaluate(program, part, &store)) {
    store.notes.push_back(fmt::format(
        "'{}' cannot be evaluated: it divides by zero or goes out of range", part.range.oneLine()));
  } else if (&part != &whole) {
    store.notes.insert(store.notes.begin(), fmt::format("'{}' is false", part.range.oneLine()));
  }
  return store.notes;
}

}  // namespace lunsen::checked
