#include "lunsen/compiler/check/call_rules.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"

namespace lunsen::checked {
namespace {

bool callsAncestor(const Program& program, const CallSite& call) {
  ProcedureId ancestor = call.caller;
  while (ancestor != ProcedureId::Main) {
    ancestor = program.procedures[ancestor].parent;
    if (ancestor == call.callee) {
      return true;
    }
  }
  return false;
}

void assignGroups(Program& program, const std::vector<CallSite>& calls) {
  Table<ProcedureId, std::vector<ProcedureId>> callees(program.procedures.size());
  for (const CallSite& call : calls) {
    callees[call.caller].push_back(call.callee);
  }
  Graph graph;
  for (const std::vector<ProcedureId>& list : callees) {
    for (const ProcedureId callee : list) {
      graph.addEdge(indexOf(callee));
    }
    graph.endVertex();
  }
  const Components components = stronglyConnectedComponents(graph);
  for (const ProcedureId id : program.procedures.ids()) {
    program.procedures[id].group = components.of[indexOf(id)];
  }
}

void requireTailCall(const CallSite& call, const std::string& because, Diagnostics& diagnostics) {
  if (!call.isTail) {
    diagnostics.error(call.range, because + ", so it must be the last thing the caller does",
                      "it cannot stand before another command, in a loop or under 'par'");
  } else if (!call.passesResultsOn) {
    diagnostics.error(call.range, because + ", so it must pass on the caller's results",
                      "its 'out' and 'inout' arguments must be the caller's own 'out' and 'inout' "
                      "parameters, all of them, in order and with the same types");
  }
}

void checkCall(const CallSite& call, Context& context) {
  const Procedure& caller = context.program.procedures[call.caller];
  const Procedure& callee = context.program.procedures[call.callee];
  const std::string subject = fmt::format("this call of '{}'", callee.name.text);
  const bool paperAllows = callee.parent == call.caller;
  if (caller.group == callee.group) {
    requireTailCall(call, subject + " is recursive", context.diagnostics);
  }
  if (!context.options.strict || paperAllows) {
    return;
  }
  if (callee.parent == caller.parent) {
    requireTailCall(call, subject + " is to a sibling under --strict", context.diagnostics);
  } else {
    context.diagnostics.error(call.range,
                              "--strict allows calls only to a child, a sibling or oneself");
  }
}

}  // namespace

void applyCallRules(Context& context) {
  std::vector<CallSite> calls;
  for (const CallSite& call : context.calls) {
    if (callsAncestor(context.program, call)) {
      const auto& procedures = context.program.procedures;
      context.diagnostics.error(
          call.range,
          fmt::format("'{}' is declared inside '{}', and cannot call it",
                      procedures[call.caller].name.text, procedures[call.callee].name.text));
    } else {
      calls.push_back(call);
    }
  }
  assignGroups(context.program, calls);
  for (const CallSite& call : calls) {
    checkCall(call, context);
  }
}

}  // namespace lunsen::checked
