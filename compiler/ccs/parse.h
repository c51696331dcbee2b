#pragma once

#include <functional>

#include "lunsen/compiler/ccs/ast.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::workbench {

// Each of these throws `InputError` with every syntax error it finds.

/// Anything but a definition. `agent X;`, which asks for one, is a command too.
struct Command {
  Word word;
  SourceRange arguments;
};

using CommandHandler = std::function<void(const Command&)>;

/// Adds the definitions of a text, and hands over its other commands, all in order.
void parseCommands(SourceRange text, Definitions& definitions, const CommandHandler& handle,
                   Diagnostics& diagnostics);

AgentSyntax parseAgent(SourceRange text, Diagnostics& diagnostics);

// Text that `isInProgram` may have Lunsen's comments.

FormulaSyntax parseFormula(SourceRange text, Diagnostics& diagnostics, bool isInProgram = false);

LinearSyntax parseLinear(SourceRange text, Diagnostics& diagnostics, bool isInProgram = false);

/// As an agent writes it.
Word parseAction(SourceRange text, Diagnostics& diagnostics);

/// As a modality lists them.
ActionList parseActions(SourceRange text, Diagnostics& diagnostics, bool isInProgram = false);

}  // namespace lunsen::workbench
