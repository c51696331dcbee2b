#include <ostream>

#include <fmt/format.h>

#include "lunsen/cli/script/workbench.h"
#include "lunsen/compiler/ccs/linear.h"
#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/formula_text.h"
#include "lunsen/compiler/driver/formula_warnings.h"
#include "lunsen/runtime/relation/branching_time.h"

namespace lunsen::cli {
namespace {

using Test = std::function<bool(const Comparand& first, const Comparand& second, Budget&)>;

Query asking(std::string name, std::string purpose, Test test) {
  const auto answer = [test = std::move(test)](Workbench& bench, const Arguments& arguments) {
    const std::unique_ptr<Model> first = bench.model(arguments[0]);
    const std::unique_ptr<Model> second = bench.model(arguments[1]);
    bench.say(test({first->space()}, {second->space()}, bench.budget()));
  };
  return {std::move(name), {"A", "B"}, std::move(purpose), answer};
}

Test related(Relation relation) {
  return [relation](const Comparand& first, const Comparand& second, Budget& budget) {
    return compare(first, second, relation, false, budget).holds;
  };
}

Test mirrored(Test test) {
  return [test = std::move(test)](const Comparand& first, const Comparand& second, Budget& budget) {
    return test(second, first, budget);
  };
}

Test both(Test one, Test other) {
  return [one = std::move(one), other = std::move(other)](const Comparand& first,
                                                          const Comparand& second, Budget& budget) {
    return one(first, second, budget) && other(first, second, budget);
  };
}

Test prebisimilar(bool isWeak) {
  return [isWeak](const Comparand& first, const Comparand& second, Budget& budget) {
    return isPrebisimilar(first.behaviour(budget), second.behaviour(budget), isWeak, budget);
  };
}

bool agreeOnDivergence(const Comparand& first, const Comparand& second, Budget& budget) {
  return areBisimilarWithDivergence(first.behaviour(budget), second.behaviour(budget), budget);
}

Query distinguishing(std::string name, std::string purpose, Relation relation) {
  const auto answer = [relation](Workbench& bench, const Arguments& arguments) {
    const std::unique_ptr<Model> first = bench.model(arguments[0]);
    const std::unique_ptr<Model> second = bench.model(arguments[1]);
    const Comparison result =
        compare({first->space()}, {second->space()}, relation, true, bench.budget());
    const std::optional<std::string> text =
        result.formula ? readableText(*result.formula, *first, *second) : std::nullopt;
    if (!result.holds && !text) {
      throw LimitReached("the agents differ, but a formula that shows it is past the limits");
    }
    bench.out() << text.value_or("The two agents are indistinguishable") << '\n';
  };
  return {std::move(name), {"A", "B"}, std::move(purpose), answer};
}

void traceDifference(Workbench& bench, const Arguments& arguments) {
  const std::unique_ptr<Model> first = bench.model(arguments[0]);
  const std::unique_ptr<Model> second = bench.model(arguments[1]);
  const Comparison result = compare({first->space()}, {second->space()},
                                    Relation::WeakTraceEquivalence, true, bench.budget());
  bench.say(result.holds);
  if (const std::optional<TraceDifference>& difference = result.trace) {
    bench.out() << fmt::format("The agent {}\nhas the trace\n{}\nand the agent {} does not.\n",
                               arguments[difference->onLeft ? 0 : 1].text(),
                               fmt::join(difference->trace, ","),
                               arguments[difference->onLeft ? 1 : 0].text());
  }
}

Property propertyOf(SourceRange text, Workbench& bench, workbench::Mentions& mentions) {
  const workbench::Definitions& definitions = bench.definitions;
  if (definitions.linear.contains(std::string(text.text()))) {
    return {.kind = Property::Kind::Linear,
            .linear = resolveLinear(workbench::parseLinear(text, bench.diagnostics()), definitions,
                                    mentions, bench.diagnostics())};
  }
  return {.kind = Property::Kind::Modal,
          .modal = resolveFormula(workbench::parseFormula(text, bench.diagnostics()), definitions,
                                  mentions, bench.diagnostics())};
}

void checkProp(Workbench& bench, const Arguments& arguments) {
  Problem problem{bench.model(arguments[0])};
  problem.formulas.push_back(propertyOf(arguments[1], bench, problem.mentions));
  bench.diagnostics().stopOnErrors();
  if (!problem.mentions.predicates.empty()) {
    failAt(*problem.mentions.predicates.begin(), "an agent has no variables for a predicate",
           "use 'lunsen check' on the program");
  }
  matchActions(problem);
  const CheckOutcome outcome =
      lunsen::check(problem.model->space(), problem.formulas, {}, bench.budget());
  if (!outcome.verdicts.front().holds) {
    throw LimitReached(outcome.limit);
  }
  if (outcome.hasSilentSteps) {
    warnAboutStrongModalities(problem.formulas.front().modal, workbench::trimmed(arguments[1]),
                              bench.diagnostics());
  }
  bench.say(*outcome.verdicts.front().holds);
}

}  // namespace

std::vector<Query> relationQueries() {
  const Test may = related(Relation::WeakTraces);
  // The Workbench puts the specification first.
  const Test must = mirrored(related(Relation::FailuresDivergences));
  const Test testing = both(may, must);
  return {
      asking("strongeq", "strong bisimilarity", related(Relation::Strong)),
      asking("eq", "weak bisimilarity", related(Relation::Weak)),
      asking("cong", "observation congruence", related(Relation::Congruence)),
      asking("diveq", "weak bisimilarity that respects divergence", agreeOnDivergence),
      asking("branchingeq", "branching bisimilarity", related(Relation::Branching)),
      asking("maypre", "B has every visible trace of A", may),
      asking("mayeq", "they have the same visible traces", related(Relation::WeakTraceEquivalence)),
      asking("mustpre", "B must pass every test that A must", must),
      asking("musteq", "'mustpre' both ways", both(must, mirrored(must))),
      asking("testpre", "'maypre' and 'mustpre'", testing),
      asking("testeq", "'testpre' both ways", both(testing, mirrored(testing))),
      asking("pre", "B is A with some divergences filled in, weakly", prebisimilar(true)),
      asking("strongpre", "the same, strongly", prebisimilar(false)),
      distinguishing("dfstrong", "a formula that is true of A and false of B", Relation::Strong),
      distinguishing("dfweak", "the same, with weak modalities", Relation::Weak),
      {"dftrace", {"A", "B"}, "a visible trace that only one has", traceDifference},
      {"checkprop", {"A", "P"}, "whether A satisfies P", checkProp},
  };
}

}  // namespace lunsen::cli
