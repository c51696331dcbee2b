#include "lunsen/compiler/check/check.h"

#include <fmt/format.h>

#include "lunsen/compiler/check/call_rules.h"
#include "lunsen/compiler/check/declarations.h"
#include "lunsen/compiler/check/expressions.h"

namespace lunsen {
namespace {

void checkProperties(checked::Scope& scope, const ast::Routine& main) {
  std::set<std::string> names;
  for (const ast::Definition& invariant : main.invariants) {
    if (!names.insert(invariant.name.text).second) {
      scope.error(invariant.name.range, fmt::format("'{}' is declared twice", invariant.name.text));
    }
    scope.program().invariants.push_back({invariant.name, checkProperty(scope, invariant.value)});
  }
  for (const ast::Expr& predicate : scope.context().options.predicates) {
    scope.program().predicates.push_back(checkProperty(scope, predicate));
  }
}

void reportIdleOverrides(const checked::Context& context) {
  const std::vector<std::string> known(context.constantNames.begin(), context.constantNames.end());
  for (const ast::Definition& override : context.options.overrides) {
    const std::string& name = override.name.text;
    if (!context.constantNames.contains(name)) {
      context.diagnostics.error(override.name.range,
                                fmt::format("the program has no constant named '{}'", name),
                                suggestion(name, known));
    }
  }
}

}  // namespace

checked::Program checkProgram(const ast::Program& program, const CheckOptions& options,
                              Diagnostics& diagnostics) {
  if (options.strict) {
    for (const ast::Addition& addition : program.additions) {
      diagnostics.error(addition.range, "--strict does not allow " + addition.what);
    }
  }
  checked::Context context{options, diagnostics};
  checked::Scope predefined(context);
  checked::Scope outermost(predefined, context.program.procedures.add({program.main.name}));
  checkRoutine(outermost, program.main);
  checkProperties(outermost, program.main);
  applyCallRules(context);
  reportIdleOverrides(context);
  diagnostics.stopOnErrors();
  return std::move(context.program);
}

}  // namespace lunsen
