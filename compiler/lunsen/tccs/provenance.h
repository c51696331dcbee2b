#pragma once

#include <optional>

#include "lunsen/compiler/lunsen/tccs/expressions.h"
#include "lunsen/compiler/lunsen/tccs/objects.h"

namespace lunsen::checked {
struct Expr;
}

namespace lunsen::tccs {

/// What in the source a variable of TCCS was made for, so that a symmetry can be applied to it.
struct Provenance {
  /// It holds one cell of a value.
  struct Share {
    TypeId type = TypeId::Invalid;
    Layout layout = Layout::Leaves;
    /// The same for all the cells of that value.
    VarId group{};
    std::uint32_t cell = 0;
  };

  // At most one of these three is set. The last two are numbers in the source.
  const checked::Expr* expression = nullptr;
  std::optional<std::uint32_t> variable;
  std::optional<std::uint32_t> port;
  /// Of the value of that. Without one, it holds something else that has to do with it.
  std::optional<Share> share;

  bool isUnknown() const { return expression == nullptr && !variable && !port; }
};

class Provenances {
public:
  const Provenance& operator[](VarId variable) const;
  void note(VarId variable, const Provenance& provenance);

  /// For the variables from `first` on that have none yet.
  void noteScratch(std::size_t first, const checked::Expr& expression, const Expressions& exprs);

  /// For those of the cells that are variables, unless they are known to hold something else.
  void noteValue(Provenance whole, TypeId type, Layout layout, std::span<const ExprId> cells,
                 const Expressions& exprs);

  void noteCode(VarId variable, Provenance whole, const Expressions& exprs);

private:
  std::vector<Provenance> all_;
};

}  // namespace lunsen::tccs
