#pragma once

#include <map>

#include "lunsen/compiler/csp/names/specification.h"

namespace lunsen::csp {

enum class TypeId : std::uint32_t {};

struct Type {
  enum class Kind : std::uint8_t {
    Variable,
    Rigid,  ///< A variable of an annotation, which its own definition may not narrow.
    Number,
    Boolean,
    Character,
    Process,
    Event,
    Datatype,
    Set,
    Sequence,
    Map,
    Tuple,
    Function,  ///< Its parameters, and then its result.
    Dotable,   ///< The fields that it still lacks, and then what it makes with them.
    Dot,       ///< Values with dots between them.
  };

  Kind kind = Kind::Variable;
  std::vector<TypeId> parts;
  /// Of a datatype, or a rigid variable.
  std::string_view name;
  /// What a variable has been found to be.
  std::optional<TypeId> link;
};

using TypeKind = Type::Kind;

/// Types with variables in them. An operation on an enormous one gives up, and finds no clash.
class Types {
public:
  TypeId make(TypeKind kind, std::vector<TypeId> parts = {}, std::string_view name = "") {
    return types_.add({kind, std::move(parts), name});
  }
  TypeId variable() { return make(TypeKind::Variable); }
  /// As the table of built-ins writes it.
  TypeId parse(std::string_view signature);

  /// As far as it is known. The reference lasts until the next type is made.
  const Type& operator[](TypeId id) { return types_[find(id)]; }

  enum class Fit {
    Agrees,
    Clashes,
    /// That depends on how many fields some variable stands for.
    Unsure,
  };

  Fit unify(TypeId left, TypeId right);
  /// With new variables, also for the rigid ones.
  TypeId instanceOf(TypeId id);

  /// A part of a dotted value.
  struct Field {
    TypeId type;
    /// It is a pattern that takes one field, or else all the rest if it comes last.
    bool isMatched = false;
  };

  struct Clash {
    std::size_t field;
    TypeId wanted;
    TypeId found;
  };

  struct Joined {
    TypeId type;
    std::optional<Clash> clash;
  };

  /// Gives each tag its fields, for as long as it is sure how they line up.
  Joined join(std::span<const Field> fields);
  /// What it is once it has all its fields.
  TypeId madeBy(TypeId id);

  /// As an annotation has it: `{(Int, a)}`.
  std::string show(TypeId id);

private:
  struct Copies {
    std::map<TypeId, TypeId> byId;
    std::map<std::string_view, TypeId> byRigidName;
  };

  void beginOperation();
  TypeId find(TypeId id);
  TypeId parseOne(std::string_view& rest, std::map<char, TypeId>& variables);
  bool unifyParts(TypeId left, TypeId right);
  bool mayOccur(TypeId variable, TypeId id);
  TypeId copy(TypeId id, Copies& copies);
  std::string showPart(TypeId id, std::map<TypeId, char>& letters);
  bool takeStep() { return stepsLeft_ > 0 && --stepsLeft_ > 0; }

  /// It may take fields.
  bool isOpen(TypeId id);
  TypeId dotOf(std::span<const TypeId> parts);
  std::vector<TypeId> spliced(std::span<const TypeId> parts);
  std::ptrdiff_t countOf(std::span<const TypeId> parts);
  Joined joinFields(std::span<const Field> fields, bool isOneValue);
  std::optional<std::vector<TypeId>> rejoined(TypeId id, bool isOneValue);
  bool unifyDots(TypeId left, TypeId right);
  bool unifyRows(std::span<const TypeId> left, std::span<const TypeId> right);
  bool beUnsure() { return isUnsure_ = true; }

  Table<TypeId, Type> types_;
  std::size_t stepsLeft_ = 0;
  bool isUnsure_ = false;
};

}  // namespace lunsen::csp
