#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Declares the constants of every enumeration that is written inside `type`.
void declareEnumerators(Scope& scope, const ast::Type& type);

void declareNamedType(Scope& scope, const ast::TypeDeclaration& declaration);

TypeId resolveType(Scope& scope, const ast::Type& type);

TypeId setTypeOf(Scope& scope, TypeId member, SourceRange range);
TypeId queueTypeOf(Scope& scope, const ast::Expr& capacity, TypeId item);

/// For a message, a parameter or a part, which in the paper cannot be an array.
TypeId resolveValueType(Scope& scope, const ast::Type& type);

TypeId resolveTypeName(Scope& scope, const ast::Name& name);

/// The type that selects an element of an array with these dimensions.
TypeId indexTypeOf(Scope& scope, std::vector<TypeId> dimensions, SourceRange range);

}  // namespace lunsen::checked
