#pragma once

#include "lunsen/compiler/parsing/open_blocks.h"

namespace lunsen {

/// A lexeme that was written for `meant`: a reserved word in the wrong case, or some other
/// language's closing word.
struct StandIn {
  std::size_t place;
  TokenType meant;
};

/// A stand-in passes for a name, so the error can show much later. This finds the last one, from
/// `earliest` on, that must be put right for reading to get past the current lexeme.
std::optional<StandIn> findStandIn(const ParseState& state, const Wording& wording,
                                   const OpenBlocks& blocks, std::size_t earliest);

}  // namespace lunsen
