#include "lunsen/compiler/crsm/history.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::crsm {
namespace {

bool survives(const Transition& transition, Projection projection) {
  switch (projection) {
    case Projection::Channels:
      return !transition.isInternal();
    case Projection::External:
      return transition.usesChannel();
    case Projection::Messages:
      return transition.kind == Transition::Kind::Send;
    case Projection::Whole:
      break;
  }
  return true;
}

}  // namespace

History project(History history, Projection projection, std::optional<MachineId> machine,
                const System& system) {
  const auto isKept = [&](const Entry& entry) {
    const bool isOwn = !machine || entry.machine == machine;
    if (!entry.transition) {
      return isOwn && projection == Projection::Whole;
    }
    const Transition& transition = system.transitions[*entry.transition];
    if (!survives(transition, projection)) {
      return false;
    }
    return isOwn || (projection == Projection::Messages &&
                     system.channels[transition.channel].receiver == machine);
  };
  llvm::erase_if(history, [&](const Entry& entry) { return !isKept(entry); });
  return history;
}

}  // namespace lunsen::crsm
