#pragma once

#include <string>
#include <vector>

namespace lunsen::cli {

using TableRow = std::vector<std::string>;

/// A line for each row, with the columns in line. One that is empty throughout takes no room.
std::vector<std::string> alignedLines(const std::vector<TableRow>& rows);

/// Each line indented, and ended.
std::string indented(const std::vector<std::string>& lines, std::size_t spaces);

}  // namespace lunsen::cli
