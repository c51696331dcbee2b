#pragma once

#include "lunsen/compiler/lunsen/syntax/ast.h"
#include "lunsen/compiler/types/types.h"

/// A Lunsen program that has passed every check: names are ids, and expressions have types.
namespace lunsen::checked {

enum class VariableId : std::uint32_t {};
enum class PortId : std::uint32_t {};
enum class ProcedureId : std::uint32_t { Main = 0 };
enum class LabelId : std::uint32_t {};

using ast::Mode;

struct Expr {
  enum class Kind {
    Constant,
    Variable,  ///< An array's one operand is the index: a tuple if there are several.
    Tuple,
    Projection,   ///< Component `value`, from 0.
    Conditional,  ///< Guards and values in turn; an odd last operand is the `else`.
    Operation,
    Count,  ///< The number of threads at `label`.
  };

  Kind kind = Kind::Constant;
  TypeId type = TypeId::Invalid;
  SourceRange range;
  Integer value = 0;
  VariableId variable{};
  LabelId label{};
  Operator op = Operator::Or;
  std::vector<Expr> operands;
};

struct PortUse {
  PortId port{};
  std::optional<Expr> index;
};

struct Command;

struct Skip {};
struct Tau {};
struct Sequence {
  std::vector<Command> commands;
};
struct Parallel {
  std::vector<Command> branches;
};
struct Assignment {
  Expr target;
  Expr value;
};
struct Send {
  PortUse port;
  std::optional<Expr> value;
};
struct Receive {
  PortUse port;
  std::optional<Expr> target;
};
/// For an `out` or `inout` parameter, the expression is a variable.
using Argument = std::variant<Expr, PortUse>;
struct Call {
  ProcedureId procedure{};
  std::vector<Argument> arguments;
};
struct Branch {
  Expr guard;
  Box<Command> body;
};
struct If {
  std::vector<Branch> branches;
  std::optional<Box<Command>> otherwise;
};
struct Alternative {
  std::optional<Expr> guard;
  Box<Command> event;  ///< A `Tau`, `Send` or `Receive`.
  Box<Command> body;
};
struct When {
  std::vector<Alternative> alternatives;
};
/// An alternative of `either`, or an `else`.
struct Option {
  /// The `either`, `|` or `else` before it.
  SourceRange word;
  Box<Command> body;
};
struct Either {
  std::vector<Option> options;
  std::optional<Option> otherwise;
};
struct Choose {
  /// All that stands before `do`.
  SourceRange head;
  std::vector<VariableId> variables;
  std::optional<Expr> condition;
  Box<Command> body;
  std::optional<Option> otherwise;
};
struct While {
  Expr condition;
  Box<Command> body;
};
struct For {
  bool parallel = false;
  VariableId counter{};
  Box<Command> body;
};
/// The guard is an `await` that comes first. Any other `await` is a block whose body is `skip`.
struct Atomic {
  std::optional<Expr> guard;
  Box<Command> body;
};
struct Assert {
  Expr condition;
  /// It stands for the bound of a path, whose text the condition has for its range.
  bool guardsBound = false;
};
struct Labelled {
  LabelId label{};
  Box<Command> body;
};

struct Command {
  SourceRange range;
  std::variant<Skip, Tau, Sequence, Parallel, Assignment, Send, Receive, Call, If, When, Either,
               Choose, While, For, Atomic, Assert, Labelled>
      form;
};

/// For a visitor that treats several forms alike. It still names them all, so a new form does not
/// compile until every visitor deals with it.
template <class Form, class... Forms>
concept OneOf = (std::is_same_v<Form, Forms> || ...);

/// Of all variables and ports.
constexpr std::size_t mostElementsInAll = 1 << 19;

struct Variable {
  ast::Name name;
  TypeId type = TypeId::Invalid;  ///< Of an element, in an array.
  TypeId index = TypeId::Unit;
  std::size_t dimensions = 0;
  std::vector<Integer> initial;  ///< By element.
  bool readable = false;
  bool writable = false;
  /// It is bound by `for`, `parfor` or `choose`, and cannot be assigned.
  bool isCounter = false;
  bool isChosen = false;
  bool isMentioned = false;
};

struct Port {
  ast::Name name;
  TypeId type = TypeId::Unit;
  TypeId index = TypeId::Unit;
  std::size_t dimensions = 0;
  bool visible = false;
};

struct Parameter {
  Mode mode = Mode::In;
  VariableId variable{};
  PortId port{};

  bool isCopiedIn() const { return mode == Mode::In || mode == Mode::InOut; }
  bool isCopiedOut() const { return mode == Mode::Out || mode == Mode::InOut; }
};

struct Procedure {
  ast::Name name;
  ProcedureId parent = ProcedureId::Main;
  std::vector<Parameter> parameters;
  std::vector<VariableId> variables;
  std::vector<PortId> ports;
  Command body;
  SourceRange closing;
  /// Procedures that can call each other share a group, and calls within one are tail calls. No
  /// call leads to a higher group.
  std::uint32_t group = 0;
};

struct Invariant {
  ast::Name name;
  Expr condition;
};

struct Program {
  Types types;
  Table<VariableId, Variable> variables;
  Table<PortId, Port> ports;
  Table<ProcedureId, Procedure> procedures;
  Table<LabelId, std::string> labels;
  std::vector<std::string> constantNames;
  std::vector<Invariant> invariants;
  /// Those that formulas hold in braces.
  std::vector<Expr> predicates;
};

}  // namespace lunsen::checked
