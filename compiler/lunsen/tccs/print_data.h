#pragma once

#include <unordered_map>

#include "lunsen/compiler/lunsen/tccs/expressions.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::tccs {

/// In quotes, if it is no name of typed CCS as it stands.
std::string quotedIfNeeded(const std::string& name);

/// Names things in order of first use, so that what the optimiser removed leaves no gaps.
template <class Id>
class Namer {
public:
  void reserve(const std::string& name) { taken_.reserve(name); }

  const std::string& operator()(Id id, const std::string& wish) {
    const auto [entry, isNew] = names_.try_emplace(id);
    if (isNew) {
      entry->second = quotedIfNeeded(taken_.claim(wish));
    }
    return entry->second;
  }

private:
  UniqueNames taken_;
  std::unordered_map<Id, std::string> names_;
};

/// Writes types and expressions so that they read back with the same types.
class DataPrinter {
public:
  static constexpr int tightest = 8;

  explicit DataPrinter(const Expressions& exprs);

  const std::string& nameOf(VarId id) { return variableNames_(id, exprs_[id].name); }
  /// "x: 0..3".
  std::string declarationOf(VarId id);
  /// Of each enumeration that has a name.
  std::vector<std::string> typeDefinitions();
  std::string show(TypeId id);
  /// Of a message that has those parts.
  std::string showProduct(std::span<const TypeId> parts);
  std::string showConstant(TypeId type, Integer value);
  /// Where the type is known. It gets brackets if it binds more loosely than `context`.
  std::string show(ExprId id, int context = 0);

private:
  static std::string showEnumeration(const Type& type);
  std::string showPart(TypeId id);
  /// Where nothing else says its type.
  std::string showWithType(ExprId id, int context);
  bool showsItsType(ExprId id) const;
  std::string showNumber(ExprId id, int context);
  std::string showCast(const Expr& expr, int context);
  std::string showSelect(const Expr& expr);
  std::string showOperation(const Expr& expr);
  std::string showAll(std::span<const ExprId> ids);

  const Expressions& exprs_;
  const Types& types_;
  Namer<VarId> variableNames_;
  Namer<TypeId> typeNames_;
};

}  // namespace lunsen::tccs
