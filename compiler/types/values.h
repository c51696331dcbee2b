#pragma once

#include "lunsen/compiler/types/data.h"

namespace lunsen {

/// Leaves as plain numbers.
class Numbers {
public:
  using Leaf = Wide;

  explicit Numbers(const Types& types) : types_(types) {}

  const Types& types() const { return types_; }
  static Wide constant(TypeId /*type*/, Integer value) { return value; }
  static Wide cast(TypeId /*type*/, Wide leaf) { return leaf; }
  static std::size_t known(Wide leaf) { return static_cast<std::size_t>(leaf); }
  static Wide apply(Operator op, Wide left, Wide right = 0) { return applyInRun(op, left, right); }
  static Wide select(Wide rank, std::span<const Wide> choices) { return choices[known(rank)]; }

  Wide pack(TypeId tuple, std::span<const Wide> parts) const;
  Wide unpack(TypeId tuple, Wide code, std::size_t part) const {
    return types_.part(tuple, static_cast<Integer>(code), part);
  }

private:
  const Types& types_;
};

using Calculator = Data<Numbers>;
using Leaves = Calculator::Value;

/// Nothing if the value is not in the compatible type `to`.
std::optional<Leaves> converted(const Types& types, std::span<const Wide> value, TypeId from,
                                TypeId to);

/// An action's name has no spaces. A plain tuple never has any.
enum class Spacing { Tight, AsWritten };

std::string showValue(const Types& types, TypeId type, std::span<const Wide> value,
                      Spacing spacing = Spacing::AsWritten);

/// `a[1,2]` for an element of an array, counted from 0 through all its dimensions; or else just
/// `a`.
std::string elementName(const Types& types, const std::string& name, TypeId type,
                        std::size_t element);

}  // namespace lunsen
