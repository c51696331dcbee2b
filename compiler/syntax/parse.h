#pragma once

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/compiler/syntax/ast.h"

namespace lunsen {

/// Both throw `InputError` with every syntax error they find.
ast::Program parseProgram(SourceRange text, Diagnostics& diagnostics);
ast::Expr parseExpression(SourceRange text, Diagnostics& diagnostics);

}  // namespace lunsen
