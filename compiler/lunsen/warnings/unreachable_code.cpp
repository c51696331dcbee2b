#include "lunsen/compiler/lunsen/warnings/unreachable_code.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/openings.h"
#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen {
namespace {

using namespace checked;

/// Whether it has such a jump outside any loop of its own.
bool holds(const Command& command, Jump::Kind kind) {
  if (const auto* jump = std::get_if<Jump>(&command.form)) {
    return jump->kind == kind;
  }
  return !isLoop(command) && llvm::any_of(childrenOf(command), [&](const Command* child) {
    return holds(*child, kind);
  });
}

class Termination {
public:
  /// No procedure is taken to end until a way out is found. Callees go first.
  explicit Termination(const Program& source) : source_(source), ends_(source.procedures.size()) {
    std::map<std::uint32_t, std::vector<ProcedureId>> groups;
    for (const ProcedureId id : source.procedures.ids()) {
      groups[source.procedures[id].group].push_back(id);
    }
    for (const auto& [number, members] : groups) {
      // A call within a group is a tail call, so a way out of one member is a way out for all.
      const bool anyEnds =
          llvm::any_of(members, [&](ProcedureId id) { return mayEnd(source.procedures[id].body); });
      for (const ProcedureId id : members) {
        ends_[id] = anyEnds;
      }
    }
  }

  bool mayEnd(const Command& command) const {
    return std::visit([&](const auto& form) { return mayEnd(command, form); }, command.form);
  }

private:
  bool mayEnd(const Command& /*command*/, const While& loop) const {
    return evaluate(source_, loop.condition) != Leaves{1} || holds(*loop.body, Jump::Kind::Break);
  }

  bool mayEnd(const Command& /*command*/, const Repeat& loop) const {
    return loop.condition || holds(*loop.body, Jump::Kind::Break);
  }

  bool mayEnd(const Command& /*command*/, const For& loop) const {
    return loop.binder.set || mayEnd(*loop.body) || holds(*loop.body, Jump::Kind::Break) ||
           holds(*loop.body, Jump::Kind::Continue);
  }

  bool mayEnd(const Command& /*command*/, const Returnable& /*body*/) const { return true; }
  bool mayEnd(const Command& /*command*/, const Jump& /*jump*/) const { return false; }

  bool mayEnd(const Command& command, const If& conditional) const {
    return (conditional.maySkip && !conditional.otherwise) || anyChildMayEnd(command);
  }

  bool anyChildMayEnd(const Command& command) const {
    return llvm::any_of(childrenOf(command), [&](const Command* child) { return mayEnd(*child); });
  }

  bool mayEnd(const Command& /*command*/, const Call& call) const { return ends_[call.procedure]; }

  bool mayEnd(const Command& /*command*/, const When& when) const {
    return llvm::any_of(when.alternatives,
                        [&](const Alternative& one) { return mayEnd(*one.body); });
  }

  bool mayEnd(const Command& command, const OneOf<Either, Choose> auto& /*form*/) const {
    return anyChildMayEnd(command);
  }

  bool mayEnd(const Command& command,
              const OneOf<Skip, Tau, Sequence, Parallel, Assignment, Send, Receive, Idle, Atomic,
                          Assert, Labelled> auto& /*form*/) const {
    return llvm::all_of(childrenOf(command), [&](const Command* child) { return mayEnd(*child); });
  }

  const Program& source_;
  Table<ProcedureId, bool> ends_;
};

void warnAboutUselessElse(const Command& command, Diagnostics& diagnostics) {
  const auto* either = std::get_if<Either>(&command.form);
  if (either != nullptr && either->otherwise && openingOf(*either).isAlwaysOnOffer) {
    diagnostics.warn("unreachable-code", either->otherwise->word,
                     "this 'else' is never taken, because an alternative is always on offer",
                     "only one that begins with 'await', 'atomic' or 'choose' can fail to be");
  }
}

}  // namespace

void warnAboutUnreachableCode(const Program& source, Diagnostics& diagnostics) {
  const Termination termination(source);
  const auto inspect = [&](const Command& command) {
    warnAboutUselessElse(command, diagnostics);
    const auto* sequence = std::get_if<Sequence>(&command.form);
    if (sequence == nullptr) {
      return;
    }
    const auto last = sequence->commands.end() - 1;
    const auto endless = std::find_if(sequence->commands.begin(), last, [&](const Command& part) {
      return !termination.mayEnd(part);
    });
    if (endless != last) {
      diagnostics.warn(
          "unreachable-code", (endless + 1)->range,
          fmt::format("this is never reached, because the command on line {} {}",
                      endless->range.location().line,
                      std::holds_alternative<Jump>(endless->form) ? "jumps away" : "never ends"));
    }
  };
  for (const Procedure& procedure : source.procedures) {
    forEachCommand(procedure.body, inspect);
  }
}

}  // namespace lunsen
