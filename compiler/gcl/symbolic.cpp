#include "lunsen/compiler/gcl/symbolic.h"

#include <span>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::gcl {
namespace {

using ConstraintKind = Constraint::Kind;

constexpr std::size_t longestText = 4000;

template <class Symbolic>
Symbolic ifShort(Symbolic value) {
  if (value.text().size() > longestText) {
    throw TooLong();
  }
  return value;
}

Integer exactly(Operator op, Integer left, Integer right) {
  const std::optional<Wide> result = apply(op, left, right);
  if (!result || !narrow(*result)) {
    throw TooLong();
  }
  return *narrow(*result);
}

Sum plusMultiple(Sum sum, const Sum& other, Integer factor) {
  const auto add = [&](Integer& total, Integer part) {
    total = exactly(Operator::Add, total, exactly(Operator::Multiply, part, factor));
  };
  add(sum.constant, other.constant);
  for (const auto& [name, own] : other.factors) {
    add(sum.factors[name], own);
  }
  std::erase_if(sum.factors, [](const auto& entry) { return entry.second == 0; });
  return ifShort(std::move(sum));
}

std::string operandText(const Sum& sum) {
  const std::string text = sum.text();
  return text.find_first_of(" -") == std::string::npos ? text : fmt::format("({})", text);
}

/// With what these literals make certain.
Constraint assuming(const Constraint& constraint, const std::vector<Constraint>& literals,
                    bool areTrue) {
  if (constraint.kind != ConstraintKind::Literal) {
    std::vector<Constraint> parts = constraint.parts;
    llvm::transform(parts, parts.begin(),
                    [&](const Constraint& part) { return assuming(part, literals, areTrue); });
    return parts == constraint.parts ? constraint
                                     : Constraint::joined(constraint.kind, std::move(parts));
  }
  for (const Constraint& known : literals) {
    if (known.literal == constraint.literal || known.opposite == constraint.literal) {
      return Constraint::truth((known.literal == constraint.literal) == areTrue);
    }
  }
  return constraint;
}

/// With no part of the same kind, and none twice.
std::vector<Constraint> flattened(ConstraintKind kind, const std::vector<Constraint>& parts) {
  std::vector<Constraint> flat;
  for (const Constraint& part : parts) {
    for (const Constraint& piece :
         part.kind == kind ? std::span(part.parts) : std::span(&part, 1)) {
      if (!llvm::is_contained(flat, piece)) {
        flat.push_back(piece);
      }
    }
  }
  return flat;
}

}  // namespace

Sum Sum::of(Operator op, const Sum& left, const Sum& right) {
  if (left.factors.empty() && right.factors.empty()) {
    return {{}, exactly(op, left.constant, right.constant)};
  }
  if (op == Operator::Negate) {
    return plusMultiple({}, left, -1);
  }
  if (op == Operator::Add || op == Operator::Subtract) {
    return plusMultiple(left, right, op == Operator::Add ? 1 : -1);
  }
  if (op == Operator::Multiply && (left.factors.empty() || right.factors.empty())) {
    return left.factors.empty() ? plusMultiple({}, right, left.constant)
                                : plusMultiple({}, left, right.constant);
  }
  return ifShort(
      Sum{{{fmt::format("({} {} {})", operandText(left),
                        op == Operator::Modulo ? "%" : spellingOf(op), operandText(right)),
            1}}});
}

std::string Sum::text() const {
  std::string text;
  const auto add = [&](Wide factor, const std::string& name) {
    const Wide size = factor < 0 ? -factor : factor;
    text += fmt::format("{0}{1}{0}", text.empty() ? "" : " ",
                        factor < 0 ? "-" : (text.empty() ? "" : "+"));
    text += size == 1 && !name.empty()
                ? name
                : fmt::format("{}{}{}", size, name.empty() ? "" : " * ", name);
  };
  for (const auto& [name, factor] : factors) {
    add(factor, name);
  }
  if (constant != 0 || text.empty()) {
    add(constant, "");
  }
  return text;
}

/// The variables go to the left, with the first of them positive, so that equal conditions look
/// alike.
Constraint Constraint::comparison(Operator op, const Sum& left, const Sum& right) {
  struct Signs {
    const char* own;
    const char* opposite;
    Operator mirrored;
  };
  static const std::map<Operator, Signs> signs{
      {Operator::Equal, {"==", "!=", Operator::Equal}},
      {Operator::NotEqual, {"!=", "==", Operator::NotEqual}},
      {Operator::Less, {"<", ">=", Operator::Greater}},
      {Operator::AtLeast, {">=", "<", Operator::AtMost}},
      {Operator::Greater, {">", "<=", Operator::Less}},
      {Operator::AtMost, {"<=", ">", Operator::AtLeast}}};
  Sum difference = plusMultiple(left, right, -1);
  if (difference.factors.empty()) {
    return truth(exactly(op, difference.constant, 0) != 0);
  }
  if (difference.factors.begin()->second < 0) {
    return comparison(signs.at(op).mirrored, plusMultiple({}, difference, -1), {});
  }
  const Integer bound = exactly(Operator::Negate, std::exchange(difference.constant, 0), 0);
  const auto written = [&](const char* sign) {
    return fmt::format("{} {} {}", difference.text(), sign, bound);
  };
  return {Kind::Literal, {}, written(signs.at(op).own), written(signs.at(op).opposite)};
}

/// Beside a literal, the other parts need only be right where that one does not decide.
Constraint Constraint::joined(Kind kind, std::vector<Constraint> parts) {
  Constraint decisive = truth(kind == Kind::Any);
  for (std::vector<Constraint> before; before != parts;) {
    before = parts;
    parts = flattened(kind, parts);
    std::vector<Constraint> literals;
    llvm::copy_if(parts, std::back_inserter(literals),
                  [](const Constraint& part) { return part.kind == Kind::Literal; });
    for (Constraint& part : parts) {
      if (part == decisive ||
          (part.kind == Kind::Literal && llvm::is_contained(literals, part.negated()))) {
        return decisive;
      }
      part = part.kind == Kind::Literal ? part : assuming(part, literals, kind == Kind::All);
    }
  }
  return parts.size() == 1 ? parts.front() : ifShort(Constraint{kind, std::move(parts)});
}

Constraint Constraint::negated() const {
  if (kind == Kind::Literal) {
    return {kind, {}, opposite, literal};
  }
  Constraint dual{kind == Kind::All ? Kind::Any : Kind::All};
  for (const Constraint& part : parts) {
    dual.parts.push_back(part.negated());
  }
  return dual;
}

std::string Constraint::text() const {
  if (kind == Kind::Literal) {
    return literal;
  }
  if (parts.empty()) {
    return kind == Kind::All ? "True" : "False";
  }
  std::vector<std::string> texts;
  for (const Constraint& part : parts) {
    texts.push_back(part.kind == Kind::Literal ? part.literal : fmt::format("({})", part.text()));
  }
  return fmt::to_string(fmt::join(texts, kind == Kind::All ? " ∧ " : " ∨ "));
}

}  // namespace lunsen::gcl
