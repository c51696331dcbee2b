#include "lunsen/compiler/gcl/ranges.h"

#include <map>
#include <set>

#include "lunsen/compiler/gcl/footprints.h"

namespace lunsen::gcl {
namespace {

constexpr Interval anyInteger{std::numeric_limits<Integer>::min(),
                              std::numeric_limits<Integer>::max()};

/// A value that is cut off here has overflowed, and is never used.
Interval withinIntegers(Interval values) {
  return {std::clamp(values.low, anyInteger.low, anyInteger.high),
          std::clamp(values.high, anyInteger.low, anyInteger.high)};
}

Interval hullOf(Interval one, Interval other) {
  return {std::min(one.low, other.low), std::max(one.high, other.high)};
}

/// Where a growing bound is likely to stop: beside a constant, or at a common width.
std::set<Wide> thresholdsOf(const Program& program) {
  std::set<Wide> thresholds{anyInteger.low, -(1 << 30), -(1 << 15),
                            1 << 15,        1 << 30,    anyInteger.high};
  for (const Expr& expr : program.expressions) {
    if (expr.kind == Expr::Kind::Constant) {
      const Wide value = expr.value;
      thresholds.insert({value - 1, value, value + 1, -value - 1, -value, -value + 1});
    }
  }
  return thresholds;
}

/// Interval analysis with widening, as in Cousot and Cousot, "Abstract Interpretation". A local
/// variable has a range at each point. A shared one has just one, since it may change at any time.
class RangeAnalysis {
public:
  RangeAnalysis(const Program& program, Budget& budget)
      : program_(program),
        budget_(budget),
        thresholds_(thresholdsOf(program)),
        atPoint_(program.points.size()) {
    for (const Variable& variable : program.variables) {
      ranges_.add({variable.initial, variable.initial});
    }
  }

  Table<VariableId, Interval> run() && {
    const std::vector<Graph::Vertex> order =
        reversePostorder(flowOf(program_), std::array{indexOf(program_.start)});
    arrive(program_.start, {});
    for (; std::exchange(hasGrown_, false); ++round_) {
      for (const Graph::Vertex point : order) {
        leave(idAt<PointId>(point));
      }
    }
    return std::move(ranges_);
  }

private:
  /// The local variables in sight, and the shared ones that a guard has just tested.
  using Known = std::map<VariableId, Interval>;

  static constexpr int exactRounds = 8;
  static constexpr int roundsWithThresholds = 64;

  void leave(PointId point) {
    if (!atPoint_[point]) {
      return;
    }
    for (const Command& command : program_.points[point].commands) {
      Known known = *atPoint_[point];
      budget_.spend(1 + known.size());
      if (assume(command.guard, true, known)) {
        perform(command, known);
      }
    }
  }

  void perform(const Command& command, Known& known) {
    if (command.spawns()) {
      arrive(command.child, command.kind == Command::Kind::Spawn ? known : Known{});
    } else if (command.kind == Command::Kind::Assign) {
      const Interval value = valuesOf(command.value, known);
      if (program_.isShared(command.target)) {
        grow(ranges_[command.target], value);
      } else {
        known[command.target] = value;
      }
    }
    arrive(command.next, known);
  }

  void arrive(PointId point, const Known& known) {
    if (!atPoint_[point]) {
      atPoint_[point].emplace();
      hasGrown_ = true;
    }
    for (const VariableId local : program_.scopes[program_.points[point].scope]) {
      const Interval values = valuesOf(local, known);
      Interval& range = atPoint_[point]->try_emplace(local, values).first->second;
      grow(range, values);
      ranges_[local] = hullOf(ranges_[local], range);
    }
  }

  void grow(Interval& range, Interval more) {
    const Interval wider = widened(more);
    if (more.low < range.low) {
      range.low = wider.low;
      hasGrown_ = true;
    }
    if (more.high > range.high) {
      range.high = wider.high;
      hasGrown_ = true;
    }
  }

  Interval widened(Interval values) const {
    if (round_ < exactRounds) {
      return values;
    }
    if (round_ >= roundsWithThresholds) {
      return anyInteger;
    }
    return withinIntegers(
        {*std::prev(thresholds_.upper_bound(values.low)), *thresholds_.lower_bound(values.high)});
  }

  Interval valuesOf(VariableId variable, const Known& known) const {
    if (const auto found = known.find(variable); found != known.end()) {
      return found->second;
    }
    const Integer initial = program_.variables[variable].initial;
    return program_.isShared(variable) ? ranges_[variable] : Interval{initial, initial};
  }

  Interval valuesOf(ExprId id, const Known& known) const {
    const Expr& expr = program_.expressions[id];
    if (expr.kind == Expr::Kind::Constant) {
      return {expr.value, expr.value};
    }
    if (expr.kind == Expr::Kind::Variable) {
      return valuesOf(expr.variable(), known);
    }
    const Interval left = valuesOf(expr.left, known);
    const Interval right = expr.right == expr.left ? left : valuesOf(expr.right, known);
    return withinIntegers(applyToIntervals(expr.op, left, right));
  }

  /// Adds what follows if the condition comes to `truth`. False if it cannot.
  bool assume(ExprId condition, bool truth, Known& known) const {
    const Expr& expr = program_.expressions[condition];
    if (expr.kind != Expr::Kind::Operation) {
      return true;
    }
    if (expr.op == Operator::Not) {
      return assume(expr.left, !truth, known);
    }
    if (expr.op == (truth ? Operator::And : Operator::Or)) {
      return assume(expr.left, truth, known) && assume(expr.right, truth, known);
    }
    if (expr.op == (truth ? Operator::Equal : Operator::NotEqual)) {
      return assumeOrder(expr.left, expr.right, 0, known) &&
             assumeOrder(expr.right, expr.left, 0, known);
    }
    if (!isComparison(expr.op) || isEquality(expr.op)) {
      return true;
    }
    const bool ascends = (expr.op == Operator::Less || expr.op == Operator::AtMost) == truth;
    const bool isStrict = (expr.op == Operator::Less || expr.op == Operator::Greater) == truth;
    const int gap = isStrict ? 1 : 0;
    return ascends ? assumeOrder(expr.left, expr.right, gap, known)
                   : assumeOrder(expr.right, expr.left, gap, known);
  }

  /// Likewise for `lower + gap <= upper`.
  bool assumeOrder(ExprId lower, ExprId upper, int gap, Known& known) const {
    const Interval below = valuesOf(lower, known);
    const Interval above = valuesOf(upper, known);
    if (below.low + gap > above.high) {
      return false;
    }
    confine(lower, {below.low, std::min(below.high, above.high - gap)}, known);
    confine(upper, {std::max(above.low, below.low + gap), above.high}, known);
    return true;
  }

  void confine(ExprId id, Interval values, Known& known) const {
    if (const Expr& expr = program_.expressions[id]; expr.kind == Expr::Kind::Variable) {
      known[expr.variable()] = values;
    }
  }

  const Program& program_;
  Budget& budget_;
  std::set<Wide> thresholds_;
  Table<VariableId, Interval> ranges_;
  /// Nothing while no run is known to get there.
  Table<PointId, std::optional<Known>> atPoint_;
  int round_ = 0;
  bool hasGrown_ = false;
};

}  // namespace

Table<VariableId, Interval> rangesOf(const Program& program, Budget& budget) {
  return RangeAnalysis(program, budget).run();
}

}  // namespace lunsen::gcl
