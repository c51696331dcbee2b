#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/csp/names/types.h"

namespace lunsen::csp {

/// A name that is no type is a rigid variable. `elementOf` gives the type that a definition
/// declares.
TypeId typeOfAnnotation(const Annotation& annotation, Types& types,
                        llvm::function_ref<TypeId(DefinitionId)> elementOf);

}  // namespace lunsen::csp
