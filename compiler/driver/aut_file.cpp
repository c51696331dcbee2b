#include "lunsen/compiler/driver/aut_file.h"

#include <sstream>

#include "lunsen/compiler/source/decode.h"
#include "lunsen/runtime/lts/aut.h"

namespace lunsen {
namespace {

/// Any other encoding is read as it streams by, so that its labels keep their bytes.
std::unique_ptr<std::istream> withoutUtf16(std::unique_ptr<std::istream> input) {
  const int first = input->get();
  const int second = input->peek();
  input->clear();
  input->unget();
  if (second == EOF || !isUtf16(std::string{static_cast<char>(first), static_cast<char>(second)})) {
    return input;
  }
  std::ostringstream bytes;
  bytes << input->rdbuf();
  return std::make_unique<std::istringstream>(toUtf8(bytes.view()));
}

bool hasSilentStep(const Lts& lts) {
  for (State state = 0; state < lts.stateCount(); ++state) {
    if (!lts.silentEdges(state).empty()) {
      return true;
    }
  }
  return false;
}

bool seemsToBeFromCadp(const Lts& lts, const LoadOptions& options) {
  return options.silentLabel == LoadOptions().silentLabel && lts.labels.hasVisible("i") &&
         !hasSilentStep(lts);
}

}  // namespace

Lts loadAut(const std::string& path, const LoadOptions& options, Workspace& workspace) {
  const AutFile file{shownName(path), options.silentLabel};
  Lts lts = readAut(*withoutUtf16(workspace.sources.open(path)), file, workspace.budget);
  if (seemsToBeFromCadp(lts, options)) {
    workspace.diagnostics.warn(
        "silent-label", workspace.sources.add(file.name, "").whole(),
        "this file has the label 'i' and no 'tau', and 'i' is taken for a visible action",
        "if it is the silent one, as in CADP, give --tau i");
  }
  return lts;
}

}  // namespace lunsen
