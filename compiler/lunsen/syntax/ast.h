#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lunsen/compiler/source/source_file.h"
#include "lunsen/runtime/support/box.h"
#include "lunsen/runtime/system/operators.h"

/// A Lunsen program as it was written: names are not yet resolved.
namespace lunsen::ast {

struct Name {
  std::string text;
  SourceRange range;
};

struct Expr {
  enum class Kind {
    Numeral,      ///< In `name`, without leading zeros.
    Decimal,      ///< A time.
    Reference,    ///< `name`, with any indices as operands.
    Application,  ///< `name(operand)`.
    Tuple,
    Projection,   ///< `#name operand`.
    Conditional,  ///< Guards and values in turn; an odd last operand is the `else`.
    Operation,
    List,  ///< `{...}`, in an initialiser.
  };

  Kind kind = Kind::Numeral;
  SourceRange range;
  Name name;
  Operator op = Operator::Or;
  std::vector<Expr> operands;
  std::uint32_t height = 1;
};

struct Type {
  enum class Kind { Named, Enumeration, Range, Tuple, Array };

  Kind kind = Kind::Named;
  SourceRange range;
  std::vector<Name> names;  ///< The type's name, or the constants.
  bool ordered = false;
  std::vector<Expr> bounds;
  std::vector<Type> parts;  ///< Components; or index types, and last the element type.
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
  Expr port;
  std::optional<Expr> value;
};
struct Receive {
  Expr port;
  std::optional<Expr> target;
};
struct Call {
  Name procedure;
  std::vector<Expr> arguments;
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
  Box<Command> event;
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
struct Binder {
  Name name;
  Type type;
};
struct Choose {
  /// All that stands before `do`.
  SourceRange head;
  std::vector<Binder> binders;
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
  Name counter;
  Type type;
  Box<Command> body;
};
struct Atomic {
  Box<Command> body;
};
/// `await E` or `assert E`; or a call, where a procedure has that name.
struct Test {
  Name word;
  Expr condition;
};
struct Labelled {
  Name label;
  Box<Command> body;
};

struct Command {
  SourceRange range;
  std::variant<Skip, Tau, Sequence, Parallel, Assignment, Send, Receive, Call, If, When, Either,
               Choose, While, For, Atomic, Test, Labelled>
      form;
};

struct TypeDeclaration {
  Name name;
  Type type;
};

/// A constant or an invariant.
struct Definition {
  Name name;
  Expr value;
};

struct VariableDeclaration {
  Name name;
  bool readable = false;
  bool writable = false;
  Type type;
  std::optional<Expr> initial;
};

struct PortDeclaration {
  Name name;
  bool visible = false;
  std::vector<Type> dimensions;
  std::optional<Type> type;
};

enum class Mode { In, Out, InOut, Port };

struct Parameter {
  Name name;
  Mode mode = Mode::In;
  std::optional<Type> type;
};

/// A procedure, or the program itself.
struct Routine {
  Name name;
  std::vector<Parameter> parameters;
  std::vector<TypeDeclaration> types;
  std::vector<Definition> constants;
  std::vector<VariableDeclaration> variables;
  std::vector<PortDeclaration> ports;
  std::vector<Routine> procedures;
  std::vector<Definition> invariants;
  /// The text of each path expression.
  std::vector<SourceRange> paths;
  Command body;
  /// Its `endproc`.
  SourceRange closing;
};

/// A use of syntax that the paper does not have.
struct Addition {
  SourceRange range;
  std::string what;
};

struct Program {
  Routine main;
  std::vector<Addition> additions;
};

}  // namespace lunsen::ast
