#include "lunsen/compiler/lunsen/check/evaluate.h"

#include "lunsen/runtime/support/budget.h"

namespace lunsen::checked {
namespace {

/// The expression faults.
struct NoValue {};

void require(bool condition) {
  if (!condition) {
    throw NoValue();
  }
}

class Evaluator {
public:
  Evaluator(const Program& program, const Store* store, Bindings bindings)
      : program_(program),
        types_(program.types),
        data_(program.types),
        store_(store),
        bindings_(std::move(bindings)) {}

  Leaves evaluate(const Expr& expr) {
    const std::vector<Expr>& operands = expr.operands;
    switch (expr.kind) {
      case Kind::Constant:
        return {expr.value};
      case Kind::Variable:
      case Kind::Projection:
      case Kind::Index:
        return read(expr);
      case Kind::Tuple:
        return concatenate(operands);
      case Kind::Conditional:
        return choose(operands);
      case Kind::Operation:
        return operate(expr);
      case Kind::Count:
        return {count(expr)};
      case Kind::Convert:
        return evaluateAs(operands.front(), expr.type);
      case Kind::SetOf:
        return setOf(expr);
      case Kind::QueueOf:
        return appendAll(data_.first(expr.type), expr.type, operands);
      case Kind::Member:
        return {isMember(operands.front(), operands.back())};
      case Kind::Size:
        return {data_.size(operands.front().type, evaluate(operands.front()))};
      case Kind::Append:
        return appendAll(evaluate(operands.front()), expr.type, std::span(operands).last(1));
      case Kind::Tail:
        return tailOf(operands.front());
      case Kind::Quantified:
        return quantify(expr);
      case Kind::Call:
        return call(expr);
      case Kind::Self:
        break;
    }
    throw NoValue();
  }

  std::optional<Leaves> decisiveValue(const Expr& quantified) {
    const bool isDecisive = quantified.quantifier == Quantifier::Exists;
    std::optional<Leaves> found;
    forEachValue(quantified, [&](Wide /*rank*/, Wide result) {
      if ((result != 0) == isDecisive) {
        found = bindings_[quantified.variable];
      }
      return !found;
    });
    return found;
  }

private:
  using Kind = Expr::Kind;

  /// A variable in the store, or else a value; and a leaf of it.
  struct Spot {
    std::optional<VariableId> variable;
    Leaves value;
    std::size_t offset = 0;
  };

  Leaves evaluateAs(const Expr& expr, TypeId type) {
    std::optional<Leaves> value = converted(types_, evaluate(expr), expr.type, type);
    require(value.has_value());
    return std::move(*value);
  }

  Wide leafAt(const Spot& spot, std::size_t leaf) const {
    require(!spot.variable || store_ != nullptr);
    return spot.variable ? store_->read(*spot.variable, spot.offset + leaf)
                         : spot.value[spot.offset + leaf];
  }

  /// Only the part is read, and not all that it is part of.
  Leaves read(const Expr& expr) {
    const Spot spot = locate(expr);
    Leaves value;
    while (value.size() < types_[expr.type].leafCount) {
      value.push_back(leafAt(spot, value.size()));
    }
    return value;
  }

  Spot locate(const Expr& expr) {
    if (expr.kind == Kind::Variable) {
      const auto bound = bindings_.find(expr.variable);
      return bound == bindings_.end() ? Spot{expr.variable} : Spot{.value = bound->second};
    }
    if (expr.kind != Kind::Projection && expr.kind != Kind::Index) {
      return {.value = evaluate(expr)};
    }
    const TypeId whole = expr.operands.front().type;
    Spot spot = locate(expr.operands.front());
    if (expr.kind == Kind::Projection) {
      spot.offset += types_.offsetOf(whole, expr.value);
      return spot;
    }
    const Type& type = types_[whole];
    const Wide rank = data_.rank(type.index, evaluateAs(expr.operands.back(), type.index));
    require(!type.isQueue() || rank < leafAt(spot, 0));
    spot.offset += (type.isQueue() ? 1 : 0) + Calculator::known(rank) * types_[expr.type].leafCount;
    return spot;
  }

  Leaves concatenate(const std::vector<Expr>& parts) {
    Leaves all;
    for (const Expr& part : parts) {
      all.append(evaluate(part));
    }
    return all;
  }

  Leaves choose(std::span<const Expr> operands) {
    for (; operands.size() >= 2; operands = operands.subspan(2)) {
      if (evaluate(operands[0]).front() != 0) {
        return evaluate(operands[1]);
      }
    }
    require(!operands.empty());
    return evaluate(operands.front());
  }

  Leaves operate(const Expr& expr) {
    const Operator op = expr.op;
    Leaves left = evaluate(expr.operands.front());
    if ((op == Operator::Or && left.front() != 0) || (op == Operator::And && left.front() == 0)) {
      return left;
    }
    const Leaves right = expr.operands.size() == 2 ? evaluate(expr.operands.back()) : left;
    if (isEquality(op)) {
      return {(left == right) == (op == Operator::Equal) ? 1 : 0};
    }
    if (types_[expr.operands.front().type].isSet()) {
      return data_.operateOnSets(op, left, right);
    }
    require(!(isDivision(op) && right.front() == 0) && !(isShift(op) && right.front() < 0));
    const Wide result = applyInRun(op, left.front(), right.front());
    require(!isNeighbour(op) || expr.type == TypeId::Number || types_[expr.type].contains(result));
    return {result};
  }

  Wide count(const Expr& expr) {
    require(store_ != nullptr);
    const TypeId index = expr.operands.empty() ? TypeId::Unit : expr.operands.front().type;
    return store_->threadsAt(expr.label, {index, concatenate(expr.operands)});
  }

  Leaves setOf(const Expr& expr) {
    Leaves set = data_.first(expr.type);
    for (const Expr& member : expr.operands) {
      const auto [rank, fits] =
          data_.rankIfAny(evaluate(member), member.type, types_[expr.type].element);
      require(fits != 0 || expr.value == 1);
      set = data_.withMemberIf(fits, set, rank);
    }
    return set;
  }

  Wide isMember(const Expr& item, const Expr& collection) {
    const Leaves value = evaluate(item);
    return data_.contains(collection.type, evaluate(collection), value, item.type);
  }

  Leaves appendAll(Leaves queue, TypeId type, std::span<const Expr> items) {
    for (const Expr& item : items) {
      const Leaves value = evaluateAs(item, types_[type].element);
      require(data_.hasRoom(type, queue) != 0);
      queue = data_.append(type, queue, value);
    }
    return queue;
  }

  Leaves tailOf(const Expr& operand) {
    const Leaves queue = evaluate(operand);
    require(queue.front() > 0);
    return data_.without(operand.type, queue, 0);
  }

  /// Goes on for as long as `visit` says so.
  void forEachValue(const Expr& quantified,
                    llvm::function_ref<bool(Wide rank, Wide result)> visit) {
    const TypeId type = program_.variables[quantified.variable].type;
    const bool hasSet = quantified.operands.size() == 2;
    const Leaves set = hasSet ? evaluate(quantified.operands.front()) : Leaves();
    for (Wide rank = 0; rank < types_.valueCount(type); ++rank) {
      if (hasSet && data_.isMember(set, rank) == 0) {
        continue;
      }
      bindings_[quantified.variable] = data_.decode(type, data_.codeAt(type, rank));
      if (!visit(rank, evaluate(quantified.operands.back()).front())) {
        return;
      }
    }
  }

  Leaves quantify(const Expr& expr) {
    if (expr.quantifier <= Quantifier::Exists) {
      const bool isDecided = decisiveValue(expr).has_value();
      return {isDecided == (expr.quantifier == Quantifier::Exists) ? 1 : 0};
    }
    Leaves total = data_.first(expr.type);
    forEachValue(expr, [&](Wide rank, Wide result) {
      total = expr.quantifier == Quantifier::Collect
                  ? data_.withMemberIf(result, total, rank)
                  : Leaves{applyInRun(Operator::Add, total.front(), result)};
      return true;
    });
    return total;
  }

  /// An argument may call the same function, so none is bound until all are known.
  Leaves call(const Expr& expr) {
    std::vector<Leaves> arguments;
    arguments.reserve(expr.operands.size());
    for (const Expr& argument : expr.operands) {
      arguments.push_back(evaluate(argument));
    }
    for (const auto& [parameter, value] : llvm::zip(expr.function->parameters, arguments)) {
      bindings_[parameter] = value;
    }
    return evaluate(expr.function->body);
  }

  const Program& program_;
  const Types& types_;
  Calculator data_;
  const Store* store_;
  Bindings bindings_;
};

template <class Work>
std::optional<Leaves> unlessItFaults(const Work& work) {
  try {
    return work();
  } catch (const NoValue&) {
    return std::nullopt;
  }
}

template <class Work>
std::optional<Leaves> unlessItFaultsOrOverflows(const Work& work) {
  try {
    return unlessItFaults(work);
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Leaves> evaluate(const Program& program, const Expr& expr, const Store* store,
                               Bindings bindings) {
  Evaluator evaluator(program, store, std::move(bindings));
  return unlessItFaultsOrOverflows([&] { return evaluator.evaluate(expr); });
}

std::optional<Leaves> evaluateInRun(const Program& program, const Expr& expr, const Store& store,
                                    Bindings bindings) {
  Evaluator evaluator(program, &store, std::move(bindings));
  return unlessItFaults([&] { return evaluator.evaluate(expr); });
}

std::optional<Leaves> decisiveValue(const Program& program, const Expr& quantified,
                                    const Store& store, Bindings bindings) {
  Evaluator evaluator(program, &store, std::move(bindings));
  return unlessItFaultsOrOverflows([&] { return evaluator.decisiveValue(quantified); });
}

}  // namespace lunsen::checked
