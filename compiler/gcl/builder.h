#pragma once

#include <map>

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::gcl {

/// Puts a program together from the end backwards, and checks it. Each statement is given the point
/// after it, and gives its own. Errors are thrown as `InputError`.
class Builder {
public:
  explicit Builder(Program& program) : program_(program) {}

  /// In the scope that is open.
  void declare(SourceRange name, bool isBoolean, Integer initial);
  void openScope();
  void closeScope();
  void declareProcedure(SourceRange name);
  void defineProcedure(SourceRange name, PointId body);

  ExprId constant(SourceRange range, bool isBoolean, Integer value);
  ExprId variable(SourceRange name);
  ExprId operation(SourceRange range, Operator op, ExprId left, ExprId right);
  void requireType(ExprId id, bool isBoolean) const;

  PointId skip(SourceRange range, PointId next);
  PointId assign(SourceRange range, SourceRange name, ExprId value, PointId next);
  PointId spawn(SourceRange range, PointId child, PointId next);
  PointId call(SourceRange range, SourceRange name, PointId next);
  PointId guarded(SourceRange range, ExprId guard, PointId body);
  PointId choice(SourceRange range, PointId then, ExprId condition, PointId otherwise);
  /// The body of a loop has to know its head before that is defined.
  PointId declareLoop(SourceRange range) { return program_.points.add({range, scopes_.back().id}); }
  PointId defineLoop(PointId head, ExprId condition, PointId body, PointId next);

private:
  struct Scope {
    ScopeId id = ScopeId::Global;
    std::map<std::string, VariableId, std::less<>> names;
  };

  VariableId find(SourceRange name) const;
  PointId single(Command command);
  std::vector<Command> commandsUnder(ExprId guard, PointId body);
  ExprId negation(ExprId id) {
    return operation(program_.expressions[id].range, Operator::Not, id, id);
  }

  Program& program_;
  std::vector<Scope> scopes_{1};
  std::map<std::string, PointId, std::less<>> procedures_;
};

}  // namespace lunsen::gcl
