#pragma once

#include <span>

#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen {

/// Gives the type `name` to each of our own closing words, such as `endfor` or `until`, that has no
/// open block to close. A grammar cannot tell: `p! endfor` has both readings.
void freeUnneededClosers(const AntlrText& text, std::span<antlr4::Token* const> tokens,
                         std::size_t name);

}  // namespace lunsen
