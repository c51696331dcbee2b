#include <ostream>

#include <fmt/compile.h>
#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

namespace {

class LineWriter {
public:
  explicit LineWriter(std::ostream& output) : output_(output) {}

  void write(State source, const std::string& middle, State target) {
    constexpr std::size_t mostAroundMiddle = 24;
    if (used_ + middle.size() + mostAroundMiddle > buffer_.size()) {
      flush();
      buffer_.resize(std::max(buffer_.size(), middle.size() + mostAroundMiddle));
    }
    char* next = fmt::format_to(&buffer_[used_], FMT_COMPILE("({}"), source);
    next = std::copy(middle.begin(), middle.end(), next);
    used_ = fmt::format_to(next, FMT_COMPILE("{})\n"), target) - buffer_.data();
  }

  void flush() {
    output_.write(buffer_.data(), static_cast<std::streamsize>(used_));
    used_ = 0;
  }

private:
  std::ostream& output_;
  std::vector<char> buffer_ = std::vector<char>(1 << 16);
  std::size_t used_ = 0;
};

}  // namespace

void writeAut(std::ostream& output, const Lts& lts, const AutFile& file, Budget& budget) {
  if (llvm::is_contained(performedActions(lts), file.silentLabel)) {
    throw InputError({file.name},
                     fmt::format("'{}' is both a visible action and the name of the silent one",
                                 file.silentLabel),
                     "give the silent action another name with --tau");
  }
  output << fmt::format("des ({},{},{})\n", lts.initial, lts.transitionCount(), lts.stateCount());
  Table<Label, std::string> middles;
  for (const Label label : lts.labels.ids()) {
    middles.add(
        fmt::format(",\"{}\",", label == Label::Tau ? file.silentLabel : lts.labels[label]));
  }
  budget.beginPhase("writing");
  LineWriter lines(output);
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      lines.write(state, middles[edge.label], edge.target);
    }
    budget.spend(lts.edges(state).size());
  }
  lines.flush();
}

}  // namespace lunsen
