#include "lunsen/compiler/lunsen/check/path_rules.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/constants.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"
#include "lunsen/compiler/path/parse.h"

namespace lunsen::checked {
namespace {

void findBounds(const path::Pattern& pattern, Scope& scope, DeclaredPaths& declared) {
  if (pattern.bound) {
    const std::optional<Integer> bound =
        constantNumber(scope, parseExpression(*pattern.bound, scope.context().diagnostics));
    if (bound && *bound < 1) {
      scope.error(*pattern.bound, "a bound must be at least 1");
    }
    declared.bounds[pattern.bound->begin] = bound.value_or(1);
  }
  for (const path::Pattern& part : pattern.parts) {
    findBounds(part, scope, declared);
  }
}

std::optional<ProcedureId> procedureNamed(const ast::Name& name, Scope& scope) {
  const ProcedureEntry* const entry = scope.findProcedure(name.text);
  if (entry == nullptr) {
    scope.reportUnknown(name, Scope::Kind::Procedure);
    return std::nullopt;
  }
  const ProcedureId* const found = std::get_if<ProcedureId>(entry);
  if (found == nullptr || scope.program().procedures[*found].isInLibrary) {
    scope.error(name.range, fmt::format("a path cannot constrain '{}'", name.text),
                "call it from a procedure of your own that has no 'any', and constrain that");
    return std::nullopt;
  }
  if (scope.program().procedures[*found].parent != scope.procedure()) {
    scope.error(
        name.range,
        fmt::format("'{}' is declared further out, and its path must stand beside it", name.text));
    return std::nullopt;
  }
  return *found;
}

void refuseNestedCalls(const path::Path& path, const DeclaredPaths& declared, Context& context) {
  Table<ProcedureId, std::vector<const CallSite*>> callsBy(context.program.procedures.size());
  for (const CallSite& call : context.calls) {
    callsBy[call.caller].push_back(&call);
  }
  // By procedure, a constrained one that it runs inside.
  std::map<ProcedureId, ProcedureId> inside;
  std::vector<ProcedureId> pending;
  for (const path::Procedure procedure : path.procedures) {
    pending.push_back(declared.procedures[procedure]);
    inside[pending.back()] = pending.back();
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const ProcedureId outer = inside[pending[next]];
    for (const CallSite* call : callsBy[pending[next]]) {
      const auto [entry, isNew] = inside.try_emplace(call->callee, outer);
      if (isNew) {
        pending.push_back(call->callee);
      } else if (entry->second == call->callee) {
        const auto& procedures = context.program.procedures;
        context.diagnostics.error(
            call->range,
            fmt::format("'{}' is called inside '{}', which the same path constrains",
                        procedures[call->callee].name.text, procedures[outer].name.text),
            fmt::format("the path is on line {}", path.range.location().line));
      }
    }
  }
}

}  // namespace

void declarePaths(Scope& scope, const std::vector<SourceRange>& texts) {
  DeclaredPaths declared{scope.procedure()};
  // The syntax is known to be right, and errors found so far must not end the reading.
  Diagnostics none;
  for (const SourceRange text : texts) {
    parsePaths(text, declared.expression, none);
  }
  for (const path::Path& path : declared.expression.paths) {
    findBounds(path.pattern, scope, declared);
  }
  for (const SourceRange mention : declared.expression.mentions) {
    const std::optional<ProcedureId> procedure =
        procedureNamed({std::string(mention.text()), mention}, scope);
    if (!procedure) {
      return;
    }
    declared.procedures.add(*procedure);
  }
  if (!texts.empty()) {
    scope.context().paths.push_back(std::move(declared));
  }
}

void applyPathRules(Context& context) {
  for (const DeclaredPaths& declared : context.paths) {
    for (const path::Path& path : declared.expression.paths) {
      refuseNestedCalls(path, declared, context);
    }
  }
}

}  // namespace lunsen::checked
