// Sets and queues, and the loops that run through a type.

#include "lunsen/compiler/lunsen/lower/expressions.h"

namespace lunsen::tccs {

Fragment ExprLowering::lowerSet(const checked::Expr& expr) const {
  const TypeId element = types()[expr.type].element;
  Fragment set = Result(terms().first(expr.type));
  for (const checked::Expr& member : expr.operands) {
    const TypeId type = expr.value == 1 ? member.type : element;
    const Fragment value =
        Into_l({lowerAs(member, type)}, [&](Values leaves) { return resultInVariables(leaves); });
    set = Into_l({set, value}, [&](Values both) {
      const Values words = both.first(types()[expr.type].leafCount);
      const auto [rank, fits] = terms().rankIfAny(both.subspan(words.size()), type, element);
      return Into_l({resultInVariables(std::array{fits, rank})}, [&](Values place) {
        return resultInVariables(terms().withMemberIf(place[0], words, place[1]));
      });
    });
  }
  return set;
}

Fragment ExprLowering::lowerQueue(const checked::Expr& expr) const {
  std::vector<Fragment> items;
  items.reserve(expr.operands.size());
  for (const checked::Expr& item : expr.operands) {
    items.push_back(lowerAs(item, types()[expr.type].element));
  }
  return Into_l(items, [&](Values leaves) {
    Term queue = terms().first(expr.type);
    queue.front() = terms().number(expr.operands.size());
    llvm::copy(leaves, queue.begin() + 1);
    return Result(queue);
  });
}

/// Of a set in a variable, only the one word is read.
Fragment ExprLowering::lowerMember(const checked::Expr& expr) const {
  const checked::Expr& item = expr.operands.front();
  const checked::Expr& whole = expr.operands.back();
  return Into_l({lower(item)}, [&](Values value) {
    if (!types()[whole.type].isSet() || !hasTallies(whole)) {
      return Into_l({lower(whole)}, [&](Values collection) {
        return resultInVariables(Term{terms().contains(whole.type, collection, value, item.type)});
      });
    }
    const auto place = terms().rankIfAny(value, item.type, types()[whole.type].element);
    return locate(whole, [&](const Place& set) {
      return Into(read(tallyOf(set, terms().wordOf(place.first), program())), [&](ExprId word) {
        return Result(
            terms().apply(Operator::And, place.second, terms().isInWord(word, place.first)));
      });
    });
  });
}

Fragment ExprLowering::lowerSize(const checked::Expr& operand) const {
  if (types()[operand.type].isQueue() && hasTallies(operand)) {
    return locate(
        operand, [&](const Place& queue) { return read(tallyOf(queue, ExprId::Unit, program())); });
  }
  return Into_l({lower(operand)},
                [&](Values whole) { return Result(terms().size(operand.type, whole)); });
}

Fragment ExprLowering::lowerQueueFunction(const checked::Expr& expr) const {
  return Into_l(lowerAll(expr.operands), [&](Values leaves) {
    const Values queue = leaves.first(types()[expr.type].leafCount);
    if (expr.kind == checked::Expr::Kind::Append) {
      return require(
          terms().hasRoom(expr.type, queue), {Fault::Kind::QueueFull, expr.range},
          resultInVariables(terms().append(expr.type, queue, leaves.subspan(queue.size()))));
    }
    const ExprId front = terms().number(0);
    return require(terms().isUsed(queue, front), {Fault::Kind::QueueTooShort, expr.range},
                   resultInVariables(terms().without(expr.type, queue, front)));
  });
}

// Loops

ExprLowering::Counting ExprLowering::beginCounting(checked::VariableId variable) const {
  const checked::Variable& declared = source_->variables[variable];
  const VarId counter = exprs().addVariable(declared.name.text, declared.type, true);
  program().provenances.note(counter, {.variable = indexOf(variable)});
  const ExprId code = exprs().variable(counter);
  return {counter,
          {.parent = frame_, .values = {{variable, terms().decode(declared.type, code)}}},
          terms().rankOfCode(declared.type, code),
          declare()};
}

Fragment ExprLowering::endCounting(const Counting& loop, Values set, Fragment round,
                                   Fragment afterwards) const {
  const TypeId type = exprs()[loop.counter].type;
  const ExprId code = exprs().variable(loop.counter);
  if (!set.empty()) {
    round = ifThenElse(terms().isMember(set, loop.rank), std::move(round), {loop.next});
  }
  const ExprId hasMore =
      exprs().binary(Operator::NotEqual, code, exprs().constant(type, types()[type].high));
  Fragment again =
      withBindings({{loop.counter, exprs().unary(Operator::Succ, code)}}, {round.entry});
  Fragment test = ifThenElse(hasMore, std::move(again), std::move(afterwards));
  define(loop.next, {test.entry});
  llvm::append_range(round.exits, test.exits);
  return withBindings({{loop.counter, exprs().constant(type, types()[type].low)}},
                      std::move(round));
}

Fragment ExprLowering::lowerQuantified(const checked::Expr& expr) const {
  return Into_l({expr.operands.size() == 2 ? lower(expr.operands.front()) : Done()},
                [&](Values set) {
                  const Counting loop = beginCounting(expr.variable);
                  ExprLowering inside = *this;
                  inside.enter(loop.frame);
                  const Fragment body = inside.lower(expr.operands.back());
                  if (expr.quantifier > checked::Quantifier::Exists) {
                    return accumulate(expr, loop, set, body);
                  }
                  const bool isForall = expr.quantifier == checked::Quantifier::Forall;
                  const Fragment round = Into(body, [&](ExprId holds) {
                    const Fragment decided = Result(terms().truth(!isForall));
                    return isForall ? ifThenElse(holds, {loop.next}, decided)
                                    : ifThenElse(holds, decided, {loop.next});
                  });
                  return endCounting(loop, set, round, Result(terms().truth(isForall)));
                });
}

Fragment ExprLowering::accumulate(const checked::Expr& expr, const Counting& loop, Values set,
                                  const Fragment& body) const {
  const bool collects = expr.quantifier == checked::Quantifier::Collect;
  std::vector<Binding> start;
  Term total;
  const Fragment round = Into(body, [&](ExprId each) {
    const ExprId amount = exprs().cast(TypeId::Number, each);
    const ExprId rounds = terms().number(types().valueCount(exprs()[loop.counter].type));
    const std::array extremes{terms().number(0),
                              exprs().binary(Operator::Multiply, amount, rounds)};
    while (total.size() < types()[expr.type].leafCount) {
      const VarId leaf =
          collects ? exprs().addVariable("set", types()[expr.type].tally) : variableFor(extremes);
      start.push_back({leaf, terms().number(0)});
      total.push_back(exprs().variable(leaf));
    }
    const Term more = collects ? terms().withMemberIf(each, total, loop.rank)
                               : Term{exprs().binary(Operator::Add, total.front(), amount)};
    std::vector<Binding> step = start;
    for (auto [binding, leaf] : llvm::zip(step, more)) {
      binding.value = leaf;
    }
    return withBindings(std::move(step), {loop.next});
  });
  return withBindings(start, endCounting(loop, set, round, Result(total)));
}

}  // namespace lunsen::tccs
