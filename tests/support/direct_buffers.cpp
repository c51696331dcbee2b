#include "lunsen/tests/support/direct_buffers.h"

#include <algorithm>

namespace lunsen::tests::direct {
namespace {

std::vector<Transfer> sends(const Types& types, const checked::Port& port, const World& world,
                            const Element& buffer, const Datum& value) {
  std::vector<Transfer> transfers;
  if (contentOf(world, buffer.place).parts.size() < types.lengthOf(buffer.type)) {
    transfers.push_back({world});
    std::vector<Datum>& messages = contentOf(transfers.back().world, buffer.place).parts;
    messages.push_back(value);
    if (port.isUnordered) {
      std::ranges::sort(messages, {},
                        [&](const Datum& message) { return leavesOf(types, port.type, message); });
    }
  }
  if (port.isLossy) {
    transfers.push_back({world});
  }
  return transfers;
}

std::vector<Transfer> receives(const checked::Port& port, const World& world, const Place& buffer) {
  const std::vector<Datum>& messages = contentOf(world, buffer).parts;
  std::vector<Transfer> transfers;
  for (Integer taken = 0; taken < std::ssize(messages) && (taken == 0 || port.isUnordered);
       ++taken) {
    transfers.push_back({world, messages[taken]});
    std::vector<Datum>& rest = contentOf(transfers.back().world, buffer).parts;
    rest.erase(rest.begin() + taken);
  }
  return transfers;
}

}  // namespace

std::vector<Transfer> transfersOf(const checked::Program& program, const World& world,
                                  const Channel& channel, const std::optional<Datum>& sent) {
  const checked::Port& port = program.ports[channel.port];
  const Element buffer = elementsOf(program, channel.owner, *port.buffer)[channel.element];
  return sent ? sends(program.types, port, world, buffer, *sent)
              : receives(port, world, buffer.place);
}

}  // namespace lunsen::tests::direct
