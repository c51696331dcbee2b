#include "lunsen/compiler/parsing/compact_token.h"

namespace lunsen {
namespace {

class CompactToken : public antlr4::WritableToken {
public:
  explicit CompactToken(const antlr4::Token& token)
      : source_(token.getTokenSource()),
        begin_(static_cast<std::uint32_t>(token.getStartIndex())),
        end_(static_cast<std::uint32_t>(token.getStopIndex() + 1)),
        line_(static_cast<std::uint32_t>(token.getLine())),
        column_(static_cast<std::uint32_t>(token.getCharPositionInLine())),
        type_(static_cast<std::int16_t>(token.getType())),
        channel_(static_cast<std::uint16_t>(token.getChannel())) {}

  std::string getText() const override {
    if (getType() == antlr4::Token::EOF) {
      return "<EOF>";
    }
    return getInputStream()->getText(antlr4::misc::Interval(getStartIndex(), getStopIndex()));
  }

  std::size_t getType() const override { return static_cast<std::size_t>(type_); }
  std::size_t getLine() const override { return line_; }
  std::size_t getCharPositionInLine() const override { return column_; }
  std::size_t getChannel() const override { return channel_; }
  std::size_t getTokenIndex() const override { return index_; }
  std::size_t getStartIndex() const override { return begin_; }
  std::size_t getStopIndex() const override { return std::size_t{end_} - 1; }
  antlr4::TokenSource* getTokenSource() const override { return source_; }
  antlr4::CharStream* getInputStream() const override { return source_->getInputStream(); }
  std::string toString() const override { return getText(); }

  void setText(const std::string& /*text*/) override {
    throw std::logic_error("a token has no text of its own");
  }
  void setType(std::size_t type) override { type_ = static_cast<std::int16_t>(type); }
  void setLine(std::size_t line) override { line_ = static_cast<std::uint32_t>(line); }
  void setCharPositionInLine(std::size_t column) override {
    column_ = static_cast<std::uint32_t>(column);
  }
  void setChannel(std::size_t channel) override { channel_ = static_cast<std::uint16_t>(channel); }
  void setTokenIndex(std::size_t index) override { index_ = static_cast<std::uint32_t>(index); }

private:
  antlr4::TokenSource* source_;
  std::uint32_t begin_;
  std::uint32_t end_;
  std::uint32_t line_;
  std::uint32_t column_;
  std::uint32_t index_ = 0;
  /// Signed, since ANTLR's type for the end of the text is -1.
  std::int16_t type_;
  std::uint16_t channel_;
};

}  // namespace

std::unique_ptr<antlr4::Token> compacted(const antlr4::Token& token) {
  return std::make_unique<CompactToken>(token);
}

}  // namespace lunsen
