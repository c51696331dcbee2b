#include "lunsen/compiler/lunsen/lower/thread_names.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::tccs {
namespace {

/// Knows the counters of the enclosing `parfor` loops.
class ArgumentWriter : public checked::Store {
public:
  ArgumentWriter(const checked::Program& source, const Frame& frame, const Expressions& exprs)
      : source_(source), frame_(frame), exprs_(exprs) {}

  Integer read(checked::VariableId variable, std::size_t /*element*/) const override {
    return *exprs_.constantOf(frame_.counterOf(variable));
  }
  Integer threadsAt(checked::LabelId /*label*/) const override { return 0; }

  std::string write(const checked::Argument& argument, const checked::Parameter& parameter) const {
    if (const auto* expr = std::get_if<checked::Expr>(&argument)) {
      const TypeId type = source_.variables[parameter.variable].type;
      const std::optional<Integer> value = valueOf(*expr, type);
      return value ? source_.types.show(type, *value) : expr->range.oneLine();
    }
    const auto& use = std::get<checked::PortUse>(argument);
    const checked::Port& port = source_.ports[use.port];
    const std::optional<Integer> index = use.index ? valueOf(*use.index, port.index) : std::nullopt;
    return index ? source_.types.showElement(port.name.text, port.index, *index) : port.name.text;
  }

private:
  std::optional<Integer> valueOf(const checked::Expr& expr, TypeId type) const {
    bool known = true;
    forEachExpr(expr, [&](const checked::Expr& part) {
      if (part.kind == checked::Expr::Kind::Variable) {
        known = known && source_.variables[part.variable].isCounter &&
                exprs_.constantOf(frame_.counterOf(part.variable));
      }
    });
    const auto leaves = known ? evaluate(source_, expr, this) : std::nullopt;
    return leaves ? checked::valueOfType(source_.types, type, *leaves) : std::nullopt;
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
  if (call == nullptr) {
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
