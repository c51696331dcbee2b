#include "lunsen/cli/text_table.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen::cli {

std::vector<std::string> alignedLines(const std::vector<TableRow>& rows) {
  std::vector<std::size_t> widths(rows.empty() ? 0 : rows.front().size());
  for (const TableRow& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max<std::size_t>(widths[column], characterCount(row[column]));
    }
  }
  std::vector<std::string> lines;
  for (const TableRow& row : rows) {
    std::string line;
    for (const auto& [cell, width] : llvm::zip(row, widths)) {
      line += width == 0 ? "" : cell + std::string(width - characterCount(cell) + 2, ' ');
    }
    lines.push_back(llvm::StringRef(line).rtrim().str());
  }
  return lines;
}

std::string indented(const std::vector<std::string>& lines, std::size_t spaces) {
  std::string text;
  for (const std::string& line : lines) {
    text.append(spaces, ' ').append(line).append("\n");
  }
  return text;
}

}  // namespace lunsen::cli
