#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "lunsen/runtime/support/table.h"
#include "lunsen/runtime/system/operators.h"

namespace lunsen {

/// `Invalid` stands where an error has been reported, and fits everything, so no more follow.
/// `Number` is the type of intermediate values, and `Unit` has the one value `()`. Only real-time
/// machines can name `RealTime`.
enum class TypeId : std::uint32_t { Invalid, Unit, Boolean, Number, RealTime };

struct Type {
  enum class Kind { Invalid, Enumeration, Range, Number, RealTime, Tuple, Array };

  Kind kind = Kind::Invalid;
  /// Two enumerations with different names are different types.
  std::string name;
  std::vector<std::string> constants;
  bool ordered = false;
  /// The values of a finite type are the integers from `low` to `high`.
  Integer low = 0;
  Integer high = 0;
  /// The components of a tuple, or the index types of an array.
  std::vector<TypeId> parts;
  TypeId element = TypeId::Invalid;
  /// How many values a tuple has in all, at any depth; for anything else 1.
  std::uint64_t leafCount = 1;

  bool isNumeric() const { return kind == Kind::Range || kind == Kind::Number; }
  bool isTuple() const { return kind == Kind::Tuple; }
  bool contains(Wide value) const { return value >= low && value <= high; }
  std::optional<Integer> find(std::string_view constant) const;
};

/// The types of Lunsen and of TCCS. A tuple's value is a code in mixed radix, first part highest.
class Types {
public:
  /// A finite type may have this many values, so that one fits a field of a packed state.
  static constexpr std::uint64_t mostValues = std::uint64_t{1} << 31;

  Types();

  /// With a name, a new type; without, the one type that is written so.
  TypeId enumeration(std::string name, std::vector<std::string> constants, bool ordered);
  TypeId range(Integer low, Integer high);
  TypeId tuple(std::vector<TypeId> parts);
  TypeId array(std::vector<TypeId> dimensions, TypeId element);

  /// The one type, or the tuple of several: what an element is selected by.
  TypeId indexType(std::vector<TypeId> dimensions);

  const Type& operator[](TypeId id) const { return types_[indexOf(id)]; }
  IdRange<TypeId> ids() const { return {types_.size()}; }

  /// Anything above `mostValues` means "too many".
  std::uint64_t valueCount(TypeId id) const;

  /// Whether a value of one may stand for a value of the other, if it is in range.
  bool compatible(TypeId left, TypeId right) const;

  /// The same shape with every range replaced by `Number`.
  TypeId widened(TypeId id);

  Integer pack(TypeId tuple, std::span<const Integer> parts) const;
  Integer part(TypeId tuple, Integer value, std::size_t index) const;

  std::string describe(TypeId id) const;

  /// As in the source, with no spaces.
  std::string show(TypeId id, Integer value) const;

  /// `a[1,2]`, or just `a` if the index type is `Unit`.
  std::string showElement(const std::string& name, TypeId index, Integer value) const;

private:
  TypeId add(Type type);
  TypeId intern(Type type);

  using Key = std::tuple<Type::Kind, std::vector<std::string>, bool, Integer, Integer,
                         std::vector<TypeId>, TypeId>;

  std::deque<Type> types_;
  std::map<Key, TypeId> unnamed_;
};

}  // namespace lunsen
