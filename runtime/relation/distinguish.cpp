#include "lunsen/runtime/relation/distinguish.h"

#include <map>

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

using Kind = Formula::Kind;

constexpr std::uint64_t mostTests = 10'000;
constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();

enum class TestId : std::uint32_t {};
using Tests = std::vector<TestId>;

/// "Some experiment with this label has an outcome that passes these tests", or the opposite.
struct Test {
  bool negated = false;
  Experiment experiment{};
  Tests onTarget;
  Tests onVia;
  /// Written out as a tree.
  std::uint64_t size = 1;
};

/// Writes tests as formulas, with negations pushed inwards.
class FormulaWriter {
public:
  FormulaWriter(const Experiments& experiments, const Table<TestId, Test>& tests)
      : experiments_(experiments), tests_(tests) {}

  Formula all(const Tests& ids, bool holds) {
    std::vector<Formula> parts;
    for (const TestId id : ids) {
      parts.push_back(one(tests_[id], holds != tests_[id].negated));
    }
    return both(std::move(parts), holds);
  }

private:
  /// If not `holds`, the parts are negated already, and so is the result.
  static Formula both(std::vector<Formula> parts, bool holds) {
    const Kind kind = holds ? Kind::And : Kind::Or;
    llvm::erase_if(parts,
                   [&](const Formula& part) { return part.kind == kind && part.operands.empty(); });
    return parts.size() == 1 ? std::move(parts.front()) : Formula{kind, std::move(parts)};
  }

  Formula step(Label label, bool weak, Formula next, bool holds) const {
    Formula modality{.kind = holds ? Kind::Diamond : Kind::Box, .weak = weak};
    modality.operands.push_back(std::move(next));
    modality.actions.listsSilent = label == Label::Tau;
    if (label != Label::Tau) {
      modality.actions.names = {experiments_.labels()[label]};
    }
    return modality;
  }

  Formula one(const Test& test, bool holds) {
    const Equivalence kind = experiments_.kind();
    if (kind == Equivalence::Strong || kind == Equivalence::Weak) {
      return step(*test.experiment.label, kind == Equivalence::Weak, all(test.onTarget, holds),
                  holds);
    }
    return step(Label::Tau, true,
                test.experiment.label ? branchingStep(test, holds) : divergence(test, holds),
                holds);
  }

  Formula branchingStep(const Test& test, bool holds) {
    Formula taken = step(*test.experiment.label, false, all(test.onTarget, holds), holds);
    if (test.experiment.label == Label::Tau) {
      // A silent step may be left out.
      taken = {holds ? Kind::Or : Kind::And, {all(test.onTarget, holds), taken}};
    }
    return both({all(test.onVia, holds), std::move(taken)}, holds);
  }

  Formula divergence(const Test& test, bool holds) {
    const std::uint32_t variable = variables_++;
    const Formula again =
        step(Label::Tau, false, {.kind = Kind::Variable, .variable = variable}, holds);
    return {.kind = holds ? Kind::Greatest : Kind::Least,
            .operands = {both({all(test.onTarget, holds), again}, holds)},
            .variable = variable};
  }

  const Experiments& experiments_;
  const Table<TestId, Test>& tests_;
  std::uint32_t variables_ = 0;
};

class TestFinder {
public:
  TestFinder(const Experiments& experiments, const Depths& depths, Budget& budget)
      : experiments_(experiments), depths_(depths), budget_(budget) {}

  std::optional<Formula> run(State left, const std::vector<State>& others) {
    Tests tests;
    for (const State other : others) {
      if (depthOf(left, other) > greatestFormulaDepth) {
        return std::nullopt;
      }
      if (passesAll(other, tests)) {
        tests.push_back(testFor(left, other));
      }
    }
    return sizeOf(tests) > mostTests
               ? std::nullopt
               : std::optional(FormulaWriter(experiments_, tests_).all(tests, true));
  }

private:
  std::uint32_t depthOf(State left, State right) const {
    return depths_(left, right).value_or(never);
  }

  std::uint64_t sizeOf(const Tests& tests) const {
    std::uint64_t size = 0;
    for (const TestId id : tests) {
      size = std::min(size + tests_[id].size, mostTests + 1);
    }
    return size;
  }

  TestId testFor(State left, State right) {
    if (const auto known = found_.find({left, right}); known != found_.end()) {
      return known->second;
    }
    const std::uint32_t depth = depthOf(left, right);
    const Experiment* experiment = unanswered(left, right, depth);
    Test test = experiment != nullptr ? testOn(*experiment, right)
                                      : testOn(*unanswered(right, left, depth), left);
    test.negated = experiment == nullptr;
    return found_[{left, right}] = tests_.add(std::move(test));
  }

  /// An experiment of `mover` that differs from every answer at less than `depth`; that with the
  /// fewest answers.
  const Experiment* unanswered(State mover, State other, std::uint32_t depth) {
    const Experiment* best = nullptr;
    for (const Experiment& experiment : experiments_.of(mover)) {
      const std::span<const Experiment> answers = experiments_.answers(other, experiment);
      const auto differs = [&](const Experiment& answer) {
        return std::min(depthOf(experiment.target, answer.target),
                        depthOf(experiment.via, answer.via)) < depth;
      };
      if ((best == nullptr || answers.size() < experiments_.answers(other, *best).size()) &&
          llvm::all_of(answers, differs)) {
        best = &experiment;
      }
      budget_.spend(answers.size() + 1);
    }
    return best;
  }

  Test testOn(const Experiment& experiment, State other) {
    Test test{.experiment = experiment};
    for (const Experiment& answer : experiments_.answers(other, experiment)) {
      if (!fits(answer, test)) {
        continue;
      }
      if (depthOf(experiment.target, answer.target) <= depthOf(experiment.via, answer.via)) {
        test.onTarget.push_back(testFor(experiment.target, answer.target));
      } else {
        test.onVia.push_back(testFor(experiment.via, answer.via));
      }
    }
    const bool writesTargetTwice = experiment.label == Label::Tau &&
                                   experiments_.kind() != Equivalence::Strong &&
                                   experiments_.kind() != Equivalence::Weak;
    test.size = 1 + sizeOf(test.onTarget) * (writesTargetTwice ? 2 : 1) + sizeOf(test.onVia);
    return test;
  }

  bool fits(const Experiment& outcome, const Test& test) {
    return passesAll(outcome.target, test.onTarget) && passesAll(outcome.via, test.onVia);
  }

  bool passesAll(State state, const Tests& tests) {
    return llvm::all_of(tests, [&](TestId id) { return passes(state, id); });
  }

  bool passes(State state, TestId id) {
    const auto [entry, isNew] = passes_.try_emplace({state, id});
    if (isNew) {
      const Test& test = tests_[id];
      const auto fitsTest = [&](const Experiment& outcome) { return fits(outcome, test); };
      entry->second =
          llvm::any_of(experiments_.answers(state, test.experiment), fitsTest) != test.negated;
      budget_.spend();
    }
    return entry->second;
  }

  const Experiments& experiments_;
  const Depths& depths_;
  Budget& budget_;
  Table<TestId, Test> tests_;
  std::map<std::pair<State, State>, TestId> found_;
  std::map<std::pair<State, TestId>, bool> passes_;
};

}  // namespace

std::optional<Formula> distinguish(const Experiments& experiments, const Depths& depths, State left,
                                   const std::vector<State>& others, Budget& budget) {
  return TestFinder(experiments, depths, budget).run(left, others);
}

}  // namespace lunsen
