#pragma once

#include "lunsen/compiler/lunsen/lower/frame.h"

namespace lunsen::tccs {

/// Table 7: an expression becomes an agent that reads its variables and gives a `Result`, which has
/// a value for each leaf.
class ExprLowering : public Combinators {
public:
  using PlaceUser = llvm::function_ref<Fragment(const Place&)>;

  ExprLowering(Program& program, Site site, const checked::Program& source, const Frame& frame)
      : Combinators(program, std::move(site)), source_(&source), frame_(&frame) {}

  Fragment lower(const checked::Expr& expr) const;

  /// The result is a value of `type`; one outside it is a fault.
  Fragment lowerAs(const checked::Expr& expr, TypeId type) const;
  /// The same, as its code.
  Fragment lowerCode(const checked::Expr& expr, TypeId type) const;

  /// Evaluates the indices of a variable or of a part of one.
  Fragment locate(const checked::Expr& expr, PlaceUser use) const;

  // Each of these two takes one step.

  Fragment read(const Place& place) const;
  Fragment write(const Place& place, Values value) const;

  /// Stores a value of `type`, and is done.
  Fragment store(const checked::Expr& target, Values value, TypeId type) const;

protected:
  /// A loop in the making, whose variable runs through the values of its type.
  struct Counting {
    VarId counter{};
    /// It gives the variable its value.
    Frame frame;
    ExprId rank{};
    /// Goes on with the next value.
    AgentId next{};
  };

  const checked::Program& source() const { return *source_; }
  const Frame& frame() const { return *frame_; }
  void enter(const Frame& frame) { frame_ = &frame; }
  TermBuilder terms() const { return TermBuilder(exprs()); }

  Counting beginCounting(checked::VariableId variable) const;
  /// `round` is skipped for a value that is not in `set`, unless that has no leaves.
  Fragment endCounting(const Counting& loop, Values set, Fragment round, Fragment afterwards) const;

  /// Gives the value, with a variable for each leaf that is more than one already.
  Fragment resultInVariables(Values value) const;

  /// Takes a parameter that is never assigned from its argument, with no step.
  Fragment lowerLabelIndex(const checked::Expr& index) const;

private:
  // In expressions.cpp
  std::vector<Fragment> lowerAll(const std::vector<checked::Expr>& operands) const;
  Fragment resultAs(Values value, TypeId from, TypeId to, SourceRange culprit) const;
  Fragment lowerForm(const checked::Expr& expr) const;
  Term cellsBehind(const Place& place, Values value) const;
  Fragment lowerPart(const checked::Expr& expr) const;
  Fragment lowerConditional(const checked::Expr& expr) const;
  Fragment lowerOperation(const checked::Expr& expr) const;
  Fragment lowerArithmetic(const checked::Expr& expr, Values operands) const;
  Fragment lowerNeighbour(const checked::Expr& expr, ExprId operand) const;
  Fragment lowerCall(const checked::Expr& call) const;
  Fragment lowerCount(const checked::Expr& count) const;

  // In accesses.cpp
  bool isPlace(const checked::Expr& expr) const;
  /// Whether its length or one of its words can be read alone.
  bool hasTallies(const checked::Expr& expr) const;
  Fragment inOneAccess(const Place& place, std::size_t cells,
                       llvm::function_ref<Fragment(const ExprLowering&)> access) const;
  Fragment requireBounds(const Place& place) const;
  Fragment readCells(const Place& place) const;
  Fragment writeCells(const Place& place, Values value) const;
  Fragment resultOfParts(Values whole, std::span<const Place::Part> parts) const;
  Fragment resultWithPart(Values whole, std::span<const Place::Part> parts, Values value) const;

  // In collections.cpp
  Fragment lowerSet(const checked::Expr& expr) const;
  Fragment lowerQueue(const checked::Expr& expr) const;
  Fragment lowerMember(const checked::Expr& expr) const;
  Fragment lowerSize(const checked::Expr& operand) const;
  Fragment lowerQueueFunction(const checked::Expr& expr) const;
  Fragment lowerQuantified(const checked::Expr& expr) const;
  Fragment accumulate(const checked::Expr& expr, const Counting& loop, Values set,
                      const Fragment& body) const;

  const checked::Program* source_;
  const Frame* frame_;
  bool takesArguments_ = false;
};

}  // namespace lunsen::tccs
