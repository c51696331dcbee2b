#include "lunsen/compiler/types/values.h"

#include <fmt/format.h>

namespace lunsen {
namespace {

std::vector<std::string> showItems(const Types& types, TypeId id, std::span<const Wide> value,
                                   Spacing spacing) {
  const Calculator calculator(types);
  const Type& type = types[id];
  std::vector<std::string> items;
  for (const TypeId part : type.parts) {
    const std::size_t index = items.size();
    const char* const colon = spacing == Spacing::Tight ? ":" : ": ";
    items.push_back((type.isRecord() ? type.fields[index] + colon : "") +
                    showValue(types, part, calculator.part(id, value, index), spacing));
  }
  for (std::size_t rank = 0; type.isSet() && rank < types.valueCount(type.element); ++rank) {
    if (calculator.isMember(value, rank) != 0) {
      const Leaves member = calculator.decode(type.element, calculator.codeAt(type.element, rank));
      items.push_back(showValue(types, type.element, member, spacing));
    }
  }
  while ((type.isArray() || type.isQueue()) && items.size() < calculator.size(id, value)) {
    items.push_back(
        showValue(types, type.element, calculator.place(id, value, items.size()), spacing));
  }
  return items;
}

}  // namespace

Wide Numbers::pack(TypeId tuple, std::span<const Wide> parts) const {
  llvm::SmallVector<Integer> codes;
  for (const Wide part : parts) {
    codes.push_back(static_cast<Integer>(part));
  }
  return types_.pack(tuple, codes);
}

std::optional<Leaves> converted(const Types& types, std::span<const Wide> value, TypeId from,
                                TypeId to) {
  Calculator::Demands demands;
  Leaves result = Calculator(types).convert(value, from, to, demands);
  const bool fits = llvm::all_of(demands, [](const auto& demand) { return demand.holds != 0; });
  return fits ? std::optional(std::move(result)) : std::nullopt;
}

std::string showValue(const Types& types, TypeId type, std::span<const Wide> value,
                      Spacing spacing) {
  const Type& own = types[type];
  if (own.isScalar()) {
    return types.show(type, static_cast<Integer>(value.front()));
  }
  const char* const comma = spacing == Spacing::Tight || own.isPlain ? "," : ", ";
  const std::string items =
      fmt::format("{}", fmt::join(showItems(types, type, value, spacing), comma));
  if (own.isTuple()) {
    return "(" + items + ")";
  }
  return own.isQueue() ? "[" + items + "]" : "{" + items + "}";
}

std::string elementName(const Types& types, const std::string& name, TypeId type,
                        std::size_t element) {
  const std::vector<TypeId> dimensions = types.dimensionsOf(type);
  std::vector<std::string> indices;
  for (const TypeId index : llvm::reverse(dimensions)) {
    const Integer code = types[index].low + static_cast<Integer>(element % types.valueCount(index));
    if (dimensions.size() == 1) {
      return types.showElement(name, index, code);
    }
    indices.insert(indices.begin(), types.show(index, code));
    element /= types.valueCount(index);
  }
  return indices.empty() ? name : fmt::format("{}[{}]", name, fmt::join(indices, ","));
}

}  // namespace lunsen
