#include "lunsen/compiler/lunsen/expand/footprints.h"

#include <set>

namespace lunsen::tccs {
namespace {

using Kind = Prefix::Kind;

void add(const Prefix& prefix, Elements elements, const Expansion& expansion,
         Footprint& footprint) {
  const bool gives =
      prefix.kind == Kind::Put || prefix.kind == Kind::Send || prefix.kind == Kind::Signal;
  for (std::size_t element = elements.first; element < elements.last; ++element) {
    if (!prefix.usesRegister()) {
      (gives ? footprint.sends : footprint.receives)
          .push_back(expansion.channelOf(prefix, element));
    } else if (!expansion.program().registers[prefix.target()].replacement[element]) {
      (gives ? footprint.writes : footprint.reads)
          .push_back(expansion.cellOf(prefix.target(), element));
    }
  }
}

}  // namespace

Table<ThreadId, Footprint> footprintsOf(const Expansion& expansion) {
  const Program& program = expansion.program();
  Table<ThreadId, Footprint> footprints(program.threads.size());
  std::set<std::tuple<ThreadId, Kind, std::uint32_t, std::size_t, std::size_t>> seen;
  for (const Agent& agent : program.agents) {
    Footprint& footprint = footprints[agent.thread];
    footprint.canFault = footprint.canFault || agent.kind == Agent::Kind::Fault;
    footprint.hasMarks = footprint.hasMarks || agent.marks != MarksId::None;
    for (const Arm& arm : agent.arms) {
      if (!arm.prefix) {
        continue;
      }
      const Prefix& prefix = *arm.prefix;
      const Elements elements = elementsTouched(program, prefix);
      if (seen.emplace(agent.thread, prefix.kind, prefix.subject, elements.first, elements.last)
              .second) {
        add(prefix, elements, expansion, footprint);
      }
    }
  }
  return footprints;
}

}  // namespace lunsen::tccs
