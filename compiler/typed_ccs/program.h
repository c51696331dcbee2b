#pragma once

#include <optional>

#include "lunsen/compiler/source/source_file.h"
#include "lunsen/compiler/types/types.h"

/// Typed CCS as it is read from a file: the language of section 3 of Fredlund, Jonsson and Parrow,
/// "An Implementation of a Translational Semantics for an Imperative Language". Unlike the form
/// that Lunsen is lowered to, it may nest its operators freely.
namespace lunsen::typed_ccs {

enum class NodeId : std::uint32_t {};
enum class DefinitionId : std::uint32_t {};
enum class PortId : std::uint32_t {};
enum class RegisterId : std::uint32_t {};

/// Of a port or a register whose every value is an action or a channel of its own.
constexpr std::uint64_t mostListedValues = 1 << 16;

/// Its place among the variables of its definition.
using VariableId = std::uint32_t;

/// Its value is a code of its type, or a number.
struct Expr {
  enum class Kind : std::uint8_t {
    // These three only until it has its type.
    Name,
    Numeral,
    Ascription,

    Constant,
    Variable,
    Tuple,
    Projection,  ///< Part `value`, from 0.
    Operation,
    Conditional,
    Select,  ///< The first operand picks one of the others, counted from 0.
    Code,    ///< The same integer, as a number.
    Decode,  ///< The same integer, which must lie in `type`.
  };

  Kind kind = Kind::Constant;
  SourceRange range;
  std::vector<Expr> operands;
  TypeId type = TypeId::Unit;
  Integer value = 0;
  Operator op = Operator::Or;
  std::uint32_t height = 1;
};

struct Prefix {
  enum class Kind : std::uint8_t {
    Tau,
    /// A tau that is left out where nothing else is on offer.
    Skip,
    Send,
    Receive,
    /// `p?=E`.
    Match,
    Read,
    Write,
    // As in `MoveKind`.
    Way,
    Pick,
    Offered,
    Otherwise,
  };

  Kind kind = Kind::Tau;
  /// It is one step with what follows.
  bool isGlued = false;
  /// A port, a register or a choice.
  std::uint32_t subject = 0;
  Expr index;
  /// Of the message or the register, or what is picked.
  TypeId type = TypeId::Unit;
  /// As `partsOfMessage` says.
  std::vector<Expr> message;
  /// One takes the whole value, and several its parts.
  std::vector<VariableId> inputs;
};

struct Node {
  enum class Kind : std::uint8_t {
    Sum,  ///< Of no operands, `nil`.
    Prefix,
    Parallel,
    /// A restriction or a relabelling.
    Mapped,
    /// An operand for each of the `values`, and one for `else`.
    Conditional,
    Call,
  };

  Kind kind = Kind::Sum;
  SourceRange range;
  std::vector<NodeId> operands;
  /// Conditions or arguments.
  std::vector<Expr> values;
  Prefix prefix;
  DefinitionId callee{};
  /// What some ports become: nothing, if they are restricted.
  std::map<PortId, std::optional<PortId>> ports;
  DefinitionId owner{};
  /// In ascending order.
  std::vector<VariableId> free;
};

struct Definition {
  /// What it means to rest in its body.
  enum class Role : std::uint8_t { Plain, Ends, Faults, Idle, Serving };

  std::string name;
  SourceRange range;
  /// They are its first variables.
  std::vector<TypeId> parameters;
  Role role = Role::Plain;
  /// A `skip` that leads to another place is not left out.
  Integer place = 0;
  NodeId body{};
  VariableId variableCount = 0;
};

struct Port {
  std::string name;
  TypeId index = TypeId::Unit;
  TypeId type = TypeId::Unit;
};

struct Register {
  std::string name;
  TypeId index = TypeId::Unit;
  TypeId type = TypeId::Unit;
  bool isReadable = false;
  bool isWritable = false;
  std::vector<Integer> initial;
};

struct Program {
  SourceRange text;
  Types types;
  Table<PortId, Port> ports;
  Table<RegisterId, Register> registers;
  Table<DefinitionId, Definition> definitions;
  Table<NodeId, Node> nodes;
  /// It has no parameters.
  DefinitionId root{};
};

/// A message is one code, or else, if its type has too many values, one for each part.
inline std::vector<TypeId> partsOfMessage(TypeId type, const Types& types) {
  return types.hasCodes(type) || !types[type].isTuple() ? std::vector{type} : types[type].parts;
}

}  // namespace lunsen::typed_ccs
