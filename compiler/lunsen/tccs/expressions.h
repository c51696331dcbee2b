#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/types/types.h"
#include "lunsen/runtime/support/sequence_table.h"
#include "lunsen/runtime/system/intervals.h"

namespace lunsen::tccs {

enum class VarId : std::uint32_t {};
enum class ExprId : std::uint32_t { Unit, False, True };

struct Variable {
  std::string name;
  TypeId type = TypeId::Invalid;
  /// It is bound by `for` or `choose`, and so has its name in the source.
  bool isCounter = false;
};

struct Expr {
  enum class Kind : std::uint8_t {
    Constant,
    Variable,
    Tuple,
    Projection,  ///< Part `value`, from 0.
    Operation,
    Cast,    ///< The same integer, as a code of another type or as a number.
    Select,  ///< The first operand picks one of the others; `value` picks the first of them.
  };

  Kind kind = Kind::Constant;
  Operator op = Operator::Or;
  TypeId type = TypeId::Invalid;
  Integer value = 0;
  llvm::SmallVector<ExprId, 2> operands;
  Interval bounds;
  /// The number of nodes, were nothing shared.
  std::uint32_t size = 1;

  VarId variable() const { return idAt<VarId>(value); }
};

/// The expressions of a TCCS program, which have no effects. Equal ones share an id, and what is
/// constant is folded as it is built.
class Expressions {
public:
  explicit Expressions(Types types);

  const Types& types() const { return types_; }
  Types& types() { return types_; }
  const Expr& operator[](ExprId id) const { return nodes_[indexOf(id)]; }
  const Variable& operator[](VarId id) const { return variables_[id]; }
  std::size_t variableCount() const { return variables_.size(); }

  VarId addVariable(std::string name, TypeId type, bool isCounter = false) {
    return variables_.add({std::move(name), type, isCounter});
  }

  ExprId constant(TypeId type, Integer value);
  ExprId variable(VarId id);
  /// The parts must lie within those of `type` wherever the tuple is evaluated.
  ExprId tuple(TypeId type, std::span<const ExprId> parts);
  /// The operand must lie within `type` wherever this is evaluated.
  ExprId cast(TypeId type, ExprId operand);
  ExprId project(ExprId tuple, std::size_t part);
  ExprId unary(Operator op, ExprId operand);
  ExprId binary(Operator op, ExprId left, ExprId right);
  ExprId select(TypeId type, ExprId index, Integer first, std::span<const ExprId> choices);
  ExprId ifThenElse(TypeId type, ExprId condition, ExprId then, ExprId otherwise);

  std::optional<Integer> constantOf(ExprId id) const;

  Interval hullOf(std::span<const ExprId> values) const;

  using Substitution = llvm::function_ref<std::optional<ExprId>(VarId)>;
  ExprId substitute(ExprId id, Substitution replacement);

  void forEachVariable(ExprId id, llvm::function_ref<void(VarId)> visit) const;

  /// Throws `LimitReached` if a value on the way passes 128 bits.
  Wide evaluate(ExprId id, const Table<VarId, Integer>& values) const;

private:
  ExprId operation(Operator op, std::span<const ExprId> operands);
  static std::optional<ExprId> simplifyConnective(Operator op, ExprId left, ExprId right);
  ExprId rebuild(const Expr& expr, std::span<const ExprId> operands);
  Interval boundsOf(TypeId type) const;
  ExprId intern(Expr expr);

  Types types_;
  Table<VarId, Variable> variables_;
  std::deque<Expr> nodes_;
  SequenceTable keys_;
};

}  // namespace lunsen::tccs
