#include "lunsen/compiler/gcl/path_condition.h"

#include "lunsen/compiler/gcl/symbolic.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::gcl {
namespace {

/// Runs a trace on values in terms of the first state, which comes to the paper's substitutions.
class SymbolicRun {
public:
  explicit SymbolicRun(const Program& program) : program_(program) {}

  void take(const Taken& step) {
    const Command& command = *step.move.command;
    current_ = step.process;
    const std::vector<VariableId>& inSight = program_.scopes[program_.points[step.move.from].scope];
    std::erase_if(locals_[current_],
                  [&](const auto& local) { return !sortedContains(inSight, local.first); });
    path_ = Constraint::joined(Constraint::Kind::All, {path_, evaluate(command.guard).truth});
    if (command.spawns()) {
      locals_.push_back(command.kind == Command::Kind::Spawn ? locals_[current_] : Store{});
    } else if (command.kind == Command::Kind::Assign) {
      Symbolic value = evaluate(command.value);
      storeOf(command.target)[command.target] = std::move(value);
    }
  }

  std::string text() const { return path_.text(); }

private:
  /// One of the two, by its type.
  struct Symbolic {
    Constraint truth;
    Sum number;
  };
  using Store = std::map<VariableId, Symbolic>;

  static Symbolic constant(Integer value) { return {Constraint::truth(value != 0), {{}, value}}; }
  Store& storeOf(VariableId id) { return program_.isShared(id) ? shared_ : locals_[current_]; }

  Symbolic valueOf(VariableId id) {
    const Variable& variable = program_.variables[id];
    if (const auto found = storeOf(id).find(id); found != storeOf(id).end()) {
      return found->second;
    }
    return program_.isShared(id)
               ? Symbolic{Constraint::variable(variable.name), {{{variable.name, 1}}}}
               : constant(variable.initial);
  }

  Symbolic evaluate(ExprId id) {
    const Expr& expr = program_.expressions[id];
    if (expr.kind != Expr::Kind::Operation) {
      return expr.kind == Expr::Kind::Constant ? constant(expr.value) : valueOf(expr.variable());
    }
    const Symbolic left = evaluate(expr.left);
    const Symbolic right = expr.right == expr.left ? left : evaluate(expr.right);
    if (!expr.isBoolean) {
      return {.number = Sum::of(expr.op, left.number, right.number)};
    }
    return {program_.expressions[expr.left].isBoolean
                ? connect(expr.op, left.truth, right.truth)
                : Constraint::comparison(expr.op, left.number, right.number)};
  }

  static Constraint connect(Operator op, const Constraint& left, const Constraint& right) {
    if (op == Operator::Not) {
      return left.negated();
    }
    if (isLogical(op)) {
      return Constraint::joined(op == Operator::And ? Constraint::Kind::All : Constraint::Kind::Any,
                                {left, right});
    }
    const Constraint other = op == Operator::Equal ? right : right.negated();
    return connect(Operator::Or, connect(Operator::And, left, other),
                   connect(Operator::And, left.negated(), other.negated()));
  }

  const Program& program_;
  Store shared_;
  std::vector<Store> locals_{1};
  std::size_t current_ = 0;
  Constraint path_;
};

}  // namespace

std::optional<std::string> pathConditionOf(const Trace& trace, const Program& program) {
  try {
    SymbolicRun run(program);
    for (const Taken& step : trace) {
      if (step.move.command == nullptr) {
        return std::nullopt;
      }
      run.take(step);
    }
    return run.text();
  } catch (const TooLong&) {
    return std::nullopt;
  }
}

}  // namespace lunsen::gcl
