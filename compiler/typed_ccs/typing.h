#pragma once

#include "lunsen/compiler/typed_ccs/program.h"

namespace lunsen::typed_ccs {

/// Without any quotes.
std::string nameAt(SourceRange range);

/// Gives expressions their types. A constant that several types have takes the one that its place
/// asks for. Throws `InputError`.
class Typing {
public:
  explicit Typing(Types& types) : types_(types) {}

  /// Its value is then sure to lie in the type.
  Expr check(Expr expr, TypeId wanted);
  /// As one value for each of the types, which `values` give apart or as a tuple.
  std::vector<Expr> checkAll(std::vector<Expr> values, std::span<const TypeId> wanted,
                             SourceRange range);

  void beginDefinition();
  VariableId bind(SourceRange name, TypeId type);
  std::size_t boundCount() const { return bound_.size(); }
  void unbindTo(std::size_t count);
  VariableId variableCount() const { return static_cast<VariableId>(variableTypes_.size()); }

private:
  std::optional<VariableId> variableNamed(const Expr& name) const;
  /// Unless it `guesses`, nothing for a constant.
  std::optional<TypeId> typeOf(const Expr& expr, bool guesses);
  std::optional<TypeId> typeOfAny(std::span<const Expr> exprs, bool guesses);
  std::optional<TypeId> typeOfTuple(const Expr& tuple, bool guesses);
  TypeId typeOfConstant(const Expr& constant) const;
  TypeId ownType(std::span<const Expr> exprs);
  TypeId general(TypeId type) const { return types_[type].isNumeric() ? TypeId::Number : type; }

  /// Leaves a number as wide as it is.
  Expr fit(Expr expr, TypeId wanted);
  Expr typed(Expr expr, TypeId wanted);
  Expr typedConstant(const Expr& constant, TypeId wanted) const;
  Expr typedTuple(Expr tuple, TypeId wanted);
  Expr typedProjection(Expr projection);
  Expr typedOperation(Expr operation, TypeId wanted);
  Expr typedComparison(Expr comparison);
  std::vector<Expr> partsOf(const Expr& tuple);
  void requireCodes(TypeId type, SourceRange range) const;

  Types& types_;
  std::vector<TypeId> variableTypes_;
  std::map<std::string, std::vector<VariableId>> variables_;
  std::vector<std::string> bound_;
};

}  // namespace lunsen::typed_ccs
