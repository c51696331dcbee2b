#pragma once

#include "lunsen/compiler/ccs/ast.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/ccs/system.h"

namespace lunsen::workbench {

struct ResolvedAgent {
  ccs::System system;
  ccs::TermId root{};
};

/// When a name with no definition is an error: at once, or only when a step depends on it.
enum class Lookup { Eager, Lazy };

/// An agent with all that it uses. Throws `InputError` for names that are not defined and for
/// unguarded recursion.
ResolvedAgent resolveAgent(const Definitions& definitions, const AgentSyntax& agent, Lookup lookup,
                           Diagnostics& diagnostics);

/// `name` must be defined.
ResolvedAgent resolveAgent(const Definitions& definitions, const std::string& name,
                           Diagnostics& diagnostics);

}  // namespace lunsen::workbench
