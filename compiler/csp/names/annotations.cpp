#include "lunsen/compiler/csp/names/annotations.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::csp {
namespace {

using PartKind = Annotation::Part::Kind;

TypeId typeNamed(std::string_view name, Types& types) {
  static const std::map<std::string_view, TypeKind> kinds{{"Int", TypeKind::Number},
                                                          {"Bool", TypeKind::Boolean},
                                                          {"Char", TypeKind::Character},
                                                          {"Proc", TypeKind::Process},
                                                          {"Event", TypeKind::Event}};
  return kinds.contains(name) ? types.make(kinds.at(name)) : types.make(TypeKind::Rigid, {}, name);
}

TypeId compoundType(PartKind kind, std::vector<TypeId> operands, Types& types) {
  static const std::map<PartKind, TypeKind> kinds{
      {PartKind::Set, TypeKind::Set},           {PartKind::Sequence, TypeKind::Sequence},
      {PartKind::Map, TypeKind::Map},           {PartKind::Tuple, TypeKind::Tuple},
      {PartKind::Function, TypeKind::Function}, {PartKind::Dot, TypeKind::Dot},
      {PartKind::Dotable, TypeKind::Dotable}};
  const TypeKind last = operands.empty() ? TypeKind::Tuple : types[operands.back()].kind;
  if (kind == PartKind::Extendable || (kind == PartKind::Dotable && last == TypeKind::Variable)) {
    // It may lack any fields.
    return types.variable();
  }
  if (kind == PartKind::Dotable && last == TypeKind::Dotable) {
    const TypeId rest = operands.back();
    operands.pop_back();
    llvm::append_range(operands, types[rest].parts);
  }
  return types.make(kinds.at(kind), std::move(operands));
}

}  // namespace

TypeId typeOfAnnotation(const Annotation& annotation, Types& types,
                        llvm::function_ref<TypeId(DefinitionId)> elementOf) {
  std::vector<TypeId> stack;
  for (const Annotation::Part& part : annotation.parts) {
    if (part.kind == PartKind::Name) {
      stack.push_back(part.definition ? elementOf(idAt<DefinitionId>(*part.definition))
                                      : typeNamed(part.word.range.text(), types));
      continue;
    }
    std::vector<TypeId> operands(stack.end() - static_cast<std::ptrdiff_t>(part.operandCount),
                                 stack.end());
    stack.resize(stack.size() - operands.size());
    stack.push_back(compoundType(part.kind, std::move(operands), types));
  }
  return stack.back();
}

}  // namespace lunsen::csp
