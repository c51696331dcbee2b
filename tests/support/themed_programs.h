#pragma once

#include <string>

namespace lunsen::tests {

/// A small well-typed program with loops, jumps, `idle`, indexed labels, functions and `ref`, and
/// with the data of one or two themes. Like any random program it has the boolean `v1`, the level
/// `v2`, the visible ports `show` and `p5`, and the label `here`.
std::string themedProgram(unsigned seed);

}  // namespace lunsen::tests
