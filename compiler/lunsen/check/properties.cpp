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

  Integer read(VariableId variable, std::size_t leaf) const override {
    const Types& types = program_.types;
    const std::size_t element =
        leaf / types[types.innermostOf(program_.variables[variable].type)].leafCount;
    if (elements_.emplace(variable, element).second) {
      const NamedValue named = describeElement(program_, variable, element, witness_);
      note(named.name + " = " + named.value);
    }
    return witness_.read(variable, leaf);
  }

  Integer threadsAt(LabelId label, const LabelIndex& index) const override {
    const std::vector<std::string> names = witness_.namesAt(label, index);
    const std::string shown =
        index.leaves.empty() ? "" : "[" + showValue(program_.types, index.type, index.leaves) + "]";
    note(fmt::format("{} {} at {}{}", names.empty() ? witness_.nobody() : listed(names, "and"),
                     names.size() > 1 ? "are" : "is", program_.labels[label], shown));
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
  mutable std::set<std::pair<VariableId, std::size_t>> elements_;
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

/// The body of some quantifiers, with values for their variables.
struct Instance {
  const Expr* expr;
  Bindings bindings;

  std::string text(const Program& program) const {
    std::vector<std::string> values;
    for (const auto& [id, value] : bindings) {
      const Variable& variable = program.variables[id];
      values.push_back(variable.name.text + " = " + showValue(program.types, variable.type, value));
    }
    return values.empty() ? "" : " for " + listed(values, "and");
  }
};

/// Goes into a false `forall` or a true `exists`, as far as the values that make it so.
Instance decisiveInstance(const Program& program, const Expr& condition, const Store& store) {
  Instance instance{&condition};
  while (instance.expr->kind == Expr::Kind::Quantified) {
    const std::optional<Leaves> value =
        decisiveValue(program, *instance.expr, store, instance.bindings);
    if (!value) {
      break;
    }
    instance.bindings[instance.expr->variable] = *value;
    instance.expr = &instance.expr->operands.back();
  }
  return instance;
}

/// Whether it says just that no thread is at some label, as `not at(L)` and `count(L) = 0` do.
bool forbidsLabel(const Expr& condition, const Program& program) {
  struct OneThreadThere : Store {
    Integer read(VariableId /*variable*/, std::size_t /*leaf*/) const override { return 0; }
    Integer threadsAt(LabelId /*label*/, const LabelIndex& /*index*/) const override { return 1; }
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

NamedValue describeElement(const Program& program, VariableId id, std::size_t element,
                           const Store& store) {
  const Variable& variable = program.variables[id];
  const TypeId type = program.types.innermostOf(variable.type);
  const std::size_t size = program.types[type].leafCount;
  Leaves value;
  while (value.size() < size) {
    value.push_back(store.read(id, element * size + value.size()));
  }
  return {elementName(program.types, variable.name.text, variable.type, element),
          showValue(program.types, type, value)};
}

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
      const bool isBoolean = variable.type == TypeId::Boolean;
      return isBoolean ? NameKind::BooleanVariable : NameKind::OtherVariable;
    }
  }
  return llvm::is_contained(program.labels, name) ? NameKind::Label : NameKind::Unknown;
}

bool isTrue(const Program& program, Proposition proposition, const Store& store) {
  if (const std::size_t first = firstLabelProposition(program); indexOf(proposition) >= first) {
    return store.threadsAt(idAt<LabelId>(indexOf(proposition) - first), {}) > 0;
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
  const Instance instance = decisiveInstance(program, part, witness);
  if (!evaluate(program, *instance.expr, &store, instance.bindings)) {
    store.notes.push_back(fmt::format(
        "'{}' cannot be evaluated: it divides by zero or goes out of range", part.range.oneLine()));
  } else if (instance.expr != &whole) {
    store.notes.insert(store.notes.begin(),
                       fmt::format("'{}' is {}{}", instance.expr->range.oneLine(),
                                   holdsIn(witness, part, program), instance.text(program)));
  }
  return store.notes;
}

}  // namespace lunsen::checked
