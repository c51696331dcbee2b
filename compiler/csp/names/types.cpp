#include "lunsen/compiler/csp/names/types.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::csp {
namespace {

/// For each operation, which also bounds its recursion.
constexpr std::size_t mostSteps = 1000;
constexpr std::size_t mostStepsToShow = 30;

}  // namespace

TypeId Types::parse(std::string_view signature) {
  std::map<char, TypeId> variables;
  std::vector<TypeId> parts;
  while (!signature.empty()) {
    parts.push_back(parseOne(signature, variables));
  }
  return parts.size() == 1 ? parts.front() : make(TypeKind::Function, parts);
}

Types::Fit Types::unify(TypeId left, TypeId right) {
  beginOperation();
  if (!unifyParts(left, right)) {
    return Fit::Clashes;
  }
  return isUnsure_ ? Fit::Unsure : Fit::Agrees;
}

TypeId Types::instanceOf(TypeId id) {
  beginOperation();
  Copies copies;
  return copy(id, copies);
}

std::string Types::show(TypeId id) {
  stepsLeft_ = mostStepsToShow;
  std::map<TypeId, char> letters;
  return showPart(id, letters);
}

void Types::beginOperation() {
  stepsLeft_ = mostSteps;
  isUnsure_ = false;
}

TypeId Types::find(TypeId id) {
  TypeId root = id;
  while (types_[root].link) {
    root = *types_[root].link;
  }
  while (id != root) {
    id = *std::exchange(types_[id].link, root);
  }
  return root;
}

TypeId Types::parseOne(std::string_view& rest, std::map<char, TypeId>& variables) {
  static const std::map<char, TypeKind> kinds{
      {'N', TypeKind::Number},   {'B', TypeKind::Boolean}, {'C', TypeKind::Character},
      {'P', TypeKind::Process},  {'E', TypeKind::Event},   {'{', TypeKind::Set},
      {'<', TypeKind::Sequence}, {'[', TypeKind::Map},     {'(', TypeKind::Tuple}};
  const char first = std::exchange(rest, rest.substr(1)).front();
  if (!kinds.contains(first)) {
    return variables.try_emplace(first, variable()).first->second;
  }
  std::vector<TypeId> parts;
  if (kinds.at(first) >= TypeKind::Set) {
    while (rest.find_first_of("}>])") != 0) {
      parts.push_back(parseOne(rest, variables));
    }
    rest.remove_prefix(1);
  }
  return make(kinds.at(first), parts);
}

bool Types::unifyParts(TypeId left, TypeId right) {
  left = find(left);
  right = find(right);
  if (left == right || !takeStep()) {
    return true;
  }
  if (types_[right].kind == TypeKind::Variable) {
    std::swap(left, right);
  }
  const Type first = types_[left];
  const Type second = types_[right];
  if (first.kind == TypeKind::Variable && !mayOccur(left, right)) {
    types_[left].link = right;
    return true;
  }
  if (first.kind == TypeKind::Dot || second.kind == TypeKind::Dot) {
    return unifyDots(left, right);
  }
  if (first.kind != second.kind || first.name != second.name) {
    return stepsLeft_ == 0;
  }
  if (first.kind == TypeKind::Dotable) {
    const auto fieldsOf = [&](const Type& type) {
      return spliced(std::span(type.parts).first(type.parts.size() - 1));
    };
    return unifyParts(first.parts.back(), second.parts.back()) &&
           unifyRows(fieldsOf(first), fieldsOf(second));
  }
  return std::ranges::equal(first.parts, second.parts,
                            [&](TypeId one, TypeId other) { return unifyParts(one, other); });
}

bool Types::mayOccur(TypeId variable, TypeId id) {
  return find(id) == variable || !takeStep() ||
         llvm::any_of((*this)[id].parts, [&](TypeId part) { return mayOccur(variable, part); });
}

TypeId Types::copy(TypeId id, Copies& copies) {
  id = find(id);
  if (const auto known = copies.byId.find(id); known != copies.byId.end()) {
    return known->second;
  }
  if (!takeStep()) {
    return variable();
  }
  Type type = types_[id];
  if (type.kind == TypeKind::Rigid) {
    return copies.byRigidName.try_emplace(type.name, variable()).first->second;
  }
  for (TypeId& part : type.parts) {
    part = copy(part, copies);
  }
  return copies.byId[id] = types_.add(std::move(type));
}

std::string Types::showPart(TypeId id, std::map<TypeId, char>& letters) {
  if (!takeStep()) {
    return "...";
  }
  const Type& type = (*this)[id];
  std::vector<std::string> parts;
  for (const TypeId part : type.parts) {
    parts.push_back(showPart(part, letters));
  }
  switch (type.kind) {
    case TypeKind::Variable:
      return {letters.try_emplace(find(id), static_cast<char>('a' + letters.size() % 26))
                  .first->second};
    case TypeKind::Number:
      return "Int";
    case TypeKind::Boolean:
      return "Bool";
    case TypeKind::Character:
      return "Char";
    case TypeKind::Process:
      return "Proc";
    case TypeKind::Event:
      return "Event";
    case TypeKind::Datatype:
    case TypeKind::Rigid:
      return std::string(type.name);
    case TypeKind::Set:
      return "{" + parts.front() + "}";
    case TypeKind::Sequence:
      return "<" + parts.front() + ">";
    case TypeKind::Map:
      return fmt::format("(| {} |)", fmt::join(parts, " => "));
    case TypeKind::Tuple:
      return fmt::format("({})", fmt::join(parts, ", "));
    case TypeKind::Function:
      return fmt::format("({}) -> {}", fmt::join(parts.begin(), parts.end() - 1, ", "),
                         parts.back());
    case TypeKind::Dot:
      return fmt::to_string(fmt::join(parts, "."));
    case TypeKind::Dotable:
      break;
  }
  return fmt::to_string(fmt::join(parts, " => "));
}

}  // namespace lunsen::csp
