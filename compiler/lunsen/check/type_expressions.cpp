#include "lunsen/compiler/lunsen/check/type_expressions.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/constants.h"

namespace lunsen::checked {
namespace {

using TypeKind = ast::Type::Kind;

constexpr std::uint64_t mostElements = 1 << 16;

TypeId enumerationOf(Scope& scope, const ast::Type& type, std::string name) {
  std::vector<std::string> constants;
  std::set<std::string> seen;
  for (const ast::Name& constant : type.names) {
    if (!seen.insert(constant.text).second) {
      scope.error(constant.range, fmt::format("'{}' is in this type twice", constant.text));
    }
    constants.push_back(constant.text);
  }
  return scope.types().enumeration(std::move(name), std::move(constants), type.ordered);
}

TypeId declareEnumeration(Scope& scope, const ast::Type& type, std::string name) {
  const TypeId id = enumerationOf(scope, type, std::move(name));
  for (const ast::Name& constant : type.names) {
    scope.declareEnumerator(constant, id);
  }
  return id;
}

TypeId withinLimit(Scope& scope, TypeId type, SourceRange range) {
  if (scope.types().valueCount(type) > Types::mostValues) {
    scope.error(range,
                fmt::format("a type may have at most {}", counted(Types::mostValues, "value")));
    return TypeId::Invalid;
  }
  return fitsTupleLimit(scope, type, range) ? type : TypeId::Invalid;
}

TypeId resolveRange(Scope& scope, const ast::Type& type) {
  const std::optional<Integer> low = constantNumber(scope, type.bounds.front());
  const std::optional<Integer> high = constantNumber(scope, type.bounds.back());
  if (!low || !high) {
    return TypeId::Invalid;
  }
  if (*low > *high) {
    scope.error(type.range, fmt::format("the range {}..{} is empty", *low, *high));
    return TypeId::Invalid;
  }
  return withinLimit(scope, scope.types().range(*low, *high), type.range);
}

std::vector<TypeId> resolveAll(Scope& scope, std::span<const ast::Type> types,
                               std::string_view what) {
  std::vector<TypeId> resolved;
  for (const ast::Type& type : types) {
    resolved.push_back(resolveValueType(scope, type, what));
  }
  return resolved;
}

TypeId resolveArray(Scope& scope, const ast::Type& type) {
  const std::span<const ast::Type> indices(type.parts.data(), type.parts.size() - 1);
  const TypeId array = scope.types().array(resolveAll(scope, indices, "an index"),
                                           resolveType(scope, type.parts.back()));
  const bool valid = indexTypeOf(scope, scope.types()[array].parts, type.range) != TypeId::Invalid;
  return valid ? array : TypeId::Invalid;
}

}  // namespace

void declareEnumerators(Scope& scope, const ast::Type& type) {
  if (type.kind == TypeKind::Enumeration) {
    declareEnumeration(scope, type, "");
  }
  for (const ast::Type& part : type.parts) {
    declareEnumerators(scope, part);
  }
}

void declareNamedType(Scope& scope, const ast::TypeDeclaration& declaration) {
  TypeEntry entry{&declaration.type, &scope};
  if (declaration.type.kind == TypeKind::Enumeration) {
    entry.meaning = declareEnumeration(scope, declaration.type, declaration.name.text);
  } else {
    declareEnumerators(scope, declaration.type);
  }
  scope.declareType(declaration.name, entry);
}

TypeId resolveType(Scope& scope, const ast::Type& type) {
  const Nesting nesting(scope.context(), type.range);
  switch (type.kind) {
    case TypeKind::Named:
      return resolveTypeName(scope, type.names.front());
    case TypeKind::Enumeration:
      return enumerationOf(scope, type, "");
    case TypeKind::Range:
      return resolveRange(scope, type);
    case TypeKind::Array:
      return resolveArray(scope, type);
    case TypeKind::Tuple:
      break;
  }
  const TypeId tuple = scope.types().tuple(resolveAll(scope, type.parts, "a part of a tuple"));
  return withinLimit(scope, tuple, type.range);
}

TypeId resolveValueType(Scope& scope, const ast::Type& type, std::string_view what) {
  const TypeId resolved = resolveType(scope, type);
  if (scope.types()[resolved].kind == Type::Kind::Array) {
    scope.error(type.range, fmt::format("{} cannot be an array", what),
                "only variables can; use a tuple, or one element at a time");
    return TypeId::Invalid;
  }
  return resolved;
}

TypeId resolveTypeName(Scope& scope, const ast::Name& name) {
  TypeEntry* const entry = scope.findType(name.text);
  if (entry == nullptr) {
    scope.reportUnknown(name, Scope::Kind::Type);
    return TypeId::Invalid;
  }
  return resolve(*entry, name, resolveType).value_or(TypeId::Invalid);
}

TypeId indexTypeOf(Scope& scope, std::vector<TypeId> dimensions, SourceRange range) {
  const TypeId index = scope.types().indexType(std::move(dimensions));
  if (scope.types().valueCount(index) > mostElements) {
    scope.error(range,
                fmt::format("an array may have at most {}", counted(mostElements, "element")));
    return TypeId::Invalid;
  }
  return fitsTupleLimit(scope, index, range) ? index : TypeId::Invalid;
}

}  // namespace lunsen::checked
