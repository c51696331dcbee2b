#pragma once

#include <antlr4-runtime.h>

namespace lunsen {

/// The same token in a third of the room. Its text is always that of the source.
std::unique_ptr<antlr4::Token> compacted(const antlr4::Token& token);

/// Tokens are most of what a long text costs while it is parsed.
template <class Lexer>
class CompactLexer : public Lexer {
public:
  using Lexer::Lexer;

  std::unique_ptr<antlr4::Token> nextToken() override { return compacted(*Lexer::nextToken()); }
};

}  // namespace lunsen
