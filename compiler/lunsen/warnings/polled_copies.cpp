#include "lunsen/compiler/lunsen/warnings/polled_copies.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/optimise/sharing.h"

namespace lunsen {
namespace {

using namespace checked;
using Variables = std::set<VariableId>;

/// What an `await` or a loop waits for. Null for any other command.
const Expr* awaitedBy(const Command& command) {
  if (const auto* atomic = std::get_if<Atomic>(&command.form)) {
    return atomic->guard ? &*atomic->guard : nullptr;
  }
  const std::vector<const Expr*> conditions = expressionsOf(command);
  const bool polls = isLoop(command) && !std::holds_alternative<For>(command.form);
  return polls && !conditions.empty() ? conditions.front() : nullptr;
}

Variables storedIn(const Command& loop, const Program& source) {
  Variables stored;
  forEachCommand(loop, [&](const Command& command) {
    if (const auto* assignment = std::get_if<Assignment>(&command.form)) {
      stored.insert(rootOf(assignment->target).variable);
    } else if (const auto* receive = std::get_if<Receive>(&command.form);
               receive && receive->target) {
      stored.insert(rootOf(*receive->target).variable);
    } else if (const auto* call = std::get_if<Call>(&command.form)) {
      for (const auto& [argument, parameter] :
           llvm::zip(call->arguments, source.procedures[call->procedure].parameters)) {
        if (parameter.isCopiedOut() || parameter.mode == Mode::Ref) {
          stored.insert(rootOf(std::get<Expr>(argument)).variable);
        }
      }
    }
  });
  return stored;
}

/// By variable, a condition that reads it, and that nothing can change while it is waited for.
std::map<VariableId, SourceRange> polledIn(const Program& source,
                                           const std::set<SourceRange>& shared) {
  Variables references;
  for (const Procedure& procedure : source.procedures) {
    for (const Parameter& parameter : procedure.parameters) {
      if (parameter.mode == Mode::Ref) {
        references.insert(parameter.variable);
      }
    }
  }
  std::map<VariableId, SourceRange> polled;
  const auto inspect = [&](const Command& command) {
    const Expr* const condition = awaitedBy(command);
    if (condition == nullptr) {
      return;
    }
    Variables read;
    forEachFreeVariable(*condition, [&](const Expr& use) { read.insert(use.variable); });
    const Variables stored = isLoop(command) ? storedIn(command, source) : Variables();
    const auto mayChange = [&](VariableId id) {
      return stored.contains(id) || references.contains(id) ||
             shared.contains(source.variables[id].name.range);
    };
    for (const VariableId id : llvm::any_of(read, mayChange) ? Variables() : read) {
      polled.emplace(id, condition->range);
    }
  };
  for (const Procedure& procedure : source.procedures) {
    if (!procedure.parameters.empty() && !procedure.isInLibrary) {
      forEachCommand(procedure.body, inspect);
    }
  }
  return polled;
}

}  // namespace

void warnAboutPolledCopies(const Program& source, const tccs::Program& lowered,
                           Diagnostics& diagnostics) {
  const std::set<SourceRange> shared = sharedDeclarationsIn(lowered);
  const std::map<VariableId, SourceRange> polled = polledIn(source, shared);
  const auto inspect = [&](const Expr& argument, const Parameter& parameter) {
    const Expr& root = rootOf(argument);
    if (root.kind != Expr::Kind::Variable || !polled.contains(parameter.variable) ||
        !shared.contains(source.variables[root.variable].name.range)) {
      return;
    }
    const Variable& copy = source.variables[parameter.variable];
    diagnostics.warn("polled-copy", polled.at(parameter.variable),
                     fmt::format("'{}' is a copy of '{}', so no other thread can change it",
                                 copy.name.text, argument.range.oneLine()),
                     fmt::format("to wait for the variable itself, write '{}: ref {}'",
                                 copy.name.text, source.types.describe(copy.type)));
  };
  for (const Procedure& procedure : source.procedures) {
    forEachCommand(procedure.body, [&](const Command& command) {
      const auto* const call = std::get_if<Call>(&command.form);
      for (std::size_t index = 0; call != nullptr && index < call->arguments.size(); ++index) {
        const Parameter& parameter = source.procedures[call->procedure].parameters[index];
        if (parameter.isCopiedIn()) {
          inspect(std::get<Expr>(call->arguments[index]), parameter);
        }
      }
    });
  }
}

}  // namespace lunsen
