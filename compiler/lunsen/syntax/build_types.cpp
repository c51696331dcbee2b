#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/syntax/builder.h"

namespace lunsen::ast {

Type Builder::build(Grammar::TypeContext* tree) {
  return usedType(tree, anyType(tree));
}

/// A type that is used, where the paper allows only a name.
template <class Tree>
Type Builder::usedType(Tree* tree, Type type) {
  if (type.kind != Type::Kind::Named) {
    noteAddition(tree, "a type written in place");
  }
  return type;
}

Type Builder::build(Grammar::SimpleTypeContext* tree) {
  return usedType(tree, anyType(tree));
}

Type Builder::definedType(Grammar::TypeContext* tree) {
  Type type = anyType(tree);
  if (type.kind == Type::Kind::Named) {
    noteAddition(tree, "a second name for a type");
  }
  return type;
}

Type Builder::anyType(Grammar::TypeContext* tree) {
  const std::vector<Grammar::SimpleTypeContext*> parts = tree->simpleType();
  if (parts.size() == 1) {
    return anyType(parts.front());
  }
  return {.kind = Type::Kind::Tuple, .range = text_.rangeOf(tree), .parts = buildAll(parts)};
}

Type Builder::anyType(Grammar::SimpleTypeContext* tree) {
  Type type{.range = text_.rangeOf(tree)};
  if (auto* named = dynamic_cast<Grammar::NamedTypeContext*>(tree)) {
    type.names = {nameOf(named->name())};
  } else if (auto* range = dynamic_cast<Grammar::RangeTypeContext*>(tree)) {
    noteAddition(tree, "a range");
    type.kind = Type::Kind::Range;
    type.bounds = buildAll(range->sum());
  } else if (auto* enumeration = dynamic_cast<Grammar::EnumerationTypeContext*>(tree)) {
    type.kind = Type::Kind::Enumeration;
    type.ordered = enumeration->ORDERED() != nullptr;
    type.names = buildAll(enumeration->constant());
  } else if (auto* array = dynamic_cast<Grammar::ArrayTypeContext*>(tree)) {
    type.kind = Type::Kind::Array;
    type.parts = buildAll(array->indexTypes()->type());
    type.parts.push_back(build(array->type()));
  } else if (auto* bracketed = dynamic_cast<Grammar::BracketedTypeContext*>(tree)) {
    noteAddition(tree, "brackets around a type");
    return anyType(bracketed->type());
  } else {
    return dataType(tree);
  }
  return type;
}

Type Builder::dataType(Grammar::SimpleTypeContext* tree) {
  noteAddition(tree->start, "'" + tree->start->getText() + "'");
  Type type{.kind = Type::Kind::Record, .range = text_.rangeOf(tree)};
  if (auto* set = dynamic_cast<Grammar::SetTypeContext*>(tree)) {
    type.kind = Type::Kind::Set;
    type.parts = {build(set->type())};
  } else if (auto* queue = dynamic_cast<Grammar::QueueTypeContext*>(tree)) {
    type.kind = Type::Kind::Queue;
    type.bounds = {build(queue->expression())};
    type.parts = {build(queue->type())};
  } else {
    for (Grammar::FieldContext* field : dynamic_cast<Grammar::RecordTypeContext&>(*tree).field()) {
      llvm::append_range(type.names, buildAll(field->name()));
      type.parts.resize(type.names.size(), build(field->type()));
    }
  }
  return type;
}

Name Builder::build(Grammar::ConstantContext* tree) const {
  return nameOf(tree);
}

}  // namespace lunsen::ast
