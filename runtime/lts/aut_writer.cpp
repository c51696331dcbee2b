#include <ostream>

#include <fmt/compile.h>
#include <fmt/format.h>

#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

AutWriter::AutWriter(std::ostream& output, Header header, const Labels& labels, AutFile file)
    : output_(output), file_(std::move(file)) {
  output << fmt::format("des ({},{},{})\n", header.initial, header.transitions, header.states);
  for (const Label label : labels.ids()) {
    const bool isSilent = label == Label::Tau;
    const bool isMistakable = !isSilent && labels[label] == file_.silentLabel;
    middles_.add(
        isMistakable ? "" : fmt::format(",\"{}\",", isSilent ? file_.silentLabel : labels[label]));
  }
}

void AutWriter::write(std::uint64_t source, Label label, std::uint64_t target) {
  constexpr std::size_t mostAroundMiddle = 44;
  const std::string& middle = middles_[label];
  if (middle.empty()) {
    throw InputError({file_.name},
                     fmt::format("'{}' is both a visible action and the name of the silent one",
                                 file_.silentLabel),
                     "give the silent action another name with --tau");
  }
  if (used_ + middle.size() + mostAroundMiddle > buffer_.size()) {
    flush();
    buffer_.resize(std::max(buffer_.size(), middle.size() + mostAroundMiddle));
  }
  char* next = fmt::format_to(&buffer_[used_], FMT_COMPILE("({}"), source);
  next = std::copy(middle.begin(), middle.end(), next);
  used_ = fmt::format_to(next, FMT_COMPILE("{})\n"), target) - buffer_.data();
}

void AutWriter::flush() {
  output_.write(buffer_.data(), static_cast<std::streamsize>(used_));
  used_ = 0;
}

void writeAut(std::ostream& output, const Lts& lts, const AutFile& file, Budget& budget) {
  budget.beginPhase("writing");
  AutWriter writer(output, {lts.initial, lts.transitionCount(), lts.stateCount()}, lts.labels,
                   file);
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      writer.write(state, edge.label, edge.target);
    }
    budget.spend(lts.edges(state).size());
  }
  writer.flush();
}

}  // namespace lunsen
