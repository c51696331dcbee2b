#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/system/builder.h"

namespace lunsen::tccs {

/// Turns the expressions of TCCS into those of a transition system.
class Translator {
public:
  using Variables = llvm::function_ref<ts::ExprId(VarId)>;

  Translator(const Expressions& exprs, ts::Builder& build)
      : exprs_(exprs), types_(exprs.types()), build_(build) {}

  ts::ExprId translate(ExprId id, Variables variables) const;

  /// How far a value is from the first of its type, and back again.
  ts::ExprId offsetIn(TypeId type, ts::ExprId value) const;
  ts::ExprId valueIn(TypeId type, ts::ExprId offset) const;

protected:
  const Expressions& exprs_;
  const Types& types_;
  ts::Builder& build_;

private:
  ts::ExprId pack(const Expr& tuple, Variables variables) const;
  ts::ExprId appendPart(ts::ExprId code, TypeId type, ts::ExprId value) const;
  ts::ExprId project(ts::ExprId tuple, TypeId type, std::size_t part) const;
  ts::ExprId select(ts::ExprId index, Integer first, std::span<const ts::ExprId> choices) const;
};

/// Whether to store the values one by one would let a binding see another's.
bool interferes(const std::vector<Binding>& bindings, const Expressions& exprs);

}  // namespace lunsen::tccs
