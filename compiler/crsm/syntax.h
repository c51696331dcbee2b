#pragma once

#include "lunsen/compiler/lunsen/syntax/ast.h"
#include "lunsen/compiler/types/time.h"

namespace lunsen::crsm {

/// Real-time machines as they were written. Types, expressions and commands are Lunsen's.

/// `name in T`, which asks for a copy for each value.
struct FamilySyntax {
  ast::Name name;
  ast::Type type;
};

struct TransitionSyntax {
  SourceRange range;
  std::vector<FamilySyntax> families;
  std::optional<ast::Expr> guard;
  ast::Command command;
  /// The command without its blanks.
  std::string spelling;

  /// Both are absent if no interval is written, and `high` alone if it is infinite.
  std::optional<ast::Expr> low;
  std::optional<ast::Expr> high;
  ast::Name target;
};

struct StateSyntax {
  ast::Name name;
  std::vector<TransitionSyntax> transitions;
};

struct MachineSyntax {
  /// Its name and declarations.
  ast::Routine routine;
  std::optional<FamilySyntax> family;
  std::vector<StateSyntax> states;
};

struct ActionSyntax {
  ast::Name name;
  /// Several are a tuple.
  std::optional<ast::Expr> index;
  std::optional<ast::Expr> value;
};

struct SuccessionSyntax {
  SourceRange range;
  ActionSyntax trigger;
  ActionSyntax response;
};

struct DeadlineSyntax {
  ast::Name name;
  std::optional<FamilySyntax> family;
  SuccessionSyntax succession;
  ast::Expr bound;
};

struct SystemSyntax {
  SourceRange text;
  /// Its name and declarations, with the channels as ports.
  ast::Routine routine;
  std::optional<ast::Expr> delta;
  std::vector<MachineSyntax> machines;
  std::vector<DeadlineSyntax> deadlines;
  std::vector<SuccessionSyntax> delays;
};

/// A line of a history.
struct EntrySyntax {
  Time time = 0;
  ast::Name machine;
  /// Without its blanks; empty for a machine's start.
  ast::Name command;
  ast::Name state;
};

}  // namespace lunsen::crsm
