#include "lunsen/compiler/lunsen/symmetry/flows.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/symmetry/order.h"

namespace lunsen::symmetry {
namespace {

using checked::OneOf;
using ExprKind = checked::Expr::Kind;

bool isLiteral(const checked::Expr& expr) {
  const bool combines = expr.kind == ExprKind::Tuple || expr.kind == ExprKind::Operation;
  return expr.kind == ExprKind::Constant || (combines && llvm::all_of(expr.operands, isLiteral));
}

class FlowFinder {
public:
  explicit FlowFinder(const checked::Program& program)
      : program_(program), types_(program.types), flows_{{program.types, program.threadType}} {}

  Flows run() && {
    declareVariables();
    declarePorts();
    for (const checked::Expr* property : propertiesOf(program_)) {
      const bool isInvariant = propertyCount_ >= program_.predicates.size();
      proposition_ = idAt<Proposition>(propertyCount_++);
      seenFunctions_.clear();
      for (const checked::Expr* part = property; isInvariant && isForall(*part);
           part = &part->operands.back()) {
        faultsAreFalse_.insert(part);
      }
      shapeOf(*property);
    }
    proposition_.reset();
    seenFunctions_.clear();
    for (const checked::Procedure& procedure : program_.procedures) {
      forEachCommand(procedure.body, [&](const checked::Command& command) { add(command); });
    }
    return std::move(flows_);
  }

private:
  static bool isForall(const checked::Expr& expr) {
    return expr.kind == ExprKind::Quantified && expr.quantifier == checked::Quantifier::Forall;
  }

  void unify(ShapeId one, ShapeId other) { flows_.shapes.unify(one, other); }

  void tellAllApart(ShapeId shape, SourceRange where) {
    flows_.shapes.forEachScalar(shape, [&](ShapeId scalar) {
      flows_.distinctions.push_back({scalar, {}, where, proposition_});
    });
  }

  /// To be in range or not is a distinction too.
  void restrict(ShapeId shape, TypeId type, SourceRange where) {
    flows_.shapes.forEachScalar(shape, type, [&](ShapeId scalar, TypeId own) {
      if (types_[own].kind == Type::Kind::Range) {
        flows_.distinctions.push_back(
            {scalar, {{types_[own].low, types_[own].high}}, where, proposition_});
      }
    });
  }

  void addSprings(ShapeId shape, TypeId type, SourceRange where, bool startsThreads = false) {
    flows_.shapes.forEachScalar(shape, type, [&](ShapeId scalar, TypeId own) {
      flows_.springs.push_back({scalar, own, where, startsThreads});
    });
  }

  // Declarations

  /// The range of a variable that an expression binds counts only for whoever evaluates that.
  void declareVariables() {
    for (const checked::Variable& variable : program_.variables) {
      const ShapeId shape =
          flows_.variables[flows_.variables.add(flows_.shapes.fresh(variable.type))];
      if (!variable.isCounter) {
        restrict(shape, variable.type, variable.name.range);
      }
      if (variable.writable) {
        addSprings(shape, variable.type, variable.name.range);
      }
    }
  }

  void declarePorts() {
    Shapes& shapes = flows_.shapes;
    for (const checked::Port& port : program_.ports) {
      const Flows::PortShapes own{shapes.fresh(port.index), shapes.fresh(port.type)};
      flows_.ports.add(own);
      restrict(own.index, port.index, port.name.range);
      restrict(own.message, port.type, port.name.range);
      if (port.visible) {
        addSprings(own.message, port.type, port.name.range);
      }
      if (port.buffer) {
        ShapeId buffer = flows_.variables[*port.buffer];
        for (std::size_t dimension = 0; dimension < port.dimensions; ++dimension) {
          unify(shapes.index(buffer),
                port.dimensions == 1 ? own.index : shapes.part(own.index, dimension));
          buffer = shapes.element(buffer);
        }
        unify(shapes.element(buffer), own.message);
      }
      // Such a buffer keeps its messages sorted.
      if (port.isUnordered) {
        tellAllApart(own.message, port.name.range);
      }
    }
  }

  ShapeId bind(checked::VariableId id, const checked::Expr* set) {
    const ShapeId shape = flows_.variables[id];
    restrict(shape, program_.variables[id].type, program_.variables[id].name.range);
    if (set != nullptr) {
      unify(shape, flows_.shapes.element(shapeOf(*set)));
    }
    return shape;
  }

  // Expressions

  ShapeId shapeOf(const checked::Expr& expr) {
    const ShapeId own =
        flows_.expressions.try_emplace(&expr, flows_.shapes.fresh(expr.type)).first->second;
    if (const std::optional<Leaves> value =
            isLiteral(expr) ? evaluate(program_, expr) : std::nullopt) {
      fixValue({own, {}, expr.range, proposition_}, expr.type, *value, types_, flows_);
    } else {
      addFlows(expr, own);
    }
    return own;
  }

  void addFlows(const checked::Expr& expr, ShapeId own) {
    const Shapes& shapes = flows_.shapes;
    const std::vector<checked::Expr>& operands = expr.operands;
    switch (expr.kind) {
      case ExprKind::Variable:
        return unify(own, flows_.variables[expr.variable]);
      case ExprKind::Tuple:
        return addParts(expr, own);
      case ExprKind::Projection:
        return unify(own, shapes.part(shapeOf(operands.front()), expr.value));
      case ExprKind::Index:
        return addIndexing(expr, own);
      case ExprKind::Conditional:
        for (const auto& operand : llvm::enumerate(operands)) {
          const bool isGuard = operand.index() % 2 == 0 && operand.index() + 1 < operands.size();
          unify(isGuard ? ShapeId::Plain : own, shapeOf(operand.value()));
        }
        return;
      case ExprKind::Operation:
        return addOperation(expr, own);
      case ExprKind::Count:
        return addCount(expr, own);
      case ExprKind::Convert:
        restrict(own, expr.type, expr.range);
        [[fallthrough]];
      case ExprKind::Tail:
        return unify(own, shapeOf(operands.front()));
      case ExprKind::SetOf:
      case ExprKind::QueueOf:
        for (const checked::Expr& item : operands) {
          unify(shapes.element(own), shapeOf(item));
        }
        return;
      case ExprKind::Member:
        return unify(shapeOf(operands.front()), shapes.element(shapeOf(operands.back())));
      case ExprKind::Size:
        shapeOf(operands.front());
        return tellAllApart(own, expr.range);
      case ExprKind::Append:
        unify(own, shapeOf(operands.front()));
        return unify(shapes.element(own), shapeOf(operands.back()));
      case ExprKind::Quantified:
        return addQuantifier(expr, own);
      case ExprKind::Call:
        return addCall(expr, own);
      case ExprKind::Constant:
      case ExprKind::Self:
        return;
    }
  }

  void addParts(const checked::Expr& expr, ShapeId own) {
    const bool isTuple = types_[expr.type].isTuple();
    // The rows of an array may be written end to end.
    for (const auto& part : llvm::enumerate(expr.operands)) {
      ShapeId place = isTuple ? flows_.shapes.part(own, part.index()) : own;
      for (TypeId type = expr.type; !isTuple && type != part.value().type;
           type = types_[type].element) {
        tellAllApart(flows_.shapes.index(place), expr.range);
        place = flows_.shapes.element(place);
      }
      unify(place, shapeOf(part.value()));
    }
  }

  void addIndexing(const checked::Expr& expr, ShapeId own) {
    const ShapeId whole = shapeOf(expr.operands.front());
    const ShapeId index = shapeOf(expr.operands.back());
    if (types_[expr.operands.front().type].isQueue()) {
      tellAllApart(index, expr.range);
    } else {
      unify(index, flows_.shapes.index(whole));
    }
    unify(own, flows_.shapes.element(whole));
  }

  void addOperation(const checked::Expr& expr, ShapeId own) {
    const ShapeId left = shapeOf(expr.operands.front());
    const ShapeId right = expr.operands.size() == 1 ? left : shapeOf(expr.operands.back());
    if (isEquality(expr.op) || types_[expr.operands.front().type].isSet()) {
      unify(left, right);
      unify(left, types_[expr.type].isSet() ? own : left);
    } else if (!isLogical(expr.op)) {
      for (const ShapeId shape : {left, right, own}) {
        tellAllApart(shape, expr.range);
      }
    }
  }

  void addCount(const checked::Expr& count, ShapeId own) {
    tellAllApart(own, count.range);
    for (const checked::Expr& index : count.operands) {
      const ShapeId shape = shapeOf(index);
      unify(shape,
            flows_.labelIndices.try_emplace(count.label, shape, index.type).first->second.first);
    }
  }

  void addQuantifier(const checked::Expr& expr, ShapeId own) {
    const ShapeId bound =
        bind(expr.variable, expr.operands.size() == 2 ? &expr.operands.front() : nullptr);
    const ShapeId body = shapeOf(expr.operands.back());
    if (expr.quantifier == checked::Quantifier::Collect) {
      unify(flows_.shapes.element(own), bound);
    } else if (expr.quantifier > checked::Quantifier::Exists) {
      tellAllApart(body, expr.range);
      tellAllApart(own, expr.range);
    }
    if (!faultsAreFalse_.contains(&expr) && mayFault(expr.operands.back(), types_)) {
      tellAllApart(bound, expr.range);
    }
  }

  void addCall(const checked::Expr& call, ShapeId own) {
    const checked::Function& function = *call.function;
    for (const auto& [argument, parameter] : llvm::zip(call.operands, function.parameters)) {
      unify(shapeOf(argument), bind(parameter, nullptr));
    }
    if (seenFunctions_.insert(&function).second) {
      shapeOf(function.body);
    }
    unify(own, flows_.expressions.lookup(&function.body));
  }

  // Commands

  void add(const checked::Command& command) {
    const auto* labelled = std::get_if<checked::Labelled>(&command.form);
    if (labelled != nullptr && !flows_.labelIndices.contains(labelled->label)) {
      return;
    }
    for (const checked::Expr* expr : expressionsOf(command)) {
      shapeOf(*expr);
    }
    std::visit([&](const auto& form) { connect(form, command.range); }, command.form);
  }

  /// The shape of an expression that has been seen, or else is seen now.
  ShapeId known(const checked::Expr& expr) {
    const auto found = flows_.expressions.find(&expr);
    return found != flows_.expressions.end() ? found->second : shapeOf(expr);
  }

  ShapeId messageOf(const checked::PortUse& use) {
    if (use.index) {
      unify(known(*use.index), flows_.ports[use.port].index);
    }
    return flows_.ports[use.port].message;
  }

  void connect(const checked::Assignment& assignment, SourceRange /*range*/) {
    unify(known(assignment.target), known(assignment.value));
  }

  void connect(const checked::Send& send, SourceRange /*range*/) {
    const ShapeId message = messageOf(send.port);
    unify(message, send.value ? known(*send.value) : message);
  }

  void connect(const checked::Receive& receive, SourceRange /*range*/) {
    const ShapeId message = messageOf(receive.port);
    unify(message, receive.target ? known(*receive.target) : message);
  }

  void connect(const checked::Call& call, SourceRange /*range*/) {
    for (const auto& [argument, parameter] :
         llvm::zip(call.arguments, program_.procedures[call.procedure].parameters)) {
      if (const auto* use = std::get_if<checked::PortUse>(&argument)) {
        unify(messageOf(*use), flows_.ports[parameter.port].message);
      } else {
        unify(known(std::get<checked::Expr>(argument)), flows_.variables[parameter.variable]);
      }
    }
  }

  void addSpringsOf(const checked::Binder& binder, bool startsThreads) {
    const checked::Variable& variable = program_.variables[binder.variable];
    addSprings(bind(binder.variable, binder.set ? &*binder.set : nullptr), variable.type,
               variable.name.range, startsThreads);
  }

  void connect(const checked::Choose& choose, SourceRange /*range*/) {
    for (const checked::Binder& binder : choose.binders) {
      addSpringsOf(binder, false);
    }
  }

  void connect(const checked::For& loop, SourceRange range) {
    if (loop.parallel) {
      addSpringsOf(loop.binder, true);
      return;
    }
    const ShapeId counter =
        bind(loop.binder.variable, loop.binder.set ? &*loop.binder.set : nullptr);
    if (!hasIndependentRounds(loop, program_)) {
      tellAllApart(counter, range.through(program_.variables[loop.binder.variable].name.range));
    }
  }

  void connect(const checked::Labelled& labelled, SourceRange /*range*/) {
    if (labelled.index) {
      unify(known(*labelled.index), flows_.labelIndices.at(labelled.label).first);
    }
  }

  void connect(const OneOf<checked::Skip, checked::Tau, checked::Sequence, checked::Parallel,
                           checked::If, checked::When, checked::Either, checked::While,
                           checked::Repeat, checked::Jump, checked::Returnable, checked::Idle,
                           checked::Atomic, checked::Assert> auto& /*form*/,
               SourceRange /*range*/) {}

  const checked::Program& program_;
  const Types& types_;
  Flows flows_;
  std::size_t propertyCount_ = 0;
  std::optional<Proposition> proposition_;
  std::set<const checked::Function*> seenFunctions_;
  /// The outermost `forall`s of invariants, which a fault makes false in any order.
  std::set<const checked::Expr*> faultsAreFalse_;
};

class ValueFixer {
public:
  ValueFixer(const Distinction& cause, const Types& types, Flows& flows)
      : cause_(cause), types_(types), values_(types), flows_(flows) {}

  void fix(ShapeId shape, TypeId id, std::span<const Wide> value) {
    const Type& type = types_[id];
    if (type.isScalar()) {
      add(shape, {{value.front(), value.front()}});
    } else if (type.isSet()) {
      fixMembers(flows_.shapes.element(shape), type.element, value);
    }
    for (std::size_t part = 0; part < type.parts.size(); ++part) {
      fix(flows_.shapes.part(shape, part), type.parts[part], values_.part(id, value, part));
    }
    const bool hasPlaces = type.isArray() || type.isQueue();
    for (std::size_t rank = 0; hasPlaces && rank < values_.size(id, value); ++rank) {
      const std::span<const Wide> item = values_.place(id, value, rank);
      const bool isLikeLast =
          type.isArray() && rank + 1 < types_.lengthOf(id) &&
          std::ranges::equal(item, values_.place(id, value, types_.lengthOf(id) - 1));
      if (!isLikeLast) {
        fix(flows_.shapes.element(shape), type.element, item);
      }
      if (!isLikeLast && type.isArray() && rank + 1 < types_.lengthOf(id)) {
        fix(flows_.shapes.index(shape), type.index, valueAt(type.index, rank));
      }
    }
  }

private:
  Leaves valueAt(TypeId type, std::size_t rank) const {
    return values_.decode(type, values_.codeAt(type, rank));
  }

  void add(ShapeId shape, std::vector<Interval> values) {
    if (shape != ShapeId::Plain && !values.empty()) {
      flows_.distinctions.push_back({shape, std::move(values), cause_.where, cause_.proposition});
    }
  }

  /// Scalar members may still be swapped with each other.
  void fixMembers(ShapeId shape, TypeId type, std::span<const Wide> set) {
    std::vector<Interval> scalars;
    for (std::size_t rank = 0; rank < types_.valueCount(type); ++rank) {
      if (values_.isMember(set, rank) == 0) {
        continue;
      }
      if (const Leaves member = valueAt(type, rank); types_[type].isScalar()) {
        scalars.push_back({member.front(), member.front()});
      } else {
        fix(shape, type, member);
      }
    }
    add(shape, std::move(scalars));
  }

  const Distinction& cause_;
  const Types& types_;
  Calculator values_;
  Flows& flows_;
};

}  // namespace

Flows flowsOf(const checked::Program& program) {
  return FlowFinder(program).run();
}

void fixValue(const Distinction& cause, TypeId type, std::span<const Wide> value,
              const Types& types, Flows& flows) {
  ValueFixer(cause, types, flows).fix(cause.shape, type, value);
}

}  // namespace lunsen::symmetry
