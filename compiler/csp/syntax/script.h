#pragma once

#include <optional>
#include <string>

#include "lunsen/compiler/csp/syntax/annotation.h"

namespace lunsen::csp {

enum class BlockId : std::uint32_t {};

struct Assertion {
  enum class Kind { Refines, DeadlockFree, DivergenceFree, Deterministic, HasTrace };
  enum class Semantics { Traces, Failures, FailuresDivergences };

  Kind kind = Kind::Refines;
  Semantics semantics = Semantics::FailuresDivergences;
  bool isNegated = false;
  SourceRange range;
  /// The implementation, in a refinement.
  NodeId subject{};
  /// The specification, or the trace.
  std::optional<NodeId> other;
  /// A model or an option that lunsen lacks.
  std::optional<SourceRange> unsupported;
};

struct Declaration {
  enum class Kind {
    Clause,       ///< `parts` is a `Clause` node.
    Binding,      ///< A pattern and a value.
    Channel,      ///< Any type.
    Constructor,  ///< Any type.
    Import,       ///< `transparent` or `external`.
    Assertion,
    Print,     ///< A value.
    Module,    ///< A pattern for each parameter.
    Instance,  ///< The module's name, and the arguments.
    Annotation,
  };

  Kind kind = Kind::Clause;
  Identifier word;
  std::vector<NodeId> parts;
  /// Of a clause, the number of parameters in each pair of brackets.
  std::vector<std::size_t> arities;
  /// Of a constructor.
  NameId datatype{};
  /// Of a module.
  BlockId body{};
  Assertion assertion;
  Annotation annotation;
  /// It stands in a module before `exports`.
  bool isHidden = false;
};

using Block = std::vector<Declaration>;

/// A CSPM file and all that it includes, with its names as they are written.
struct Script {
  SourceRange text;
  Nodes nodes;
  Interner<NameId, std::string> names;
  /// Those of modules and of `let`.
  Table<BlockId, Block> blocks;
  Block top;
  /// What CSPM defines for every file.
  Block library;
  /// The process that was asked for, or `MAIN`.
  std::optional<NodeId> root;
};

}  // namespace lunsen::csp
