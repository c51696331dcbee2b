#pragma once

#include "lunsen/compiler/lunsen/lower/combinators.h"
#include "lunsen/compiler/lunsen/lower/frame.h"

namespace lunsen::tccs {

/// Table 7: an expression becomes an agent that reads its variables and gives a `Result`.
class ExprLowering : public Combinators {
public:
  ExprLowering(Program& program, Site site, const checked::Program& source, const Frame& frame)
      : Combinators(program, std::move(site)), source_(&source), frame_(&frame) {}

  Fragment lower(const checked::Expr& expr) const;

  /// The result is a value of the finite `type`; one outside it is a fault.
  Fragment lowerAs(const checked::Expr& expr, TypeId type) const;

  /// The result is the element of the array of ports, or `()`.
  Fragment lowerIndex(const checked::PortUse& use) const;

  /// Stores a value in a variable or an array element, and is done.
  Fragment store(const checked::Expr& target, ExprId value) const;

protected:
  const checked::Program& source() const { return *source_; }
  const Frame& frame() const { return *frame_; }
  void enter(const Frame& frame) { frame_ = &frame; }

private:
  Fragment read(const checked::Expr& expr) const;
  Fragment lowerElement(const checked::Expr& variable) const;
  Fragment lowerConditional(const checked::Expr& expr) const;
  Fragment lowerOperation(const checked::Expr& expr) const;
  Fragment lowerNeighbour(const checked::Expr& expr, ExprId operand) const;
  std::vector<Fragment> lowerAll(const std::vector<checked::Expr>& operands) const;
  Fragment resultAs(ExprId value, TypeId type, SourceRange culprit) const;

  ExprId equal(ExprId left, ExprId right) const;
  ExprId narrowed(ExprId value, TypeId type, std::vector<std::pair<ExprId, TypeId>>& toCheck) const;

  const checked::Program* source_;
  const Frame* frame_;
};

}  // namespace lunsen::tccs
