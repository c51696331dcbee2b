#pragma once

#include <map>
#include <string>
#include <vector>

#include "lunsen/runtime/system/operators.h"

namespace lunsen::gcl {

/// A symbolic value has grown past what anybody would read.
struct TooLong : std::exception {};

/// A sum of multiples of variables, and of what is not linear, which stands as its text.
struct Sum {
  std::map<std::string, Integer> factors;
  Integer constant = 0;

  /// Throws `TooLong`.
  static Sum of(Operator op, const Sum& left, const Sum& right);
  std::string text() const;
};

/// A condition with its negations pushed inwards. The constructors simplify, and throw `TooLong`.
struct Constraint {
  enum class Kind { All, Any, Literal };

  Kind kind = Kind::All;
  std::vector<Constraint> parts;
  std::string literal;
  std::string opposite;

  static Constraint truth(bool value) { return {value ? Kind::All : Kind::Any}; }
  static Constraint variable(const std::string& name) {
    return {Kind::Literal, {}, name + " == true", name + " == false"};
  }
  static Constraint comparison(Operator op, const Sum& left, const Sum& right);
  static Constraint joined(Kind kind, std::vector<Constraint> parts);

  Constraint negated() const;
  std::string text() const;
  bool operator==(const Constraint&) const = default;
};

}  // namespace lunsen::gcl
