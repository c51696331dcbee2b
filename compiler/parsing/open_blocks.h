#pragma once

#include "lunsen/compiler/parsing/parse_state.h"
#include "lunsen/compiler/parsing/wording.h"

namespace lunsen {

/// The blocks and brackets of a text, as far as it has been read.
class OpenBlocks {
public:
  OpenBlocks(const ParseState& state, const Wording& wording);

  bool isCloser(TokenType token) const { return openers_.contains(token); }
  /// Those that the grammar takes at this point.
  std::vector<TokenType> closersAt(ParseState::Point point) const;

  /// Names the block that `closer` would close at the current place. Empty if there is none.
  std::string hintFor(TokenType closer) const;

private:
  std::optional<std::size_t> openerOf(TokenType closer, std::size_t place) const;
  std::size_t blamedOpener(TokenType closer, std::size_t opener) const;

  const ParseState& state_;
  const Wording& wording_;
  /// By closer.
  std::map<TokenType, std::vector<TokenType>> openers_;
};

}  // namespace lunsen
