#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/cli/script/agent_terms.h"
#include "lunsen/runtime/relation/traces.h"

namespace lunsen::cli {
namespace {

void printNumbered(const Workbench& bench, const AgentTerms& terms,
                   const Unfolding::States& states) {
  std::size_t count = 0;
  for (const State state : states) {
    bench.out() << fmt::format("{}: {}\n", ++count, terms.show(state));
  }
  bench.out() << (states.empty() ? noSuchAgents : "");
}

std::size_t lengthIn(SourceRange text) {
  std::size_t length = 0;
  if (llvm::StringRef(text.text()).getAsInteger(10, length)) {
    failAt(text, "expected a length");
  }
  return length;
}

void transitions(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments[0]);
  for (const Edge edge : terms.graph.edges(0)) {
    bench.out() << showStep(terms.labels[edge.label], terms.show(edge.target));
  }
  bench.out() << (terms.graph.edges(0).empty() ? noTransitions : "");
}

void prefixForm(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments[0]);
  bench.out() << terms.space.showInPrefixForm(terms.space.initial()) << '\n';
}

void init(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments[0]);
  std::set<std::string> actions;
  for (const Edge edge : terms.graph.edges(0)) {
    if (edge.label != Label::Tau) {
      actions.insert(terms.labels[edge.label]);
    }
  }
  bench.out() << showActions(actions);
}

void stable(Workbench& bench, const Arguments& arguments) {
  bench.say(AgentTerms(bench, arguments[0]).graph.after({0}, Label::Tau).empty());
}

void diverges(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments[0]);
  bench.say(terms.space.isUndefined(terms.space.initial()));
}

void derivatives(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments[1]);
  const std::optional<Label> action = actionIn(arguments[0], terms.labels, bench);
  if (!action) {
    failAt(arguments[0], "expected an action", "'closure' takes 'eps'");
  }
  printNumbered(bench, terms, terms.graph.after({0}, *action));
}

/// As in the Workbench, `tau` alone is at least one silent step, and in a list it counts for
/// nothing.
void closure(Workbench& bench, const Arguments& arguments) {
  AgentTerms terms(bench, arguments.back());
  const std::span<const SourceRange> actions = std::span(arguments).first(arguments.size() - 1);
  Unfolding::States states = terms.graph.silentClosure({0});
  for (const SourceRange text : actions) {
    const std::optional<Label> action = actionIn(text, terms.labels, bench);
    if (action && (*action != Label::Tau || actions.size() == 1)) {
      states = terms.graph.silentClosure(terms.graph.after(states, *action));
    }
  }
  printNumbered(bench, terms, states);
}

Query::Answer observations(bool showsEnds) {
  return [showsEnds](Workbench& bench, const Arguments& arguments) {
    const std::size_t length = lengthIn(arguments[0]);
    AgentTerms terms(bench, arguments[1]);
    bool found = false;
    const auto print = [&](const std::vector<Label>& trace, const Unfolding::States& ends) {
      const std::string arrow = fmt::format("=== {}===>", spaced(trace, terms.labels));
      for (const State end : std::span(ends).first(showsEnds ? ends.size() : 1)) {
        bench.out() << arrow << (showsEnds ? " " + terms.show(end) : "") << '\n';
      }
      found = true;
    };
    forEachWeakTrace(terms.graph, length, print);
    bench.out() << (found ? "" : noSuchAgents);
  };
}

void randomObservation(Workbench& bench, const Arguments& arguments) {
  const std::size_t length = lengthIn(arguments[0]);
  AgentTerms terms(bench, arguments[1]);
  const char* comma = "";
  for (const Label action : randomWeakTrace(terms.graph, length, bench.random)) {
    bench.out() << std::exchange(comma, ",") << terms.labels[action];
  }
  bench.out() << '\n';
}

}  // namespace

std::vector<Query> stepQueries() {
  return {
      {"transitions", {"A"}, "its first steps", transitions},
      {"prefixform", {"A"}, "the same, as a sum", prefixForm},
      {"init", {"A"}, "the visible actions possible at once", init},
      {"stable", {"A"}, "whether it has no first tau", stable},
      {"diverges", {"A"}, "whether '@' stands in it under no prefix", diverges},
      {"derivatives", {"a", "A"}, "what one action leads to", derivatives},
      {"closure", {"a", "...", "A"}, "what these actions lead to, among any taus", closure},
      {"vs", {"n", "A"}, "the visible traces of length n", observations(false)},
      {"obs", {"n", "A"}, "the same, with the states they end in", observations(true)},
      {"random", {"n", "A"}, "one visible trace, of length n at most", randomObservation},
  };
}

}  // namespace lunsen::cli
