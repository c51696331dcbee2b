#include <ostream>

#include <fmt/compile.h>
#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

void writeAut(std::ostream& output, const Lts& lts, const AutFile& file) {
  if (llvm::is_contained(performedActions(lts), file.silentLabel)) {
    throw InputError({file.name},
                     fmt::format("'{}' is both a visible action and the name of the silent one",
                                 file.silentLabel),
                     "give the silent action another name with --tau");
  }
  constexpr std::size_t flushAt = 1 << 16;
  fmt::memory_buffer buffer;
  const auto flush = [&] {
    output.write(buffer.data(), static_cast<std::streamsize>(buffer.size()));
    buffer.clear();
  };
  fmt::format_to(fmt::appender(buffer), "des ({},{},{})\n", lts.initial, lts.transitionCount(),
                 lts.stateCount());
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      const std::string& name =
          edge.label == Label::Tau ? file.silentLabel : lts.labels[edge.label];
      fmt::format_to(fmt::appender(buffer), FMT_COMPILE("({},\"{}\",{})\n"), state, name,
                     edge.target);
    }
    if (buffer.size() >= flushAt) {
      flush();
    }
  }
  flush();
}

}  // namespace lunsen
