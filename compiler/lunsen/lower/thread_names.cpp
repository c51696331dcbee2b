#include "lunsen/compiler/lunsen/lower/thread_names.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::tccs {
namespace {

/// Knows the counters of the enclosing `parfor` loops.
class ArgumentWriter {
public:
  ArgumentWriter(const checked::Program& source, const Frame& frame, const Expressions& exprs)
      : source_(source), frame_(frame), exprs_(exprs) {}

  std::string write(const checked::Argument& argument, const checked::Parameter& parameter) const {
    if (const auto* expr = std::get_if<checked::Expr>(&argument)) {
      const TypeId type = source_.variables[parameter.variable].type;
      const std::optional<Leaves> value = valueOf(*expr, type);
      return value ? showValue(source_.types, type, *value, Spacing::Tight) : expr->range.oneLine();
    }
    const auto& use = std::get<checked::PortUse>(argument);
    const checked::Port& port = source_.ports[use.port];
    const std::optional<Leaves> index = use.index ? valueOf(*use.index, port.index) : std::nullopt;
    if (!index) {
      return port.name.text;
    }
    const Wide code = Calculator(source_.types).encode(port.index, *index);
    return source_.types.showElement(port.name.text, port.index, static_cast<Integer>(code));
  }

private:
  std::optional<Leaves> valueOf(const checked::Expr& expr, TypeId type) const {
    checked::Bindings counters;
    forEachFreeVariable(expr, [&](const checked::Expr& use) {
      const Term* const value = frame_.find(&Frame::values, use.variable);
      const auto isConstant = [&](ExprId leaf) { return exprs_.constantOf(leaf).has_value(); };
      if (value != nullptr && llvm::all_of(*value, isConstant) &&
          !counters.contains(use.variable)) {
        for (const ExprId leaf : *value) {
          counters[use.variable].push_back(*exprs_.constantOf(leaf));
        }
      }
    });
    const std::optional<Leaves> leaves = evaluate(source_, expr, nullptr, std::move(counters));
    return leaves ? converted(source_.types, *leaves, expr.type, type) : std::nullopt;
  }

  const checked::Program& source_;
  const Frame& frame_;
  const Expressions& exprs_;
};

}  // namespace

std::optional<std::string> nameAfterCall(const checked::Command& branch,
                                         const checked::Program& source, const Frame& frame,
                                         const Expressions& exprs) {
  const auto* call = std::get_if<checked::Call>(&branch.form);
  if (call == nullptr || source.procedures[call->procedure].isInLibrary) {
    return std::nullopt;
  }
  const checked::Procedure& callee = source.procedures[call->procedure];
  const ArgumentWriter writer(source, frame, exprs);
  std::vector<std::string> arguments;
  for (const auto& [argument, parameter] : llvm::zip(call->arguments, callee.parameters)) {
    arguments.push_back(writer.write(argument, parameter));
  }
  return arguments.empty() ? callee.name.text
                           : fmt::format("{}({})", callee.name.text, fmt::join(arguments, ","));
}

}  // namespace lunsen::tccs
