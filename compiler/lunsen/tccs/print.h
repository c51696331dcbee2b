#pragma once

#include <iosfwd>

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Writes the program as a `.tccs` file.
void print(std::ostream& output, const Program& program);

/// The procedure and the line: `Run_L12`.
std::string agentStem(const Program& program, const Agent& agent);

/// `start3` or `finish3`, after the thread's number.
std::string signalName(const Signal& signal);

}  // namespace lunsen::tccs
