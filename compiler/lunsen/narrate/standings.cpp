#include "lunsen/compiler/lunsen/narrate/standings.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::tccs {
namespace {

std::string describeFault(const Fault& fault, const Machine& machine, const Types& types) {
  const std::string culprit = fault.culprit.oneLine();
  const Wide value = machine.evaluateWide(fault.value);
  switch (fault.kind) {
    case Fault::Kind::NoTrueGuard:
      return "no guard of this 'if' holds, and it has no 'else'";
    case Fault::Kind::PastTheEnd:
      return fmt::format("'{}' steps past {}, the end of {}", culprit,
                         types.show(fault.type, static_cast<Integer>(value)),
                         types.describe(fault.type));
    case Fault::Kind::DivisionByZero:
      return fmt::format("'{}' divides by zero", culprit);
    case Fault::Kind::OutOfRange:
      return fmt::format("{} is outside {}, at '{}'", value, types.describe(fault.type), culprit);
    case Fault::Kind::PathBound:
      return fmt::format(
          "the braces of '{}' have passed their bound; state a higher one, as in 5:{{...}}",
          culprit);
    case Fault::Kind::Assertion:
      break;
  }
  return fmt::format("the assertion '{}' is false", culprit);
}

/// Adds what the condition of an `await` would find: "taken[1] = true".
void addValuesBehind(Expansion& expansion, const Snapshot& snapshot, ThreadId thread, Local local,
                     std::vector<std::string>& values) {
  while (expansion.agentAt(thread, local).origin.isAwait) {
    const std::vector<Move> moves = expansion.expand(thread, local).moves;
    if (moves.empty() || moves.front().kind != MoveKind::Read) {
      break;
    }
    const CellId cell = moves.front().cell();
    const std::string value =
        expansion.cellName(cell) + " = " + expansion.cellValue(cell, snapshot.valueOf(cell));
    if (!llvm::is_contained(values, value)) {
      values.push_back(value);
    }
    local = expansion.afterInput(thread, local, 0, snapshot.valueOf(cell));
  }
}

std::string withValues(const std::string& situation, const std::vector<std::string>& values) {
  return values.empty() ? situation : situation + ", with " + listed(values, "and");
}

std::string describeOffers(Expansion& expansion, const Snapshot& snapshot, ThreadId thread) {
  const Local local = snapshot.localOf(indexOf(thread));
  std::vector<std::string> offers;
  std::vector<std::string> values;
  for (const Move& move : expansion.expand(thread, local).moves) {
    if (move.kind == MoveKind::Send) {
      offers.push_back("to send " + expansion.actionName(move.channel(), '!', move.value));
    } else if (move.kind == MoveKind::Receive) {
      const std::string action = expansion.actionName(move.channel(), '?', 0);
      offers.push_back("to receive on " + action.substr(0, action.find('?')));
    } else if (move.glued && expansion.agentAt(thread, move.target).origin.isAwait) {
      offers.push_back("until " +
                       expansion.agentAt(thread, move.target).origin.statement.oneLine());
      addValuesBehind(expansion, snapshot, thread, move.target, values);
    } else if (move.glued) {
      const BlockId block = *expansion.armAt(thread, local, move.alternative).prefix->block;
      offers.push_back("to take '" + expansion.program().blocks[block].oneLine() + "'");
    } else if (move.label() == Label::Tau) {
      offers.emplace_back("to take a 'tau'");
    }
  }
  return offers.empty() ? "waits, with no alternative whose condition holds"
                        : withValues("waits " + listed(offers, "or"), values);
}

/// Whether it is a choice among the first steps of alternatives, and not one inside a block.
bool makesOffers(const Agent& agent, const Program& program) {
  const Prefix& first = *agent.arms.front().prefix;
  if (first.kind != Prefix::Kind::Way) {
    return first.usesPort() || first.kind == Prefix::Kind::Decide;
  }
  const SourceRange block = program.blocks[*first.block];
  return !program.routines[agent.origin.routine].isInBlock &&
         agent.origin.statement.begin <= block.begin;
}

bool givesThreadItsName(const Routine& routine, const Program& program) {
  const llvm::StringRef path = program.threads[routine.thread].name;
  const llvm::StringRef own = path.substr(path.rfind('/') + 1);
  // "run", "run(1)", or "run_2" where there are several.
  const bool isAlike =
      own.split('(').first == routine.name || own.rsplit('_').first == routine.name;
  return isAlike && program.routines[routine.caller].thread != routine.thread;
}

/// Without the call that the thread is named after.
std::vector<CallSite> callsAround(const Agent& agent, const Program& program) {
  std::vector<CallSite> calls;
  const Routine* routine = &program.routines[agent.origin.routine];
  for (; routine->call.file != nullptr && routine->thread == agent.thread;
       routine = &program.routines[routine->caller]) {
    const bool hasBegun = !routine->isInBlock || agent.fault;
    if (hasBegun && !givesThreadItsName(*routine, program)) {
      calls.push_back({routine->call.location(), routine->call.oneLine()});
    }
  }
  return calls;
}

/// Nothing for a thread that has not started, or has finished.
std::optional<Standing> standingOf(Expansion& expansion, const Snapshot& snapshot,
                                   ThreadId thread) {
  const Local local = snapshot.localOf(indexOf(thread));
  const Program& program = expansion.program();
  const Agent& agent = expansion.agentAt(thread, local);
  const Prefix* const prefix = agent.arms.empty() ? nullptr : &*agent.arms.front().prefix;
  const Signal* const signal =
      prefix != nullptr && prefix->usesSignal() ? &program.signals[prefix->signal()] : nullptr;
  if (agent.kind == Agent::Kind::End || (signal != nullptr && signal->child == thread)) {
    return std::nullopt;
  }
  const bool offers = prefix != nullptr && makesOffers(agent, program);
  const bool inBlock = prefix != nullptr && prefix->block && !offers;
  const SourceRange statement = inBlock ? program.blocks[*prefix->block] : agent.origin.statement;
  Standing standing{indexOf(thread), statement.location(), statement.oneLine()};
  standing.calls = callsAround(agent, program);
  if (agent.fault) {
    standing.situation =
        describeFault(*agent.fault, expansion.load(thread, local), program.types());
    standing.hasFaulted = true;
  } else if (signal != nullptr) {
    standing.situation = signal->starts ? "starts its threads" : "waits for its threads to finish";
    standing.waitsForChildren = !signal->starts;
  } else if (agent.origin.isAwait) {
    std::vector<std::string> values;
    addValuesBehind(expansion, snapshot, thread, local, values);
    standing.situation = withValues("awaits " + agent.origin.statement.oneLine(), values);
  } else if (offers) {
    standing.situation = describeOffers(expansion, snapshot, thread);
  } else {
    standing.situation = "is at '" + standing.statement + "'";
  }
  return standing;
}

}  // namespace

std::vector<Standing> standingsIn(Expansion& expansion, const Snapshot& snapshot) {
  std::vector<Standing> standings;
  for (const ThreadId thread : expansion.program().threads.ids()) {
    if (std::optional<Standing> standing = standingOf(expansion, snapshot, thread)) {
      standings.push_back(std::move(*standing));
    }
  }
  return standings;
}

}  // namespace lunsen::tccs
