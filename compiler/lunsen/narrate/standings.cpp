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

std::string describeOffers(Expansion& expansion, ThreadId thread, Local local) {
  std::vector<std::string> offers;
  for (const Move& move : expansion.expand(thread, local).moves) {
    if (move.kind == MoveKind::Send) {
      offers.push_back("to send " + expansion.actionName(move.channel(), '!', move.value));
    } else if (move.kind == MoveKind::Receive) {
      const std::string action = expansion.actionName(move.channel(), '?', 0);
      offers.push_back("to receive on " + action.substr(0, action.find('?')));
    } else if (move.label() == Label::Tau) {
      offers.emplace_back("to take a 'tau'");
    }
  }
  return offers.empty() ? "waits, with no alternative whose condition holds"
                        : "waits " + listed(offers, "or");
}

/// What the condition of an `await` would find: ", with taken[1] = true".
std::string valuesBehind(Expansion& expansion, const Snapshot& snapshot, ThreadId thread) {
  std::vector<std::string> values;
  Local local = snapshot.localOf(indexOf(thread));
  for (const Agent* agent = &expansion.agentAt(thread, local); agent->origin.isAwait;
       agent = &expansion.agentAt(thread, local)) {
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
  return values.empty() ? "" : ", with " + listed(values, "and");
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
    if (!givesThreadItsName(*routine, program)) {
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
  const bool inBlock = prefix != nullptr && prefix->block;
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
    standing.situation =
        "awaits " + agent.origin.statement.oneLine() + valuesBehind(expansion, snapshot, thread);
  } else if (prefix != nullptr && (prefix->usesPort() || prefix->kind == Prefix::Kind::Decide)) {
    standing.situation = describeOffers(expansion, thread, local);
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
