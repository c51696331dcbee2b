#include "lunsen/compiler/check/inference.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/check/constants.h"

namespace lunsen::checked {
namespace {

using ExprKind = ast::Expr::Kind;
using Exprs = std::vector<const ast::Expr*>;

class Inference {
public:
  Inference(Scope& scope, TypeHints hints) : scope_(scope), hints_(hints) {}

  TypeId run(const Exprs& exprs) {
    const Nesting nesting(scope_.context(), exprs.front()->range);
    for (const ast::Expr* expr : exprs) {
      collectOutcomes(*expr);
    }
    std::optional<TypeId> ofConstant;
    for (const ast::Expr* outcome : outcomes_) {
      const std::optional<TypeId> type = ownType(*outcome);
      // A named number may stand for the numeral of an enumeration, so a variable has the say.
      if (type == TypeId::Number && outcome->kind == ExprKind::Reference) {
        ofConstant = type;
      } else if (type) {
        return *type;
      }
    }
    if (ofConstant) {
      return *ofConstant;
    }
    return outcomes_.front()->kind == ExprKind::Tuple ? typeOfTuples() : typeOfLiterals();
  }

private:
  /// The innermost expressions that have the same type as `expr`.
  void collectOutcomes(const ast::Expr& expr) {
    const std::vector<ast::Expr>& operands = expr.operands;
    if (expr.kind == ExprKind::Conditional) {
      for (std::size_t index = 0; index < operands.size(); index += 2) {
        collectOutcomes(operands[std::min(index + 1, operands.size() - 1)]);
      }
    } else if (expr.kind == ExprKind::Operation && isNeighbour(expr.op)) {
      hints_.needsOrder = true;
      takesNeighbours_ = true;
      collectOutcomes(operands.front());
    } else if (const ast::Expr* part = literalPart(expr)) {
      collectOutcomes(*part);
    } else {
      outcomes_.push_back(&expr);
    }
  }

  static const ast::Expr* literalPart(const ast::Expr& expr) {
    if (expr.kind != ExprKind::Projection || expr.operands.front().kind != ExprKind::Tuple) {
      return nullptr;
    }
    const std::vector<ast::Expr>& parts = expr.operands.front().operands;
    const std::optional<std::size_t> index = projectedPart(expr, parts.size());
    return index ? &parts[*index] : nullptr;
  }

  /// Nothing for a literal, which takes its type from its context.
  std::optional<TypeId> ownType(const ast::Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Reference:
        return typeOfName(expr.name);
      case ExprKind::Application:
        return expr.name.text == "count" ? TypeId::Number : TypeId::Boolean;
      case ExprKind::Operation:
        return isArithmetic(expr.op) ? TypeId::Number : TypeId::Boolean;
      case ExprKind::Projection:
        return typeOfPart(expr);
      default:
        return std::nullopt;
    }
  }

  std::optional<TypeId> typeOfName(const ast::Name& name) {
    ValueEntry* const entry = scope_.findValue(name.text);
    if (entry == nullptr) {
      return TypeId::Invalid;
    }
    if (const auto* variable = std::get_if<VariableId>(entry)) {
      return scope_.program().variables[*variable].type;
    }
    auto* const constant = std::get_if<ConstantEntry>(entry);
    return constant == nullptr ? std::nullopt : std::optional(constantValue(*constant, name).type);
  }

  TypeId typeOfPart(const ast::Expr& projection) {
    const TypeHints hints{.prefersNumbers = hints_.prefersNumbers};
    const Type& tuple = scope_.types()[commonType(scope_, {&projection.operands.front()}, hints)];
    const std::optional<std::size_t> index = projectedPart(projection, tuple.parts.size());
    return index ? tuple.parts[*index] : TypeId::Invalid;
  }

  TypeId typeOfTuples() {
    const std::size_t size = outcomes_.front()->operands.size();
    std::vector<TypeId> parts;
    for (std::size_t index = 0; index < size; ++index) {
      Exprs column;
      for (const ast::Expr* outcome : outcomes_) {
        if (outcome->kind == ExprKind::Tuple && outcome->operands.size() == size) {
          column.push_back(&outcome->operands[index]);
        }
      }
      parts.push_back(commonType(scope_, column, {.prefersNumbers = hints_.prefersNumbers}));
    }
    return scope_.types().tuple(std::move(parts));
  }

  TypeId typeOfLiterals() {
    const auto isNumeral = [](const ast::Expr* expr) { return expr->kind == ExprKind::Numeral; };
    const std::vector<TypeId> withFirst = scope_.enumerationsWith(outcomes_.front()->name.text);
    std::vector<TypeId> candidates = withFirst;
    llvm::erase_if(candidates, [&](TypeId type) { return !admitsAll(type); });
    if (llvm::all_of(outcomes_, isNumeral) && (candidates.empty() || hints_.prefersNumbers)) {
      return TypeId::Number;
    }
    if (candidates.empty()) {
      // Checking against some type will say what does not fit.
      return withFirst.empty() ? TypeId::Number : withFirst.front();
    }
    const auto differs =
        llvm::find_if(candidates, [&](TypeId type) { return !agree(candidates.front(), type); });
    if (hints_.needsOrder && differs != candidates.end()) {
      reportAmbiguity(candidates.front(), *differs);
    }
    return candidates.front();
  }

  bool admitsAll(TypeId id) const {
    const Type& type = scope_.types()[id];
    const auto isIn = [&](const ast::Expr* expr) { return type.find(expr->name.text).has_value(); };
    return (type.ordered || !hints_.needsOrder) && llvm::all_of(outcomes_, isIn);
  }

  /// Whether the two orders give the same result.
  bool agree(TypeId left, TypeId right) const {
    const Type& first = scope_.types()[left];
    const Type& second = scope_.types()[right];
    if (takesNeighbours_ || outcomes_.size() != 2) {
      return first.constants == second.constants;
    }
    const std::string& one = outcomes_.front()->name.text;
    const std::string& other = outcomes_.back()->name.text;
    return (first.find(one) < first.find(other)) == (second.find(one) < second.find(other));
  }

  void reportAmbiguity(TypeId first, TypeId second) const {
    const ast::Expr& literal = *outcomes_.front();
    scope_.error(
        literal.range,
        fmt::format("'{}' could belong to {} or to {}, and their orders differ", literal.name.text,
                    scope_.types().describe(first), scope_.types().describe(second)),
        "use a variable of the type that you mean");
  }

  Scope& scope_;
  TypeHints hints_;
  bool takesNeighbours_ = false;
  Exprs outcomes_;
};

}  // namespace

TypeId commonType(Scope& scope, const std::vector<const ast::Expr*>& exprs, TypeHints hints) {
  return Inference(scope, hints).run(exprs);
}

std::optional<std::size_t> projectedPart(const ast::Expr& projection, std::size_t parts) {
  std::size_t number = 0;
  const bool malformed = llvm::StringRef(projection.name.text).getAsInteger(10, number);
  return malformed || number == 0 || number > parts ? std::nullopt : std::optional(number - 1);
}

}  // namespace lunsen::checked
