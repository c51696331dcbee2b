#include "lunsen/cli/violations.h"

#include <fmt/format.h>

namespace lunsen::cli {

std::string describeViolations(Model& model, std::span<const Step> run, std::size_t first) {
  const std::vector<Violation> atTheEnd = model.violationsAlong(run, run.size());
  std::string text;
  for (const Violation& violation : model.violationsAlong(run, first)) {
    const bool lasts =
        std::ranges::find(atTheEnd, violation.name, &Violation::name) != atTheEnd.end();
    text += fmt::format("  The invariant {} {}.\n", violation.name,
                        lasts ? "is false" : "was false on the way");
  }
  return text;
}

}  // namespace lunsen::cli
