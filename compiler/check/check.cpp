#include "lunsen/compiler/check/check.h"

#include <fmt/format.h>

#include "lunsen/compiler/check/call_rules.h"
#include "lunsen/compiler/check/declarations.h"
#include "lunsen/compiler/check/expressions.h"
#include "lunsen/compiler/check/gates.h"
#include "lunsen/compiler/check/path_rules.h"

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
  applyPathRules(context);
  diagnostics.stopOnErrors();
  addGates(context);
  return std::move(context.program);
}

}  // namespace lunsen
