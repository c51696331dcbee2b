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

/// A value is a row of integers, its leaves. A scalar has one. A tuple, a record or an array has
/// those of its parts. A queue has its length and then those of all its places, where an unused
/// place holds the first value of its type. A set has a bit for each possible member, in words.
///
/// The values of a type that has few enough also have codes: the integers from `low` to `high`.
struct Type {
  enum class Kind { Invalid, Enumeration, Range, Number, RealTime, Tuple, Array, Set, Queue };

  Kind kind = Kind::Invalid;
  /// Two enumerations with different names are different types.
  std::string name;
  std::vector<std::string> constants;
  bool ordered = false;
  Integer low = 0;
  Integer high = 0;
  /// Of a tuple. A record is a tuple whose parts have names.
  std::vector<TypeId> parts;
  std::vector<std::string> fields;
  /// Of an array, a set or a queue. An array with several indices is an array of arrays.
  TypeId element = TypeId::Invalid;
  /// What selects an element of an array, a place of a queue, or a word of a set.
  TypeId index = TypeId::Invalid;
  /// The length of a queue, or a word of a set.
  TypeId tally = TypeId::Invalid;
  std::uint64_t leafCount = 1;
  /// It is a scalar, or a tuple of such.
  bool isPlain = true;

  bool isNumeric() const { return kind == Kind::Range || kind == Kind::Number; }
  bool isScalar() const { return kind < Kind::Tuple; }
  bool isTuple() const { return kind == Kind::Tuple; }
  bool isRecord() const { return !fields.empty(); }
  bool isArray() const { return kind == Kind::Array; }
  bool isSet() const { return kind == Kind::Set; }
  bool isQueue() const { return kind == Kind::Queue; }
  bool contains(Wide value) const { return value >= low && value <= high; }
  std::optional<Integer> find(std::string_view constant) const;
};

/// The types of Lunsen and of TCCS. One that is made of `Invalid` is `Invalid` itself.
class Types {
public:
  /// A type with codes may have this many values, so that one fits a field of a packed state.
  static constexpr std::uint64_t mostValues = std::uint64_t{1} << 31;
  static constexpr std::size_t bitsInWord = 16;

  Types();

  /// With a name, a new type; without, the one type that is written so.
  TypeId enumeration(std::string name, std::vector<std::string> constants, bool ordered);
  TypeId range(Integer low, Integer high);
  TypeId tuple(std::vector<TypeId> parts, std::vector<std::string> fields = {});
  TypeId array(std::span<const TypeId> dimensions, TypeId element);
  TypeId set(TypeId element);
  TypeId queue(Integer capacity, TypeId element);

  /// Once a program is checked, a time is just a count of small units.
  void makeTimeARange() { types_[indexOf(TypeId::RealTime)].kind = Type::Kind::Range; }

  /// The one type, or the tuple of several: what an element is selected by.
  TypeId indexType(std::vector<TypeId> dimensions);

  const Type& operator[](TypeId id) const { return types_[indexOf(id)]; }
  IdRange<TypeId> ids() const { return {types_.size()}; }

  /// Anything above `mostValues` means "too many".
  std::uint64_t valueCount(TypeId id) const;
  bool hasCodes(TypeId id) const { return valueCount(id) <= mostValues; }
  /// The elements of an array, the places of a queue, or the words of a set.
  std::size_t lengthOf(TypeId id) const { return valueCount((*this)[id].index); }

  /// The types of the pieces that a compound value consists of, in order.
  std::vector<TypeId> piecesOf(TypeId id) const;
  std::vector<TypeId> leafTypesOf(TypeId id) const;
  /// How many leaves of a tuple stand before that part.
  std::size_t offsetOf(TypeId tuple, std::size_t part) const;

  /// These two look through all the dimensions of an array, and take anything else for one of none.
  std::vector<TypeId> dimensionsOf(TypeId id) const;
  TypeId innermostOf(TypeId id) const;

  /// Whether a value of one may stand for a value of the other, if it is in range.
  bool compatible(TypeId left, TypeId right) const;

  /// A type that holds all the values of two compatible ones.
  TypeId hull(TypeId left, TypeId right);

  /// The code of a tuple is in mixed radix, first part highest.
  Integer pack(TypeId tuple, std::span<const Integer> parts) const;
  Integer part(TypeId tuple, Integer value, std::size_t index) const;

  std::string describe(TypeId id) const;

  /// As in the source, with no spaces.
  std::string show(TypeId id, Integer code) const;

  /// `a[1,2]`, or just `a` if the index type is `Unit`.
  std::string showElement(const std::string& name, TypeId index, Integer value) const;

private:
  TypeId add(Type type);
  TypeId intern(Type type);
  TypeId internCompound(Type type, std::uint64_t valueCount);
  std::string describeTuple(const Type& tuple) const;

  using Key = std::tuple<Type::Kind, std::vector<std::string>, bool, Integer, Integer,
                         std::vector<TypeId>, std::vector<std::string>, TypeId, TypeId>;

  std::deque<Type> types_;
  std::map<Key, TypeId> unnamed_;
};

}  // namespace lunsen
