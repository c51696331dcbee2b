#include "lunsen/compiler/lunsen/compile/predicates.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

/// A value with its tuples flattened. Its leaves may be evaluated only where it `exists`.
struct PartialValue {
  std::vector<ts::ExprId> leaves;
  ts::ExprId exists = ts::ExprId::One;
};

class PredicateCompiler {
public:
  PredicateCompiler(const checked::Program& source, const Program& program, const Control& control,
                    const Storage& storage, ts::Builder& build)
      : source_(source),
        types_(source.types),
        program_(program),
        control_(control),
        storage_(storage),
        build_(build) {}

  ts::ExprId truthOf(const checked::Expr& condition) {
    const PartialValue value = compile(condition);
    return build_.conditional(value.exists, value.leaves.front(), build_.constant(ts::noValue));
  }

  ts::ExprId threadsAt(checked::LabelId label) {
    std::vector<ts::ExprId> terms;
    for (const ThreadId thread : program_.threads.ids()) {
      std::vector<std::uint32_t> isThere;
      for (const Control::Position& position : control_.positionsOf(thread)) {
        isThere.push_back(sortedContains(program_.marks[position.marks], indexOf(label)) ? 1 : 0);
      }
      terms.push_back(build_.lookup(isThere, storage_.positionOf(thread)));
    }
    return build_.joined(Operator::Add, terms);
  }

private:
  using Kind = checked::Expr::Kind;

  PartialValue compile(const checked::Expr& expr) {
    switch (expr.kind) {
      case Kind::Constant:
        return {{build_.constant(expr.value)}};
      case Kind::Variable:
        return read(expr);
      case Kind::Tuple:
        return concatenate(expr.operands);
      case Kind::Projection:
        return project(expr.operands.front(), expr.value);
      case Kind::Conditional:
        return choose(expr);
      case Kind::Operation:
        return operate(expr);
      case Kind::Count:
        break;
    }
    return {{threadsAt(expr.label)}};
  }

  void require(ts::ExprId condition, PartialValue& value) {
    value.exists = build_.apply(Operator::And, value.exists, condition);
  }

  void requireWithin(TypeId type, ts::ExprId leaf, PartialValue& value) {
    require(build_.apply(Operator::AtLeast, leaf, types_[type].low), value);
    require(build_.apply(Operator::AtMost, leaf, types_[type].high), value);
  }

  /// The program's own variables are the first of all, and so are their registers.
  PartialValue read(const checked::Expr& expr) {
    const checked::Variable& variable = source_.variables[expr.variable];
    const PartialValue index = concatenate(expr.operands);
    PartialValue value{.exists = index.exists};
    std::span<const ts::ExprId> leaves = index.leaves;
    const ts::ExprId element =
        storage_.offsetIn(variable.index, takeValue(variable.index, leaves, value));
    appendLeaves(variable.type, storage_.read(idAt<RegisterId>(indexOf(expr.variable)), element),
                 value);
    return value;
  }

  ts::ExprId takeValue(TypeId type, std::span<const ts::ExprId>& leaves, PartialValue& user) {
    ts::ExprId value = ts::ExprId::Zero;
    if (!types_[type].isTuple()) {
      value = leaves.front();
      leaves = leaves.subspan(1);
      requireWithin(type, value, user);
    }
    for (const TypeId part : types_[type].parts) {
      value = storage_.appendPart(value, part, takeValue(part, leaves, user));
    }
    return value;
  }

  void appendLeaves(TypeId type, ts::ExprId stored, PartialValue& value) {
    if (!types_[type].isTuple()) {
      value.leaves.push_back(stored);
    }
    for (std::size_t part = 0; part < types_[type].parts.size(); ++part) {
      appendLeaves(types_[type].parts[part], storage_.project(stored, type, part), value);
    }
  }

  PartialValue concatenate(const std::vector<checked::Expr>& parts) {
    PartialValue all;
    for (const checked::Expr& part : parts) {
      const PartialValue value = compile(part);
      llvm::append_range(all.leaves, value.leaves);
      require(value.exists, all);
    }
    return all;
  }

  PartialValue project(const checked::Expr& tuple, Integer component) {
    const PartialValue whole = compile(tuple);
    const std::vector<TypeId>& parts = types_[tuple.type].parts;
    auto first = whole.leaves.begin();
    for (const TypeId earlier : std::span(parts).first(component)) {
      first += static_cast<std::ptrdiff_t>(types_[earlier].leafCount);
    }
    return {{first, first + static_cast<std::ptrdiff_t>(types_[parts[component]].leafCount)},
            whole.exists};
  }

  PartialValue choose(const checked::Expr& expr) {
    const std::vector<checked::Expr>& operands = expr.operands;
    PartialValue rest =
        operands.size() % 2 == 1
            ? compile(operands.back())
            : PartialValue{std::vector<ts::ExprId>(types_[expr.type].leafCount), ts::ExprId::Zero};
    for (std::size_t branch = operands.size() / 2; branch-- > 0;) {
      const PartialValue guard = compile(operands[2 * branch]);
      const PartialValue then = compile(operands[2 * branch + 1]);
      for (auto&& [leaf, chosen] : llvm::zip(rest.leaves, then.leaves)) {
        leaf = build_.conditional(guard.leaves.front(), chosen, leaf);
      }
      const ts::ExprId either =
          then.exists == rest.exists
              ? then.exists
              : build_.conditional(guard.leaves.front(), then.exists, rest.exists);
      rest.exists = build_.apply(Operator::And, guard.exists, either);
    }
    return rest;
  }

  PartialValue operate(const checked::Expr& expr) {
    const Operator op = expr.op;
    const PartialValue left = compile(expr.operands.front());
    const PartialValue right = expr.operands.size() == 2 ? compile(expr.operands.back())
                                                         : PartialValue{{ts::ExprId::Zero}};
    PartialValue result{
        {isEquality(op) ? compare(op, left, right)
                        : build_.apply(op, left.leaves.front(), right.leaves.front())},
        left.exists};
    if (op == Operator::And || op == Operator::Or) {
      const ts::ExprId decides = op == Operator::Or
                                     ? left.leaves.front()
                                     : build_.apply(Operator::Not, left.leaves.front());
      require(build_.apply(Operator::Or, decides, right.exists), result);
      return result;
    }
    require(right.exists, result);
    if (isDivision(op)) {
      require(build_.apply(Operator::NotEqual, right.leaves.front(), 0), result);
    } else if (isNeighbour(op) && expr.type != TypeId::Number) {
      requireWithin(expr.type, result.leaves.front(), result);
    }
    return result;
  }

  ts::ExprId compare(Operator op, const PartialValue& left, const PartialValue& right) {
    std::vector<ts::ExprId> parts;
    for (const auto& [one, other] : llvm::zip(left.leaves, right.leaves)) {
      parts.push_back(build_.apply(op, one, other));
    }
    return build_.joined(op == Operator::Equal ? Operator::And : Operator::Or, parts);
  }

  const checked::Program& source_;
  const Types& types_;
  const Program& program_;
  const Control& control_;
  const Storage& storage_;
  ts::Builder& build_;
};

}  // namespace

void addPropositions(const checked::Program& source, const Program& program, const Control& control,
                     const Storage& storage, ts::Builder& build) {
  PredicateCompiler compiler(source, program, control, storage, build);
  for (const checked::Expr* property : propertiesOf(source)) {
    build.system.propositions.add(compiler.truthOf(*property));
  }
  std::set<std::uint32_t> observed;
  for (const Marks& marks : program.marks.items()) {
    observed.insert(marks.begin(), marks.end());
  }
  for (const checked::LabelId label : source.labels.ids()) {
    const ts::ExprId count =
        observed.contains(indexOf(label)) ? compiler.threadsAt(label) : ts::ExprId::Zero;
    build.system.propositions.add(build.apply(Operator::Greater, count, 0));
  }
}

}  // namespace lunsen::tccs
