#include "lunsen/compiler/crsm/families.h"

#include "lunsen/compiler/lunsen/check/type_expressions.h"

namespace lunsen::crsm {

void forEachMember(checked::Scope& outer, const std::optional<FamilySyntax>& family,
                   MemberVisitor visit) {
  constexpr std::uint64_t mostMembers = 200;
  if (!family) {
    visit(outer, std::nullopt);
    return;
  }
  checked::Scope around(outer, outer.procedure());
  declareEnumerators(around, family->type);
  const TypeId id = resolveType(around, family->type);
  const Type& type = outer.types()[id];
  const bool isEnumeration = type.kind == Type::Kind::Enumeration;
  if (id == TypeId::Invalid) {
    outer.context().diagnostics.stopOnErrors();
  }
  if ((!isEnumeration && type.kind != Type::Kind::Range) ||
      outer.types().valueCount(id) > mostMembers) {
    failAt(family->type.range,
           "expected a range or an enumeration, with at most " + counted(mostMembers, "value"));
  }
  for (Wide each = type.low; each <= type.high; ++each) {
    const auto value = static_cast<Integer>(each);
    const checked::NamedConstant constant{
        {.type = isEnumeration ? id : TypeId::Number, .value = value}, {{id}}};
    checked::Scope inner(around, outer.procedure());
    inner.declareValue(family->name, checked::ConstantEntry{.meaning = constant});
    visit(inner, Member{id, value});
  }
}

std::string nameOfMember(const std::string& family, const std::optional<Member>& member,
                         const Types& types) {
  return member ? types.showElement(family, member->type, member->value) : family;
}

}  // namespace lunsen::crsm
