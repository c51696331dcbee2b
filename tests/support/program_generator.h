#pragma once

#include <string>

namespace lunsen::tests {

/// A small well-typed program. Every other run of eight seeds gives themed programs. Of the rest,
/// an even seed keeps to the paper's language; an odd one uses the additions too, with the labels
/// `here` and `there` and an invariant over each kind of thing. Two in three of those have
/// `either`, `choose`, and choices, loops and calls inside `atomic`.
std::string randomProgram(unsigned seed);

}  // namespace lunsen::tests
