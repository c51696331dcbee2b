#pragma once

#include <string>
#include <vector>

#include "lunsen/compiler/source/source_file.h"
#include "lunsen/runtime/support/table.h"
#include "lunsen/runtime/system/operators.h"

namespace lunsen::gcl {

enum class VariableId : std::uint32_t {};
enum class ExprId : std::uint32_t { True = 0 };
enum class PointId : std::uint32_t { End = 0 };
enum class ScopeId : std::uint32_t { Global = 0 };

struct Variable {
  std::string name;
  bool isBoolean = false;
  Integer initial = 0;

  std::string show(Integer value) const;
  /// What an assignment to it shows, if it is shared: "x!4".
  std::string action(Integer value) const;
};

struct Expr {
  enum class Kind : std::uint8_t { Constant, Variable, Operation };

  Kind kind = Kind::Constant;
  bool isBoolean = true;
  SourceRange range;
  /// The constant, or the variable's id.
  Integer value = 1;
  Operator op = Operator::Or;
  /// The same twice, for an operator with one operand.
  ExprId left{};
  ExprId right{};
  std::uint32_t height = 1;

  VariableId variable() const { return idAt<VariableId>(value); }
};

/// One way for a process to go on. With its process, it is a label of Definition 4.
struct Command {
  enum class Kind : std::uint8_t {
    Pause,  ///< A `skip` with no guard, whose label is empty.
    Skip,
    Assign,
    Spawn,  ///< The new process gets a copy of the local variables.
    Call,
  };

  Kind kind = Kind::Pause;
  SourceRange range;
  PointId next{};
  /// All the conditions on the way to it.
  ExprId guard = ExprId::True;
  VariableId target{};
  ExprId value{};
  PointId child{};

  bool spawns() const { return kind >= Kind::Spawn; }
};

/// A place of control. The guards of its commands exclude each other.
struct Point {
  SourceRange range;
  ScopeId scope = ScopeId::Global;
  std::vector<Command> commands;
};

/// A program of de Boer and others, "Inseguendo Fagiani Selvatici", with its nesting flattened.
struct Program {
  SourceRange text;
  /// The shared ones come first.
  Table<VariableId, Variable> variables;
  std::size_t sharedCount = 0;
  /// The local variables in sight, in ascending order.
  Table<ScopeId, std::vector<VariableId>> scopes{1};
  Table<ExprId, Expr> expressions{1};
  Table<PointId, Point> points{1};
  PointId start{};
  /// Those that formulas hold in braces.
  std::vector<ExprId> predicates;

  bool isShared(VariableId id) const { return indexOf(id) < sharedCount; }
  /// `End` for a last `skip`, which the paper takes for a process that has ended.
  PointId settled(PointId id) const;
  /// In the paper's symbols.
  std::string show(ExprId id) const;
};

}  // namespace lunsen::gcl
