#include "lunsen/cli/graph_output.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/cli/graphviz.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cwb-export/agents.h"
#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/lts/dot.h"

namespace lunsen::cli {
namespace {

/// Graphviz takes minutes beyond this, for a picture that nobody can read.
constexpr std::size_t mostDrawnTransitions = 1000;

void draw(const Lts& lts, const std::string& path) {
  if (lts.transitionCount() > mostDrawnTransitions) {
    throw InputError({path},
                     fmt::format("a picture may have {}, and this graph has {}",
                                 counted(mostDrawnTransitions, "transition"),
                                 fmt::group_digits(lts.transitionCount())),
                     "minimise it, hide actions, or write a .dot file");
  }
  drawSvg(path, [&](std::ostream& dot) { writeDot(dot, lts); });
}

}  // namespace

std::string extensionOf(const std::string& path) {
  return llvm::StringRef(std::filesystem::path(path).extension().string()).lower();
}

void requireGraphOutput(const Options& options) {
  static const std::set<std::string> formats{".aut", ".cwb", ".dot", ".svg"};
  if (options.output.empty()) {
    return;
  }
  if (!formats.contains(extensionOf(options.output))) {
    throw InputError({options.output}, "the format of this file is not known",
                     "its name must end in .aut, .cwb, .dot or .svg");
  }
  const OutputFile trial(options.output);
}

void writeGraph(const Lts& lts, const Model& model, const Invocation& invocation) {
  const std::string& path = invocation.options.output;
  const std::string format = extensionOf(path);
  if (path.empty()) {
    return;
  }
  if (format == ".svg") {
    draw(lts, path);
    return;
  }
  OutputFile file(path);
  if (format == ".aut") {
    writeAut(file.stream(), lts, {path, invocation.options.load.silentLabel});
  } else if (format == ".dot") {
    writeDot(file.stream(), lts);
  } else {
    cwb::writeAgents(file.stream(),
                     toSystem(lts, model.name(), cwb::ActionNames(model.alphabet())));
  }
  file.commit();
  invocation.log("wrote " + path);
}

std::string describeSize(std::uint64_t states, std::uint64_t transitions) {
  return counted(states, "state") + ", " + counted(transitions, "transition");
}

Json sizeAsJson(std::uint64_t states, std::uint64_t transitions) {
  return {{"states", states}, {"transitions", transitions}};
}

}  // namespace lunsen::cli
