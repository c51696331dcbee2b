#include "lunsen/compiler/narrate/standings.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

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
    }
  }
  return offers.empty() ? "waits, with no alternative whose condition holds"
                        : "waits " + listed(offers, "or");
}

/// Nothing for a thread that has not started, or has finished.
std::optional<Standing> standingOf(Expansion& expansion, ThreadId thread, Local local) {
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
  if (agent.fault) {
    standing.situation =
        describeFault(*agent.fault, expansion.load(thread, local), program.types());
    standing.hasFaulted = true;
  } else if (signal != nullptr) {
    standing.situation = signal->starts ? "starts its threads" : "waits for its threads to finish";
  } else if (inBlock || prefix == nullptr) {
    standing.situation = "waits at '" + standing.statement + "'";
  } else if (prefix->usesPort() || prefix->kind == Prefix::Kind::Decide) {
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
    if (std::optional<Standing> standing =
            standingOf(expansion, thread, snapshot.localOf(indexOf(thread)))) {
      standings.push_back(std::move(*standing));
    }
  }
  return standings;
}

}  // namespace lunsen::tccs
