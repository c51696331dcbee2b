#include "lunsen/compiler/path/predicate.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/path/acceptor.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::path {
namespace {

constexpr const char* abbreviations = R"(
Under a path, x, y and z range over the actions that use d and whose type is in that path.
Mutex(S) ≡ (∀x, y)[type(x) ∈ S ∧ type(y) ∈ S ⇒ x ≤ y ∨ y ≤ x]
First(x, t) ≡ ¬(∃y)[y < x]
Precedes(s, x, t) ≡ type(x) = t ⇒ (∃y)[y → x ∧ type(y) = s]
Last-state(s^i, x, t) ≡ type(x) = t ⇒ (∃y)[y → x ∧ type(y) = s ∧ f_s^i(y)]
y → x ≡ y < x ∧ ¬(∃z)[y < z ∧ z < x]
)";

std::string mutexOf(const Path& path, const Expression& expression) {
  std::vector<std::string> names;
  for (const Procedure procedure : path.procedures) {
    names.push_back(expression.names[procedure]);
  }
  return fmt::format("Mutex({{{}}})", fmt::join(names, ", "));
}

class PredicateWriter {
public:
  PredicateWriter(const Path& path, const Expression& expression)
      : path_(path), expression_(expression), acceptor_(path), sources_(acceptor_.places().size()) {
    for (const PlaceId id : acceptor_.places().ids()) {
      for (const PlaceId next : acceptor_.places()[id].next) {
        sources_[next].push_back(id);
      }
      if (id != PlaceId::Start) {
        occurrences_[procedureAt(id)].push_back(id);
      }
    }
  }

  std::string write(const std::string& name) const {
    std::vector<std::string> conjuncts;
    std::string definitions;
    for (const auto& [procedure, places] : occurrences_) {
      conjuncts.push_back(fmt::format("f_{}(x)", expression_.names[procedure]));
      std::vector<std::string> states;
      std::string ofStates;
      for (const PlaceId place : places) {
        states.push_back(fmt::format("f_{}(x)", nameOf(place)));
        ofStates += fmt::format("  {} ≡ {}\n", states.back(), waysInto(place));
      }
      definitions += places.size() == 1
                         ? ""
                         : fmt::format("  {} ≡ {}\n", conjuncts.back(), fmt::join(states, " ∨ "));
      definitions += ofStates;
    }
    return fmt::format("F({}, d) ≡ {} ∧ (∀x)[{}]\n{}", name, mutexOf(path_, expression_),
                       fmt::join(conjuncts, " ∧ "), definitions);
  }

private:
  Procedure procedureAt(PlaceId place) const {
    return acceptor_.places()[place].word.front()->procedure;
  }

  /// `a`; or `a^2`, if the name occurs several times.
  std::string nameOf(PlaceId place) const {
    const std::string& name = expression_.names[procedureAt(place)];
    const std::vector<PlaceId>& all = occurrences_.at(procedureAt(place));
    return all.size() == 1
               ? name
               : fmt::format("{}^{}", name, std::ranges::lower_bound(all, place) - all.begin() + 1);
  }

  std::string waysInto(PlaceId place) const {
    const std::string& type = expression_.names[procedureAt(place)];
    std::vector<std::string> ways;
    for (const PlaceId source : sources_[place]) {
      if (source == PlaceId::Start) {
        ways.push_back(fmt::format("First(x, {})", type));
      } else {
        ways.push_back(fmt::format(
            "{}({}, x, {})",
            occurrences_.at(procedureAt(source)).size() == 1 ? "Precedes" : "Last-state",
            nameOf(source), type));
      }
    }
    return fmt::to_string(fmt::join(ways, " ∨ "));
  }

  const Path& path_;
  const Expression& expression_;
  Acceptor acceptor_;
  Table<PlaceId, std::vector<PlaceId>> sources_;
  std::map<Procedure, std::vector<PlaceId>> occurrences_;
};

}  // namespace

std::string predicateOf(const Expression& expression) {
  std::vector<std::string> conjuncts;
  std::string parts;
  std::size_t count = 0;
  for (const Path& path : expression.paths) {
    if (path.hasBraces) {
      failAt(path.range, "a path with braces has no predicate");
    }
    if (path.isExclusion) {
      conjuncts.push_back(mutexOf(path, expression));
      continue;
    }
    const std::string name = expression.paths.size() == 1 ? "p" : fmt::format("p{}", ++count);
    conjuncts.push_back(fmt::format("F({}, d)", name));
    parts += PredicateWriter(path, expression).write(name);
  }
  return (count == 0 ? "" : fmt::format("F(p, d) ≡ {}\n", fmt::join(conjuncts, " ∧ "))) + parts +
         abbreviations;
}

}  // namespace lunsen::path
