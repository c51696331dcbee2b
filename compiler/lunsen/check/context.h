#pragma once

#include <map>

#include "lunsen/compiler/lunsen/check/check.h"
#include "lunsen/compiler/path/expression.h"

namespace lunsen::checked {

struct PassedPort {
  PortId argument{};
  PortId parameter{};
  SourceRange range;
};

struct CallSite {
  ProcedureId caller{};
  ProcedureId callee{};
  SourceRange range;
  bool isTail = false;
  bool inAtomic = false;
  /// Whether the `out` and `inout` arguments are just the caller's own, in order.
  bool passesResultsOn = false;
  std::vector<PassedPort> ports;
  /// The variables that are passed to `ref` parameters, whole or in part.
  std::vector<std::pair<VariableId, SourceRange>> references;
};

/// A `par` or a communication, which cannot be part of one step.
struct ConcurrentCommand {
  SourceRange range;
  std::string_view what;
};

constexpr const char* hintOnAtomic = "a block is one step of one thread";

/// The paths that one procedure, or the program, declares.
struct DeclaredPaths {
  ProcedureId owner{};
  path::Expression expression;
  Table<path::Procedure, ProcedureId> procedures;
  /// The stated bounds, by where they stand in the text.
  std::map<std::uint32_t, Integer> bounds;
};

/// What all parts of the checker share.
struct Context {
  const CheckOptions& options;
  Diagnostics& diagnostics;
  Program program;
  std::vector<CallSite> calls;
  std::map<std::string, LabelId> labels;
  std::map<LabelId, TypeId> labelIndexTypes;
  /// The first in each procedure.
  std::map<ProcedureId, ConcurrentCommand> concurrentCommands;

  std::size_t depth = 0;
  std::vector<DeclaredPaths> paths;
  /// Of the variables so far.
  std::size_t elements = 0;
  /// For `--strict`, under which a numeral is only the name of a constant.
  bool refusesNumbers = false;
};

/// Bounds the checker's recursion, which runs on through definitions that stand later in the text.
class Nesting {
public:
  Nesting(Context& context, SourceRange range) : context_(context) {
    constexpr std::size_t greatestDepth = 1500;
    if (++context_.depth > greatestDepth) {
      failAt(range, "too many definitions wait for later ones", "declare this one earlier");
    }
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --context_.depth; }

private:
  Context& context_;
};

}  // namespace lunsen::checked
