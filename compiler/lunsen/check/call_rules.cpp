#include "lunsen/compiler/lunsen/check/call_rules.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"
#include "lunsen/runtime/support/sorted.h"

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

using Adjacency = std::vector<std::vector<Graph::Vertex>>;

Graph graphOf(const Adjacency& adjacency) {
  Graph graph;
  for (const std::vector<Graph::Vertex>& targets : adjacency) {
    for (const Graph::Vertex target : targets) {
      graph.addEdge(target);
    }
    graph.endVertex();
  }
  return graph;
}

Graph callGraphOf(const Program& program, const std::vector<CallSite>& calls) {
  Adjacency callees(program.procedures.size());
  for (const CallSite& call : calls) {
    callees[indexOf(call.caller)].push_back(indexOf(call.callee));
  }
  return graphOf(callees);
}

void assignGroups(Program& program, const Graph& callGraph) {
  const Components components = stronglyConnectedComponents(callGraph);
  for (const ProcedureId id : program.procedures.ids()) {
    program.procedures[id].group = components.of[indexOf(id)];
    program.procedures[id].isRecursive = components.onCycle(indexOf(id));
  }
}

/// Of the recursions that the program can enter.
std::vector<CallSite> recursiveCalls(const Program& program, const Graph& callGraph,
                                     std::vector<CallSite> calls) {
  const Graph::Vertex main = indexOf(ProcedureId::Main);
  std::vector<Graph::Vertex> called = reversePostorder(callGraph, {&main, 1});
  sortUnique(called);
  llvm::erase_if(calls, [&](const CallSite& call) {
    return program.procedures[call.caller].group != program.procedures[call.callee].group ||
           !sortedContains(called, indexOf(call.caller));
  });
  return calls;
}

/// Ports are numbered after the procedures.
Graph::Vertex vertexOf(const Program& program, PortId port) {
  return static_cast<Graph::Vertex>(program.procedures.size() + indexOf(port));
}

/// A procedure is copied for each choice of ports that it is given, and each copy has its own ports
/// and inner procedures. An edge says that a new one of the first makes a new one of the second.
Graph copyGraphOf(const Program& program, const std::vector<CallSite>& calls) {
  Adjacency copies(program.procedures.size() + program.ports.size());
  for (const ProcedureId id : program.procedures.ids()) {
    for (const PortId port : program.procedures[id].ports) {
      copies[indexOf(id)].push_back(vertexOf(program, port));
    }
  }
  for (const CallSite& call : calls) {
    copies[indexOf(program.procedures[call.callee].parent)].push_back(indexOf(call.callee));
    for (const PassedPort& port : call.ports) {
      copies[vertexOf(program, port.argument)].push_back(vertexOf(program, port.parameter));
      copies[vertexOf(program, port.parameter)].push_back(indexOf(call.callee));
    }
  }
  return graphOf(copies);
}

void refuseEndlessPorts(const std::vector<CallSite>& calls, Context& context) {
  const Program& program = context.program;
  const Components cycles = stronglyConnectedComponents(copyGraphOf(program, calls));
  std::set<PortId> declared;
  for (const Procedure& procedure : program.procedures) {
    declared.insert(procedure.ports.begin(), procedure.ports.end());
  }
  for (const CallSite& call : calls) {
    for (const auto& [argument, parameter, range] : call.ports) {
      if (declared.contains(argument) &&
          cycles.of[vertexOf(program, argument)] == cycles.of[vertexOf(program, parameter)]) {
        context.diagnostics.error(
            range,
            fmt::format("this call of '{}' is recursive, so it cannot pass on the local port '{}'",
                        program.procedures[call.callee].name.text,
                        program.ports[argument].name.text),
            "each round would need a new port; declare it outside the recursion");
      }
    }
  }
}

/// The variables of a recursive procedure start anew in each round.
void refuseReferencesToLocals(const CallSite& call, Context& context) {
  const Program& program = context.program;
  const auto owns = [&](const Procedure& procedure, VariableId variable) {
    const auto isCopy = [&](const Parameter& parameter) {
      return (parameter.isCopiedIn() || parameter.isCopiedOut()) && parameter.variable == variable;
    };
    return procedure.group == program.procedures[call.callee].group &&
           (llvm::is_contained(procedure.variables, variable) ||
            llvm::any_of(procedure.parameters, isCopy));
  };
  for (const auto& [variable, range] : call.references) {
    const auto isOwner = [&, id = variable](const Procedure& one) { return owns(one, id); };
    if (llvm::any_of(program.procedures, isOwner)) {
      context.diagnostics.error(
          range,
          fmt::format("this call of '{}' is recursive, so it cannot pass the local '{}' by 'ref'",
                      program.procedures[call.callee].name.text,
                      program.variables[variable].name.text),
          "declare the variable outside the recursion");
    }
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
    refuseReferencesToLocals(call, context);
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

/// What a block may not hold, it may not reach through calls either.
void refuseConcurrencyInBlocks(const std::vector<CallSite>& calls, Context& context) {
  const Program& program = context.program;
  Table<ProcedureId, std::vector<ProcedureId>> callers(program.procedures.size());
  for (const CallSite& call : calls) {
    callers[call.callee].push_back(call.caller);
  }
  std::map<ProcedureId, ConcurrentCommand> reached = context.concurrentCommands;
  std::vector<ProcedureId> pending;
  llvm::append_range(pending, llvm::make_first_range(reached));
  for (std::size_t next = 0; next < pending.size(); ++next) {
    for (const ProcedureId caller : callers[pending[next]]) {
      if (reached.try_emplace(caller, reached.at(pending[next])).second) {
        pending.push_back(caller);
      }
    }
  }
  for (const CallSite& call : calls) {
    if (const auto found = reached.find(call.callee); call.inAtomic && found != reached.end()) {
      context.diagnostics.error(
          call.range,
          fmt::format("'atomic' cannot hold this call of '{}', which leads to {} on line {}",
                      program.procedures[call.callee].name.text, found->second.what,
                      found->second.range.location().line),
          hintOnAtomic);
    }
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
  const Graph callGraph = callGraphOf(context.program, calls);
  assignGroups(context.program, callGraph);
  for (const CallSite& call : calls) {
    checkCall(call, context);
  }
  refuseConcurrencyInBlocks(calls, context);
  refuseEndlessPorts(recursiveCalls(context.program, callGraph, std::move(calls)), context);
}

}  // namespace lunsen::checked
