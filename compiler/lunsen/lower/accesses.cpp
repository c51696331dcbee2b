// Reading and writing variables.

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/lower/expressions.h"

namespace lunsen::tccs {

bool ExprLowering::isPlace(const checked::Expr& expr) const {
  const checked::Expr& root = rootOf(expr);
  return root.kind == checked::Expr::Kind::Variable &&
         frame_->find(&Frame::values, root.variable) == nullptr &&
         !(takesArguments_ && frame_->find(&Frame::arguments, root.variable) != nullptr);
}

bool ExprLowering::hasTallies(const checked::Expr& expr) const {
  return isPlace(expr) &&
         program().objects[frame_->placeOf(rootOf(expr).variable).object].layout == Layout::Leaves;
}

Fragment ExprLowering::locate(const checked::Expr& expr, PlaceUser use) const {
  if (expr.kind == checked::Expr::Kind::Variable) {
    return use(frame_->placeOf(expr.variable));
  }
  return locate(expr.operands.front(), [&](const Place& whole) {
    if (expr.kind == checked::Expr::Kind::Projection) {
      return use(fieldOf(whole, expr.value, program()));
    }
    return Into(lowerCode(expr.operands.back(), types()[whole.type].index),
                [&](ExprId code) { return use(elementOf(whole, code, expr.range, program())); });
  });
}

Fragment ExprLowering::store(const checked::Expr& target, Values value, TypeId type) const {
  return Into_l({resultAs(value, type, target.type, target.range)}, [&](Values declared) {
    return locate(target, [&](const Place& place) {
      return Into_l({resultAs(declared, target.type, place.type, target.range)},
                    [&](Values stored) { return write(place, stored); });
    });
  });
}

Fragment ExprLowering::read(const Place& place) const {
  Fragment whole = inOneAccess(place, cellsOf(place, program()).size(),
                               [&](const ExprLowering& step) { return step.readCells(place); });
  if (place.parts.empty()) {
    return whole;
  }
  return Into_l({whole}, [&](Values value) { return resultOfParts(value, place.parts); });
}

Fragment ExprLowering::write(const Place& place, Values value) const {
  if (place.parts.empty()) {
    return inOneAccess(place, cellsOf(place, program()).size(),
                       [&](const ExprLowering& step) { return step.writeCells(place, value); });
  }
  return inOneAccess(place, 2, [&](const ExprLowering& step) {
    return step.Into_l({step.readCells(place)}, [&](Values whole) {
      return step.Into_l({step.resultWithPart(whole, place.parts, value)},
                         [&](Values changed) { return step.writeCells(place, changed); });
    });
  });
}

/// Several cells are glued into one step, as in an atomic block.
Fragment ExprLowering::inOneAccess(const Place& place, std::size_t cells,
                                   llvm::function_ref<Fragment(const ExprLowering&)> access) const {
  if (place.bounds.empty() && (site().block || cells == 1)) {
    return access(*this);
  }
  if (site().block) {
    return Before(requireBounds(place), access(*this));
  }
  ExprLowering step = *this;
  step.site().block = program().blocks.add(site().origin.statement);
  step.site().origin.isAccess = true;
  return step.Into_l({step.Before(step.requireBounds(place), access(step))},
                     [&](Values value) { return step.committed(Result(value)); });
}

Fragment ExprLowering::requireBounds(const Place& place) const {
  Fragment all = Done();
  for (const Place::Bound& bound : place.bounds) {
    const RegisterId length = program().objects[place.object].registerAt(bound.column);
    const Place tally{
        place.object,
        program().registers[length].type,
        bound.column,
        {place.indices.begin(), place.indices.begin() + std::ptrdiff_t(bound.indexCount)}};
    all = Before(all, Into_l({readCells(tally)}, [&](Values queue) {
                   return require(terms().isUsed(queue, place.indices[bound.indexCount]),
                                  {Fault::Kind::QueueTooShort, bound.culprit}, Done());
                 }));
  }
  return all;
}

Fragment ExprLowering::readCells(const Place& place) const {
  const std::vector<CellTerm> cells = cellsOf(place, program());
  std::vector<Prefix> gets;
  Term contents;
  for (const auto [id, index] : cells) {
    const Register& source = program().registers[id];
    gets.push_back(get(id, index, exprs().addVariable(source.name + "'", source.type)));
    contents.push_back(exprs().variable(*gets.back().input));
  }
  const Layout layout = program().objects[place.object].layout;
  Fragment rest = Result(fromCells(terms(), place.storedType(), layout, contents));
  for (const Prefix& access : llvm::reverse(gets)) {
    rest = prefixed(access, std::move(rest));
  }
  return rest;
}

Fragment ExprLowering::writeCells(const Place& place, Values value) const {
  const std::vector<CellTerm> cells = cellsOf(place, program());
  const Term contents =
      toCells(terms(), place.storedType(), program().objects[place.object].layout, value);
  Fragment rest = Done();
  for (std::size_t cell = cells.size(); cell-- > 0;) {
    rest = prefixed(put(cells[cell].target, cells[cell].index, contents[cell]), std::move(rest));
  }
  return rest;
}

Fragment ExprLowering::resultOfParts(Values whole, std::span<const Place::Part> parts) const {
  if (parts.empty()) {
    return Result(whole);
  }
  const auto& [type, rank, culprit] = parts.front();
  if (types()[type].isTuple()) {
    return resultOfParts(terms().part(type, whole, terms().known(rank)), parts.subspan(1));
  }
  const Fragment rest =
      Into_l({resultInVariables(terms().element(type, whole, rank))},
             [&](Values element) { return resultOfParts(element, parts.subspan(1)); });
  return require(types()[type].isQueue() ? terms().isUsed(whole, parts.front().rank) : ExprId::True,
                 {Fault::Kind::QueueTooShort, culprit}, rest);
}

Fragment ExprLowering::resultWithPart(Values whole, std::span<const Place::Part> parts,
                                      Values value) const {
  if (parts.empty()) {
    return Result(value);
  }
  const Place::Part& part = parts.front();
  const Fragment changed = Into_l({resultOfParts(whole, parts.first(1))}, [&](Values old) {
    return resultWithPart(old, parts.subspan(1), value);
  });
  return Into_l({changed}, [&](Values piece) {
    if (!types()[part.whole].isTuple()) {
      return resultInVariables(terms().withElement(part.whole, whole, part.rank, piece));
    }
    Term tuple(whole.begin(), whole.end());
    llvm::copy(piece, tuple.begin() + types().offsetOf(part.whole, terms().known(part.rank)));
    return Result(tuple);
  });
}

}  // namespace lunsen::tccs
