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
  const TypeId range = scope.types().range(*low, *high);
  if (!scope.types().hasCodes(range)) {
    scope.error(type.range,
                fmt::format("a type may have at most {}", counted(Types::mostValues, "value")));
    return TypeId::Invalid;
  }
  return range;
}

TypeId resolvePartType(Scope& scope, const ast::Type& type) {
  const TypeId part = resolveValueType(scope, type);
  if (scope.types().innermostOf(part) == TypeId::RealTime) {
    scope.error(type.range, "only a variable or an array can hold a time");
    return TypeId::Invalid;
  }
  return part;
}

TypeId resolveArray(Scope& scope, const ast::Type& type) {
  std::vector<TypeId> dimensions;
  for (const ast::Type& index : std::span(type.parts).first(type.parts.size() - 1)) {
    dimensions.push_back(resolveValueType(scope, index));
  }
  const TypeId array = scope.types().array(dimensions, resolveValueType(scope, type.parts.back()));
  const TypeId index = indexTypeOf(scope, scope.types().dimensionsOf(array), type.range);
  return index == TypeId::Invalid ? index : array;
}

TypeId resolveTuple(Scope& scope, const ast::Type& type) {
  std::vector<TypeId> parts;
  for (const ast::Type& part : type.parts) {
    parts.push_back(resolvePartType(scope, part));
  }
  std::vector<std::string> fields;
  for (const ast::Name& field : type.names) {
    if (llvm::is_contained(fields, field.text)) {
      scope.error(field.range, fmt::format("'{}' is in this record twice", field.text));
    }
    fields.push_back(field.text);
  }
  return scope.types().tuple(std::move(parts), std::move(fields));
}

TypeId resolveCompound(Scope& scope, const ast::Type& type) {
  if (type.kind == TypeKind::Set) {
    return setTypeOf(scope, resolveType(scope, type.parts.front()), type.range);
  }
  if (type.kind == TypeKind::Queue) {
    return queueTypeOf(scope, type.bounds.front(), resolvePartType(scope, type.parts.front()));
  }
  return type.kind == TypeKind::Array ? resolveArray(scope, type) : resolveTuple(scope, type);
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
    case TypeKind::Tuple:
    case TypeKind::Array:
    case TypeKind::Record:
    case TypeKind::Set:
    case TypeKind::Queue:
      break;
  }
  const TypeId compound = resolveCompound(scope, type);
  return fitsSizeLimit(scope, compound, type.range) ? compound : TypeId::Invalid;
}

TypeId resolveValueType(Scope& scope, const ast::Type& type) {
  const TypeId id = resolveType(scope, type);
  if (scope.context().options.strict && scope.types()[id].isArray()) {
    scope.error(type.range, "--strict does not allow an array as a value");
  }
  return id;
}

TypeId setTypeOf(Scope& scope, TypeId member, SourceRange range) {
  if (scope.types().valueCount(member) > mostElements) {
    scope.error(range, fmt::format("the members of a set must be of a type with at most {}",
                                   counted(mostElements, "value")));
    return TypeId::Invalid;
  }
  return scope.types().set(member);
}

TypeId queueTypeOf(Scope& scope, const ast::Expr& capacity, TypeId item) {
  constexpr Integer mostPlaces = 1024;
  const std::optional<Integer> places = constantNumber(scope, capacity);
  if (places && (*places < 1 || *places > mostPlaces)) {
    scope.error(capacity.range, fmt::format("a queue or a buffer must have from 1 to {}",
                                            counted(mostPlaces, "place")));
    return TypeId::Invalid;
  }
  return places ? scope.types().queue(*places, item) : TypeId::Invalid;
}

TypeId resolveTypeName(Scope& scope, const ast::Name& name) {
  TypeEntry* const entry = scope.findType(name.text);
  if (entry == nullptr && name.text == "thread" && scope.threadType()) {
    return *scope.threadType();
  }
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
  return fitsSizeLimit(scope, index, range) ? index : TypeId::Invalid;
}

}  // namespace lunsen::checked
