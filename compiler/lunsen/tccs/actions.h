#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

// The names of visible actions. An element and a value are counted from 0.

namespace lunsen::tccs {

/// `link[1]!true`.
std::string actionOn(const Port& port, std::size_t element, char direction, std::uint64_t value,
                     const Types& types);

/// `get_a!(1,true)` or `put_v?2`.
std::string observerActionOn(const Register& variable, std::size_t element, char direction,
                             std::uint64_t value, const Types& types);

/// Every action that the observer could take part in.
std::vector<std::string> alphabetOf(const Program& program);

}  // namespace lunsen::tccs
