#include "lunsen/runtime/lts/dot.h"

#include <ostream>

#include <fmt/format.h>

#include "lunsen/runtime/lts/printable.h"

namespace lunsen {

std::string escapedForDot(std::string_view name) {
  // Graphviz reads no more than 16 kB of a string at a time. It skips an escaped line end.
  constexpr std::size_t longestLine = 8000;
  std::string text;
  std::size_t lineStart = 0;
  for (const char character : printable(name)) {
    const bool continuesCharacter = (static_cast<unsigned char>(character) & 0xC0) == 0x80;
    if (text.size() - lineStart >= longestLine && !continuesCharacter) {
      text += "\\\n";
      lineStart = text.size();
    }
    if (character == '"' || character == '\\') {
      text += '\\';
    }
    text += character;
    if (character == '&') {
      text += "amp;";
    }
  }
  return text;
}

void writeDot(std::ostream& output, const Lts& lts) {
  output << "digraph lts {\n"
            "  graph [rankdir=LR, nodesep=0.25, ranksep=0.25];\n"
            "  node [shape=circle, width=0.35, margin=0, fontname=Helvetica, fontsize=11];\n"
            "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];\n";
  output << fmt::format("  {} [style=filled, fillcolor=lightblue];\n", lts.initial);
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      const char* style = edge.label == Label::Tau ? ", style=dashed, color=gray50" : "";
      output << fmt::format("  {} -> {} [label=\"{}\"{}];\n", state, edge.target,
                            escapedForDot(lts.labels[edge.label]), style);
    }
  }
  output << "}\n";
}

}  // namespace lunsen
