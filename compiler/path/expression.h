#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lunsen/compiler/source/source_file.h"
#include "lunsen/runtime/support/table.h"
#include "lunsen/runtime/system/operators.h"

namespace lunsen::path {

enum class Procedure : std::uint32_t {};

struct Pattern {
  enum class Kind : std::uint8_t { Name, Sequence, Choice, Star, Braces };

  Kind kind = Kind::Name;
  SourceRange range;
  Procedure procedure{};
  std::vector<Pattern> parts;
  /// The `N` of `N:{...}`.
  std::optional<SourceRange> bound;
};

struct Path {
  SourceRange range;
  Pattern pattern;
  /// The paper's S(p), in ascending order.
  std::vector<Procedure> procedures;
  /// It stands for a `&`: a choice among all the procedures of the paths that are connected.
  bool isExclusion = false;
  bool hasBraces = false;
};

/// Paths that all have to be obeyed, after Berzins and Kapur, "Denotational and Axiomatic
/// Definitions for Path Expressions".
struct Expression {
  SourceRange range;
  std::vector<Path> paths;
  Interner<Procedure, std::string> names;
  /// Where each is first written.
  Table<Procedure, SourceRange> mentions;
};

/// `constant` and the weighted counts of the procedures add up to at least 0.
struct Inequality {
  Wide constant = 0;
  std::map<Procedure, Wide> weights;

  Wide weightOf(Procedure procedure) const {
    return weights.contains(procedure) ? weights.at(procedure) : 0;
  }
};

struct CountingInvariant {
  std::string name;
  std::vector<Inequality> inequalities;
};

struct PathFile {
  Expression expression;
  std::vector<CountingInvariant> invariants;
};

/// The procedures of a pattern, in ascending order.
std::vector<Procedure> proceduresIn(const Pattern& pattern);

}  // namespace lunsen::path
