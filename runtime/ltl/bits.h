#pragma once

#include <memory>

#include <llvm/ADT/BitVector.h>

namespace lunsen::ltl {

/// A set of small numbers. The search for loops joins some at every arc, where `SmallBitVector`
/// would take a third of its time, so the first 64 are one plain word.
class Bits {
public:
  Bits() = default;
  explicit Bits(std::uint64_t first) : first_(first) {}
  Bits(const Bits& other)
      : first_(other.first_), rest_(other.rest_ ? copyOf(*other.rest_) : nullptr) {}
  Bits(Bits&&) = default;
  Bits& operator=(const Bits& other) { return *this = Bits(other); }
  Bits& operator=(Bits&&) = default;
  ~Bits() = default;

  void insert(unsigned number) {
    if (number < inWord) {
      first_ |= std::uint64_t{1} << number;
      return;
    }
    rest().resize(std::max(rest().size(), number - inWord + 1));
    rest().set(number - inWord);
  }

  void add(const Bits& other) {
    first_ |= other.first_;
    if (other.rest_) {
      rest() |= *other.rest_;
    }
  }

  void keep(const Bits& other) {
    first_ &= other.first_;
    if (rest_) {
      *rest_ &= other.restOrNone();
    }
  }

  void remove(const Bits& other) {
    first_ &= ~other.first_;
    if (rest_) {
      rest_->reset(other.restOrNone());
    }
  }

  bool empty() const { return first_ == 0 && (!rest_ || rest_->none()); }

  bool isWithin(const Bits& other) const {
    return (first_ & ~other.first_) == 0 && (!rest_ || !rest_->test(other.restOrNone()));
  }

private:
  static constexpr unsigned inWord = 64;

  [[gnu::noinline]] static std::unique_ptr<llvm::BitVector> copyOf(const llvm::BitVector& bits) {
    return std::make_unique<llvm::BitVector>(bits);
  }

  [[gnu::noinline]] llvm::BitVector& rest() {
    rest_ = rest_ ? std::move(rest_) : copyOf({});
    return *rest_;
  }

  const llvm::BitVector& restOrNone() const {
    static const llvm::BitVector none;
    return rest_ ? *rest_ : none;
  }

  std::uint64_t first_ = 0;
  std::unique_ptr<llvm::BitVector> rest_;
};

}  // namespace lunsen::ltl
