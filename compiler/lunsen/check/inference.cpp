#include "lunsen/compiler/lunsen/check/inference.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/lunsen/check/binders.h"
#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/check/type_expressions.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::checked {
namespace {

using ExprKind = ast::Expr::Kind;

/// A constant that an expression may evaluate to, perhaps by way of `succ` and `pred`.
struct Literal {
  /// A numeral can be either of the others.
  enum class Kind { Enumerator, Numeral, Number };

  Kind kind = Kind::Enumerator;
  std::string spelling;
  SourceRange range;
  /// Those that it may belong to.
  std::vector<TypeId> enumerations;
  /// How far `succ` and `pred` move it in all, and at most in each direction on the way.
  Integer offset = 0;
  Integer lowestOffset = 0;
  Integer highestOffset = 0;

  void move(Integer step) {
    offset += step;
    lowestOffset = std::min(lowestOffset, offset);
    highestOffset = std::max(highestOffset, offset);
  }

  /// Nothing if it is moved past an end of the type.
  std::optional<Integer> resultIn(const Type& type) const {
    const Integer start = *type.find(spelling);
    const bool stays = type.contains(start + lowestOffset) && type.contains(start + highestOffset);
    return stays ? std::optional(start + offset) : std::nullopt;
  }
};

/// What expressions of one type say about that type. The first member that is not empty counts.
struct Clues {
  std::optional<TypeId> known;
  std::vector<Clues> parts;
  std::vector<Literal> literals;
  bool needsOrder = false;
  /// Of what the parts are. A set or a queue has one, which speaks of all its members.
  Type::Kind kind = Type::Kind::Tuple;
  std::vector<std::string> fields;
  /// `known` is that of a constant record, which takes on any other order of its fields.
  bool yields = false;

  void add(Clues other) {
    if (other.known && (!known || yields)) {
      known = other.known;
      yields = other.yields;
    }
    needsOrder = needsOrder || other.needsOrder;
    std::ranges::move(other.literals, std::back_inserter(literals));
    if (parts.empty()) {
      parts = std::move(other.parts);
      kind = other.kind;
      fields = std::move(other.fields);
    } else if (parts.size() == other.parts.size() && fields == other.fields) {
      for (auto [part, more] : llvm::zip(parts, other.parts)) {
        part.add(std::move(more));
      }
    }
  }
};

class ClueFinder {
public:
  explicit ClueFinder(Scope& scope) : scope_(scope), types_(scope.types()) {}

  Clues of(const ast::Expr& expr) {
    const Nesting nesting(scope_.context(), expr.range);
    switch (expr.kind) {
      case ExprKind::Reference:
        return ofElement(ofName(expr.name), expr.operands.size());
      case ExprKind::Index:
        return ofElement(of(expr.operands.front()), expr.operands.size() - 1);
      case ExprKind::Field:
        return ofField(expr);
      case ExprKind::Application:
        return ofApplication(expr);
      case ExprKind::Tuple:
      case ExprKind::Record:
        return ofTuple(expr);
      case ExprKind::FieldValue:
        return of(expr.operands.front());
      case ExprKind::Membership:
        return {TypeId::Boolean};
      case ExprKind::List:
      case ExprKind::Queue:
        return ofCollection(expr);
      case ExprKind::Quantified:
        return ofQuantified(expr);
      case ExprKind::Projection:
        return ofProjection(expr);
      case ExprKind::Conditional:
        return ofConditional(expr);
      case ExprKind::Operation:
        return ofOperation(expr);
      case ExprKind::Numeral:
        return ofLiteral(Literal::Kind::Numeral, expr.name);
      case ExprKind::Decimal:
        break;
    }
    return ofLiteral(Literal::Kind::Number, expr.name);
  }

  /// Of an array, a set or a queue, and so on down that many times.
  Clues ofElement(Clues whole, std::size_t depth) const {
    for (; depth > 0; --depth) {
      if (whole.known || whole.kind == Type::Kind::Tuple) {
        whole = {types_[whole.known.value_or(TypeId::Invalid)].element};
      } else {
        whole = Clues(std::move(whole.parts.front()));
      }
    }
    return whole;
  }

  bool isSet(const Clues& clues) const {
    return clues.known ? types_[*clues.known].isSet() : clues.kind == Type::Kind::Set;
  }

private:
  Clues ofField(const ast::Expr& field) {
    Clues whole = of(field.operands.front());
    const std::vector<std::string>& names =
        whole.known ? types_[*whole.known].fields : whole.fields;
    const auto index = static_cast<std::size_t>(llvm::find(names, field.name.text) - names.begin());
    if (index == names.size()) {
      return {TypeId::Invalid};
    }
    return whole.known ? Clues{types_[*whole.known].parts[index]} : std::move(whole.parts[index]);
  }

  Clues ofApplication(const ast::Expr& call) {
    const std::string& name = call.name.text;
    if (const auto* function = std::get_if<FunctionEntry>(scope_.findValue(name))) {
      return {resolveType(*function->scope, function->syntax->result)};
    }
    if ((name != "head" && name != "tail" && name != "append") || call.operands.empty()) {
      return {name == "at" ? TypeId::Boolean : TypeId::Number};
    }
    Clues queue = of(call.operands.front());
    if (name == "append") {
      queue.add({.parts = {of(call.operands.back())}, .kind = Type::Kind::Queue});
    }
    return ofElement(std::move(queue), name == "head" ? 1 : 0);
  }

  Clues ofCollection(const ast::Expr& list) {
    Clues members;
    for (const ast::Expr& member : list.operands) {
      members.add(of(member));
    }
    return {.parts = {std::move(members)},
            .kind = list.kind == ExprKind::List ? Type::Kind::Set : Type::Kind::Queue};
  }

  Clues ofQuantified(const ast::Expr& expr) {
    if (expr.quantifier != Quantifier::Collect) {
      return {expr.quantifier <= Quantifier::Exists ? TypeId::Boolean : TypeId::Number};
    }
    const std::optional<ast::Expr> set =
        expr.domain ? setWrittenAs(scope_, *expr.domain) : expr.operands.front();
    return set ? of(*set) : Clues{setTypeOf(scope_, resolveType(scope_, *expr.domain), expr.range)};
  }

  Clues ofLiteral(Literal::Kind kind, const ast::Name& name) const {
    return {.literals = {{kind, name.text, name.range, scope_.enumerationsWith(name.text)}}};
  }

  Clues ofName(const ast::Name& name) {
    ValueEntry* const entry = scope_.findValue(name.text);
    if (entry == nullptr) {
      return {namesThread(name.text) ? scope_.threadType().value_or(TypeId::Invalid)
                                     : TypeId::Invalid};
    }
    if (const auto* function = std::get_if<FunctionEntry>(entry)) {
      return {resolveType(*function->scope, function->syntax->result)};
    }
    if (const auto* variable = std::get_if<VariableId>(entry)) {
      return {scope_.program().variables[*variable].type};
    }
    auto* const definition = std::get_if<ConstantEntry>(entry);
    if (definition == nullptr) {
      return ofLiteral(Literal::Kind::Enumerator, name);
    }
    const NamedConstant constant = constantValue(*definition, name);
    auto choices = constant.choices.begin();
    return ofValue(constant.value, choices);
  }

  /// `choices` moves on by one for each leaf.
  Clues ofValue(const Expr& value, TypeChoices::const_iterator& choices) const {
    if (value.type == TypeId::Invalid || !types_[value.type].isPlain) {
      return {.known = value.type, .yields = types_[value.type].isRecord()};
    }
    if (value.kind == Expr::Kind::Tuple) {
      Clues tuple;
      for (const Expr& part : value.operands) {
        tuple.parts.push_back(ofValue(part, choices));
      }
      return tuple;
    }
    const std::vector<TypeId>& enumerations = *choices++;
    const std::string spelling = types_.show(value.type, value.value);
    if (types_[value.type].kind != Type::Kind::Enumeration) {
      return ofLiteral(Literal::Kind::Number, {spelling, value.range});
    }
    return {.literals = {{Literal::Kind::Enumerator, spelling, value.range, enumerations}}};
  }

  Clues ofTuple(const ast::Expr& tuple) {
    Clues clues;
    for (const ast::Expr& part : tuple.operands) {
      clues.parts.push_back(of(part));
      if (tuple.kind == ExprKind::Record) {
        clues.fields.push_back(part.name.text);
      }
    }
    return clues;
  }

  Clues ofProjection(const ast::Expr& projection) {
    Clues whole = of(projection.operands.front());
    if (whole.known) {
      const std::vector<TypeId>& parts = types_[*whole.known].parts;
      const std::optional<std::size_t> index = projectedPart(projection, parts.size());
      return {index ? parts[*index] : TypeId::Invalid};
    }
    const std::optional<std::size_t> index = projectedPart(projection, whole.parts.size());
    return index ? std::move(whole.parts[*index]) : Clues{TypeId::Invalid};
  }

  Clues ofConditional(const ast::Expr& conditional) {
    const std::vector<ast::Expr>& operands = conditional.operands;
    Clues clues;
    for (std::size_t index = 0; index < operands.size(); index += 2) {
      clues.add(of(operands[std::min(index + 1, operands.size() - 1)]));
    }
    return clues;
  }

  Clues ofOperation(const ast::Expr& operation) {
    if (appliesToSets(operation.op)) {
      Clues operands = of(operation.operands.front());
      if (!isSet(operands)) {
        return {TypeId::Number};
      }
      operands.add(of(operation.operands.back()));
      return operands;
    }
    if (!isNeighbour(operation.op)) {
      return {isArithmetic(operation.op) ? TypeId::Number : TypeId::Boolean};
    }
    Clues clues = of(operation.operands.front());
    clues.needsOrder = true;
    for (Literal& literal : clues.literals) {
      literal.move(operation.op == Operator::Succ ? 1 : -1);
    }
    return clues;
  }

  Scope& scope_;
  const Types& types_;
};

struct TypeHints {
  /// The values are compared by `<` or its kin.
  bool comparesOrder = false;
  bool prefersNumbers = false;
};

class TypeChooser {
public:
  TypeChooser(Scope& scope, TypeHints hints)
      : scope_(scope), types_(scope.types()), hints_(hints) {}

  TypeChoices choices;

  TypeId choose(const Clues& clues) {
    if (!clues.known && !clues.parts.empty()) {
      std::vector<TypeId> parts;
      for (const Clues& part : clues.parts) {
        parts.push_back(choose(part));
      }
      if (clues.kind == Type::Kind::Tuple) {
        return types_.tuple(std::move(parts), clues.fields);
      }
      return clues.kind == Type::Kind::Set ? types_.set(parts.front())
                                           : types_.queue(1, parts.front());
    }
    choices.push_back(clues.known ? std::vector{*clues.known} : typesOfLiterals(clues));
    return choices.back().front();
  }

private:
  /// At least one, and all give the same result.
  std::vector<TypeId> typesOfLiterals(const Clues& clues) const {
    const auto has = [&](Literal::Kind kind) {
      return llvm::any_of(clues.literals, [&](const Literal& one) { return one.kind == kind; });
    };
    std::vector<TypeId> candidates = candidatesFor(clues);
    if (!has(Literal::Kind::Enumerator) &&
        (has(Literal::Kind::Number) || hints_.prefersNumbers || candidates.empty())) {
      return {TypeId::Number};
    }
    const Literal& first = clues.literals.front();
    if (candidates.empty()) {
      // Checking against some type will say what does not fit.
      return {first.enumerations.empty() ? TypeId::Number : first.enumerations.front()};
    }
    const auto differs = llvm::find_if(candidates, [&](TypeId type) {
      return resultsIn(type, clues.literals) != resultsIn(candidates.front(), clues.literals);
    });
    if (differs != candidates.end()) {
      scope_.error(first.range,
                   fmt::format("'{}' could belong to {} or to {}, and their orders differ",
                               first.range.text(), types_.describe(candidates.front()),
                               types_.describe(*differs)),
                   "use a variable of the type that you mean");
    }
    return candidates;
  }

  /// The types that all the literals may belong to. Failing that, those of any one of them that
  /// have all the spellings, since a named constant can stand for its like in another type.
  std::vector<TypeId> candidatesFor(const Clues& clues) const {
    std::vector<TypeId> all;
    for (const Literal& literal : clues.literals) {
      llvm::copy_if(literal.enumerations, std::back_inserter(all),
                    [&](TypeId type) { return !llvm::is_contained(all, type); });
    }
    llvm::erase_if(all, [&](TypeId type) { return !admits(types_[type], clues); });
    std::vector<TypeId> shared = all;
    for (const Literal& literal : clues.literals) {
      llvm::erase_if(shared,
                     [&](TypeId type) { return !llvm::is_contained(literal.enumerations, type); });
    }
    return shared.empty() ? all : shared;
  }

  bool admits(const Type& type, const Clues& clues) const {
    const auto isIn = [&](const Literal& one) { return type.find(one.spelling).has_value(); };
    const bool needsOrder = clues.needsOrder || hints_.comparesOrder;
    return (type.ordered || !needsOrder) && llvm::all_of(clues.literals, isIn);
  }

  /// All that the type can change: the value of each literal, or "" for a fault, and after them
  /// the same values in their order, if that counts.
  std::vector<std::string> resultsIn(TypeId id, const std::vector<Literal>& literals) const {
    const Type& type = types_[id];
    std::vector<std::string> results;
    std::vector<Integer> positions;
    for (const Literal& literal : literals) {
      const std::optional<Integer> position = literal.resultIn(type);
      results.push_back(position ? type.constants[*position] : "");
      if (position && hints_.comparesOrder) {
        positions.push_back(*position);
      }
    }
    sortUnique(positions);
    for (const Integer position : positions) {
      results.push_back(type.constants[position]);
    }
    return results;
  }

  Scope& scope_;
  Types& types_;
  TypeHints hints_;
};

}  // namespace

TypeId typeOfOperands(Scope& scope, const ast::Expr& comparison) {
  Clues clues = ClueFinder(scope).of(comparison.operands.front());
  clues.add(ClueFinder(scope).of(comparison.operands.back()));
  const bool ordersScalars = !isEquality(comparison.op) && clues.parts.empty();
  return TypeChooser(scope, {.comparesOrder = ordersScalars}).choose(clues);
}

TypeId typeOfLone(Scope& scope, const ast::Expr& expr) {
  return TypeChooser(scope, {.prefersNumbers = true}).choose(ClueFinder(scope).of(expr));
}

bool isSetValue(Scope& scope, const ast::Expr& expr) {
  ClueFinder finder(scope);
  return finder.isSet(finder.of(expr));
}

bool isArrayValue(Scope& scope, const ast::Expr& expr) {
  const std::optional<TypeId> known = ClueFinder(scope).of(expr).known;
  return known && scope.types()[*known].isArray();
}

TypeId typeOfMember(Scope& scope, const ast::Expr& membership) {
  ClueFinder finder(scope);
  Clues clues = finder.ofElement(finder.of(membership.operands.back()), 1);
  clues.add(finder.of(membership.operands.front()));
  return TypeChooser(scope, {}).choose(clues);
}

TypeId typeOfWhole(Scope& scope, const ast::Expr& projection, TypeId part) {
  Clues clues = ClueFinder(scope).of(projection.operands.front());
  if (const std::optional<std::size_t> index = projectedPart(projection, clues.parts.size())) {
    clues.parts[*index].known = part;
  }
  return TypeChooser(scope, {}).choose(clues);
}

TypeId typeOfDefinition(Scope& scope, const ast::Expr& definition, TypeChoices& choices) {
  TypeChooser chooser(scope, {.prefersNumbers = true});
  const TypeId type = chooser.choose(ClueFinder(scope).of(definition));
  llvm::append_range(choices, chooser.choices);
  return type;
}

std::optional<std::size_t> projectedPart(const ast::Expr& projection, std::size_t parts) {
  std::size_t number = 0;
  const bool malformed = llvm::StringRef(projection.name.text).getAsInteger(10, number);
  return malformed || number == 0 || number > parts ? std::nullopt : std::optional(number - 1);
}

}  // namespace lunsen::checked
