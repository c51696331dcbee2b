#include "lunsen/compiler/driver/model.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/space/explore.h"
#include "lunsen/runtime/track/record.h"

namespace lunsen {

Lts Model::toLts(Budget& budget) {
  return explore(space(), budget);
}

bool Model::mightPerform(const std::string& action) const {
  return llvm::is_contained(alphabet(), action);
}

Track Model::trackOf(std::span<const Step> run) {
  return recordTrack(run, narrator());
}

Define parseDefine(const std::string& define, Sources& sources) {
  const SourceFile& file = sources.add("-D", define);
  const std::size_t equals = file.text().find('=');
  if (equals == std::string::npos || equals == 0) {
    failAt(file.whole(), "expected NAME=VALUE");
  }
  const SourceRange name{&file, 0, static_cast<std::uint32_t>(equals)};
  return {name, {&file, name.end + 1, file.whole().end}};
}

}  // namespace lunsen
