#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/cli/script/workbench.h"
#include "lunsen/runtime/ccs/from_lts.h"
#include "lunsen/runtime/ccs/sort.h"
#include "lunsen/runtime/ccs/term_space.h"
#include "lunsen/runtime/relation/traces.h"
#include "lunsen/runtime/space/explore.h"

namespace lunsen::cli {
namespace {

using Arguments = std::vector<SourceRange>;

/// An agent whose states can be shown as terms.
struct Terms {
  Terms(workbench::ResolvedAgent agent, Budget& budget)
      : space(std::move(agent.system), agent.root, budget), graph(space, {}, labels, budget) {}
  Terms(const Workbench& bench, SourceRange text) : Terms(bench.agent(text), bench.budget()) {}

  std::string show(State state) const { return space.show(graph[state]); }

  ccs::TermSpace space;
  Labels labels;
  Unfolding graph;
};

/// Each action followed by a space.
std::string spaced(const std::vector<Label>& trace, const Labels& labels) {
  std::string text;
  for (const Label label : trace) {
    text += labels[label] + " ";
  }
  return text;
}

/// Names first, and then co-names.
void printActions(const Workbench& bench, const std::set<std::string>& actions) {
  std::vector<std::string> ordered(actions.begin(), actions.end());
  std::stable_partition(ordered.begin(), ordered.end(),
                        [](const std::string& action) { return !action.starts_with('\''); });
  bench.out() << fmt::format("{{{}}}\n", fmt::join(ordered, ","));
}

void size(Workbench& bench, const Arguments& arguments) {
  Terms terms(bench, arguments[0]);
  Size counts;
  measure(terms.space, 1, bench.budget(), counts);
  bench.out() << fmt::format("{} has {} states.\n", terms.show(0), counts.states);
}

void sort(Workbench& bench, const Arguments& arguments) {
  const workbench::ResolvedAgent agent = bench.agent(arguments[0]);
  std::set<std::string> actions;
  for (const ccs::Action action : sortOf(agent.system, agent.root, bench.budget())) {
    actions.insert(agent.system.spell(action));
  }
  printActions(bench, actions);
}

void states(Workbench& bench, const Arguments& arguments) {
  Terms terms(bench, arguments[0]);
  Search search(terms.space, bench.budget());
  while (search.advance()) {
  }
  for (State state = 0; state < search.stateCount(); ++state) {
    bench.out() << fmt::format("{}: {}\n", state + 1, terms.space.show(search[state]));
  }
}

void transitions(Workbench& bench, const Arguments& arguments) {
  Terms terms(bench, arguments[0]);
  for (const Edge edge : terms.graph.edges(0)) {
    bench.out() << fmt::format("--- {} ---> {}\n", terms.labels[edge.label],
                               terms.show(edge.target));
  }
  bench.out() << (terms.graph.edges(0).empty() ? "No transitions.\n" : "");
}

void derivatives(Workbench& bench, const Arguments& arguments) {
  const std::string_view action = arguments[0].text();
  if (action.empty() || action == "eps" || startsWithCapital(action)) {
    failAt(arguments[0], "expected an action");
  }
  Terms terms(bench, arguments[1]);
  std::size_t count = 0;
  for (const State state :
       terms.graph.after({0}, action == "tau" ? Label::Tau : terms.labels.visible(action))) {
    bench.out() << fmt::format("{}: {}\n", ++count, terms.show(state));
  }
  bench.out() << (count == 0 ? "No such agents.\n" : "");
}

void init(Workbench& bench, const Arguments& arguments) {
  Terms terms(bench, arguments[0]);
  std::set<std::string> actions;
  for (const Edge edge : terms.graph.edges(0)) {
    if (edge.label != Label::Tau) {
      actions.insert(terms.labels[edge.label]);
    }
  }
  printActions(bench, actions);
}

void stable(Workbench& bench, const Arguments& arguments) {
  bench.say(Terms(bench, arguments[0]).graph.after({0}, Label::Tau).empty());
}

void observations(Workbench& bench, const Arguments& arguments, bool showsEnds) {
  std::size_t length = 0;
  if (llvm::StringRef(arguments[0].text()).getAsInteger(10, length)) {
    failAt(arguments[0], "expected a length");
  }
  Terms terms(bench, arguments[1]);
  bool found = false;
  forEachWeakTrace(
      terms.graph, length, [&](const std::vector<Label>& trace, const Unfolding::States& ends) {
        const std::string arrow = fmt::format("=== {}===>", spaced(trace, terms.labels));
        for (const State end : std::span(ends).first(showsEnds ? ends.size() : 1)) {
          bench.out() << arrow << (showsEnds ? " " + terms.show(end) : "") << '\n';
        }
        found = true;
      });
  bench.out() << (found ? "" : "No such agents.\n");
}

void deadlocks(Workbench& bench, const Arguments& arguments, bool showsTaus) {
  Terms terms(bench, arguments[0]);
  Search search(terms.space, bench.budget());
  Lts lts;
  while (search.advance()) {
    appendBatch(search, lts);
  }
  const std::vector<bool> silenced = silencedStates(lts);
  const ShortestTraces traces(lts);
  for (State state = 0; state < lts.stateCount(); ++state) {
    if (!silenced[state]) {
      continue;
    }
    std::vector<Label> trace = traces.to(state);
    llvm::erase_if(trace, [&](Label label) { return label == Label::Tau && !showsTaus; });
    bench.out() << fmt::format("{0} {1}{0}> {2}\n",
                               showsTaus ? "---" : "===", spaced(trace, terms.space.labels()),
                               terms.space.show(search[state]));
  }
  bench.out() << (llvm::is_contained(silenced, true) ? "" : "No such agents.\n");
}

void minimiseAgent(Workbench& bench, const Arguments& arguments) {
  const workbench::AgentSyntax target = workbench::parseAgent(arguments[0], bench.diagnostics());
  if (target.kind != workbench::AgentSyntax::Kind::Name ||
      target.name.text != arguments[0].text()) {
    failAt(arguments[0], "expected a name for the result");
  }
  const std::string& name = target.name.text;
  const Lts quotient =
      minimise(bench.model(arguments[1])->toLts(bench.budget()), Relation::Weak, bench.budget());
  bench.define(ccs::fromLts(quotient, std::identity()), name, name + "minState");
  bench.out() << fmt::format("{} has {} states.\n", name, quotient.stateCount());
}

template <class Answer>
auto with(Answer answer, bool flag) {
  return [answer, flag](Workbench& bench, const Arguments& arguments) {
    answer(bench, arguments, flag);
  };
}

}  // namespace

std::vector<Query> agentQueries() {
  return {
      {{"size"}, {"A"}, "the number of states", size},
      {{"sort"}, {"A"}, "the visible actions that its text allows", sort},
      {{"states"}, {"A"}, "every state", states},
      {{"transitions", "tr"}, {"A"}, "its first steps", transitions},
      {{"derivatives", "dr"}, {"a", "A"}, "what one action leads to", derivatives},
      {{"init"}, {"A"}, "the visible actions possible at once", init},
      {{"stable"}, {"A"}, "whether it has no first tau", stable},
      {{"vs"}, {"n", "A"}, "the visible traces of length n", with(observations, false)},
      {{"obs"}, {"n", "A"}, "the same, with the states they end in", with(observations, true)},
      {{"deadlocks", "fd"},
       {"A"},
       "the states with no visible action ever, and a way to each",
       with(deadlocks, true)},
      {{"deadlocksobs", "fdobs"}, {"A"}, "the same, without the taus", with(deadlocks, false)},
      {{"min"}, {"X", "A"}, "binds X to the quotient under 'eq'", minimiseAgent},
  };
}

}  // namespace lunsen::cli
