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
using ast::Quantifier;

struct Function;

struct Expr {
  enum class Kind : std::uint8_t {
    Constant,  ///< A scalar.
    Variable,
    Tuple,        ///< The leaves of its operands, end to end. So it serves for any compound value.
    Projection,   ///< Part or field `value`, from 0.
    Index,        ///< Of an array or a queue.
    Conditional,  ///< Guards and values in turn; an odd last operand is the `else`.
    Operation,    ///< On scalars or on sets; or an equality of any two values.
    Count,    ///< The number of threads at `label`, with the operand for its index if there is one.
    Convert,  ///< To `type`.
    SetOf,    ///< If `value` is 1, an operand that cannot be a member is left out.
    QueueOf,
    Member,  ///< Whether the first operand is in the second, a set or a queue.
    Size,
    Append,
    Tail,
    Quantified,  ///< Binds `variable` in the last operand. Any other is the set that it runs over.
    Call,
    Self,  ///< The thread that evaluates it.
  };

  Kind kind = Kind::Constant;
  TypeId type = TypeId::Invalid;
  SourceRange range;
  Integer value = 0;
  VariableId variable{};
  LabelId label{};
  Operator op = Operator::Or;
  Quantifier quantifier = Quantifier::Forall;
  std::vector<Expr> operands;
  std::shared_ptr<const Function> function;
};

struct Function {
  std::vector<VariableId> parameters;
  /// It has the type of the result.
  Expr body;
  /// Of the body, with all its calls written out.
  std::size_t height = 0;
};

struct PortUse {
  PortId port{};
  std::optional<Expr> index;
  /// False also for a parameter that may stand for any port.
  bool isBuffered = false;
};

/// A variable that takes each value of its type, or each that is in a set.
struct Binder {
  VariableId variable{};
  std::optional<Expr> set;
};

struct Command;

struct Skip {
  /// It waits until the writes of its thread have reached memory.
  bool isFence = false;
};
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
/// For an `out` or `inout` parameter, the expression is a variable; for a `ref`, it may be a part.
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
  /// Otherwise it faults when no guard holds and it has no `else`.
  bool maySkip = false;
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
  std::vector<Binder> binders;
  std::optional<Expr> condition;
  Box<Command> body;
  std::optional<Option> otherwise;
};
struct While {
  Expr condition;
  Box<Command> body;
};
struct Repeat {
  Box<Command> body;
  /// From `until` on; or the word `loop`, which has no condition.
  SourceRange head;
  std::optional<Expr> condition;
};
struct For {
  bool parallel = false;
  Binder binder;
  Box<Command> body;
};
struct Jump {
  enum class Kind { Break, Continue, Return };
  Kind kind = Kind::Break;
};
/// The body of a procedure that has a `return`.
struct Returnable {
  Box<Command> body;
};
struct Idle {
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
  std::optional<Expr> index;
  Box<Command> body;
};

struct Command {
  SourceRange range;
  std::variant<Skip, Tau, Sequence, Parallel, Assignment, Send, Receive, Call, If, When, Either,
               Choose, While, Repeat, For, Jump, Returnable, Idle, Atomic, Assert, Labelled>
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
  TypeId type = TypeId::Invalid;
  /// By leaf.
  std::vector<Integer> initial;
  bool readable = false;
  bool writable = false;
  /// It is bound by a loop, a choice, a quantifier or a function, and cannot be assigned.
  bool isCounter = false;
  bool isChosen = false;
  bool isMentioned = false;
  /// Some command may store in it.
  bool isAssigned = false;
};

struct Port {
  ast::Name name;
  TypeId type = TypeId::Unit;
  TypeId index = TypeId::Unit;
  std::size_t dimensions = 0;
  bool visible = false;
  /// The queue that holds its messages, or an array of them. That of a parameter is like a `ref`
  /// to that of its argument.
  std::optional<VariableId> buffer;
  bool isLossy = false;
  bool isUnordered = false;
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
  bool isRecursive = false;
  /// It has no variables, changes no `in` parameter and is not recursive, so a call of it can be
  /// written out in place.
  bool isInLibrary = false;
  /// The procedure that it implements.
  std::optional<ProcedureId> specification;
};

/// What a call of a specification is given and gives back, each as one value.
struct Operation {
  TypeId arguments = TypeId::Unit;
  TypeId results = TypeId::Unit;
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
  /// The built-in type `thread`, if anything needs it.
  std::optional<TypeId> threadType;
  std::vector<std::string> constantNames;
  std::vector<Invariant> invariants;
  /// By specification.
  std::map<ProcedureId, Operation> operations;
  /// Those that formulas hold in braces.
  std::vector<Expr> predicates;
  /// Those of the options.
  std::vector<Binder> domains;
  /// The values of those in the outermost scope, for formulas.
  std::map<std::string, Expr> constants;
  /// Where it says that the braces of a path have passed their bound; and whether some such bound
  /// is none that it states.
  std::optional<PortId> pathAlarm;
  bool hasGuessedBound = false;

  /// That of the program itself, and not of a module.
  const SourceFile* file() const { return procedures[ProcedureId::Main].name.range.file; }
};

}  // namespace lunsen::checked
