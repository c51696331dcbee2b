#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::crsm {

using MemberVisitor = llvm::function_ref<void(checked::Scope&, const std::optional<Member>&)>;

/// Visits a scope for each value of the family, in which its name is that constant. With no family,
/// it visits `outer` once.
void forEachMember(checked::Scope& outer, const std::optional<FamilySyntax>& family,
                   MemberVisitor visit);

/// `Train[2]`, or just `Train`.
std::string nameOfMember(const std::string& family, const std::optional<Member>& member,
                         const Types& types);

}  // namespace lunsen::crsm
