#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

struct CheckOptions {
  /// Admit only the paper's syntax and its four rules for calls.
  bool strict = false;
  /// Values that take the place of those that `const` declarations give.
  std::vector<ast::Definition> overrides;
  /// To be checked in the program's outermost scope.
  std::vector<ast::Expr> predicates;
  /// For real-time machines, which have the type `time` and call their ports channels.
  bool isTimed = false;
  /// The values of the type `thread`, after `nobody`. They are known once the program is lowered.
  std::vector<std::string> threadNames{"somebody"};
  /// What the quantifiers of formulas range over, in the program's outermost scope.
  std::vector<ast::Binder> domains;
  /// Braces with no bound of their own may have so many open copies for each thread.
  unsigned copiesOfThread = 1;

  const char* portNoun() const { return isTimed ? "channel" : "port"; }
};

/// Checks scopes, types and calls. Throws `InputError` with every error it finds.
checked::Program checkProgram(const ast::Program& program, const CheckOptions& options,
                              Diagnostics& diagnostics);

}  // namespace lunsen
