#include "lunsen/compiler/lunsen/tccs/provenance.h"

namespace lunsen::tccs {

const Provenance& Provenances::operator[](VarId variable) const {
  static const Provenance unknown;
  return indexOf(variable) < all_.size() ? all_[indexOf(variable)] : unknown;
}

void Provenances::note(VarId variable, const Provenance& provenance) {
  all_.resize(std::max<std::size_t>(all_.size(), indexOf(variable) + 1));
  all_[indexOf(variable)] = provenance;
}

void Provenances::noteScratch(std::size_t first, const checked::Expr& expression,
                              const Expressions& exprs) {
  for (std::size_t number = first; number < exprs.variableCount(); ++number) {
    if ((*this)[idAt<VarId>(number)].isUnknown()) {
      note(idAt<VarId>(number), {&expression});
    }
  }
}

/// The counter of a loop also says how far the loop has come.
void Provenances::noteValue(Provenance whole, TypeId type, Layout layout,
                            std::span<const ExprId> cells, const Expressions& exprs) {
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    const Expr& leaf = exprs[cells[cell]];
    if (leaf.kind == Expr::Kind::Variable && !(*this)[leaf.variable()].share &&
        !exprs[leaf.variable()].isCounter) {
      whole.share = {type, layout, whole.share ? whole.share->group : leaf.variable(), cell};
      note(leaf.variable(), whole);
    }
  }
}

/// No layout has one cell for a whole array.
void Provenances::noteCode(VarId variable, Provenance whole, const Expressions& exprs) {
  if (const TypeId type = exprs[variable].type; !exprs.types()[type].isArray()) {
    whole.share = {type, Layout::Codes, variable};
  }
  note(variable, whole);
}

}  // namespace lunsen::tccs
