#include "lunsen/compiler/path/product_space.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::path {

ProductSpace::ProductSpace(const Expression& expression, const std::vector<const Path*>& paths,
                           Budget& budget)
    : owners_(expression.names.size()), budget_(budget) {
  for (const std::string& name : expression.names.items()) {
    labels_.visible(name);
  }
  for (const Path* path : paths) {
    for (const Procedure procedure : path->procedures) {
      owners_[procedure].push_back(machines_.size());
    }
    machines_.push_back({path, Acceptor(*path)});
    machines_.back().progresses.intern({});
  }
}

Condition ProductSpace::expand(StateView state, Successors& successors) {
  std::vector<Procedure> offered;
  for (std::size_t index = 0; index < machines_.size(); ++index) {
    llvm::append_range(offered, llvm::make_first_range(callsOf(machines_[index], state[index])));
  }
  sortUnique(offered);
  const std::uint32_t before = successors.size();
  for (const Procedure procedure : offered) {
    synchronise(procedure, state, successors);
  }
  return successors.size() == before ? Condition::Deadlocked : Condition::Running;
}

void ProductSpace::synchronise(Procedure procedure, StateView state, Successors& successors) {
  std::vector<PackedState> targets{{state.begin(), state.end()}};
  for (const std::size_t owner : owners_[procedure]) {
    const Calls& calls = callsOf(machines_[owner], state[owner]);
    for (const PackedState& partial : std::exchange(targets, {})) {
      for (auto call = std::ranges::lower_bound(calls, procedure, {}, &Calls::value_type::first);
           call != calls.end() && call->first == procedure; ++call) {
        targets.push_back(partial);
        targets.back()[owner] = indexOf(call->second);
        budget_.spend(state.size());
      }
    }
  }
  for (const PackedState& target : targets) {
    std::ranges::copy(target, successors.add(idAt<Label>(indexOf(procedure) + 1)));
  }
}

const ProductSpace::Calls& ProductSpace::callsOf(Machine& machine, Word progress) {
  constexpr std::uint32_t mostOpenCopies = 1000;
  const auto id = idAt<ProgressId>(progress);
  if (const auto found = machine.calls.find(id); found != machine.calls.end()) {
    return found->second;
  }
  if (machine.progresses[id].openCopies() > mostOpenCopies) {
    budget_.giveUp(
        fmt::format("the braces on line {} have more than {} copies open, and may have no bound",
                    machine.path->range.location().line, fmt::group_digits(mostOpenCopies)));
  }
  std::vector<std::pair<Procedure, Progress>> begun =
      machine.acceptor.beginnings(machine.progresses[id]);
  sortUnique(begun);
  Calls calls;
  for (const auto& [procedure, running] : begun) {
    calls.emplace_back(procedure,
                       machine.progresses.intern(machine.acceptor.returns(running).front().second));
  }
  return machine.calls[id] = std::move(calls);
}

bool ProductSpace::satisfies(StateView /*state*/, Proposition /*proposition*/) {
  throw std::logic_error("a path has no propositions");
}

std::vector<SourceRange> ProductSpace::namesTaken(const Step& step) const {
  std::vector<SourceRange> names;
  for (const std::size_t owner : owners_[procedureOf(step.label)]) {
    const Machine& machine = machines_[owner];
    const Place& place =
        machine.acceptor.places()[machine.progresses[idAt<ProgressId>(step.target[owner])].place];
    names.push_back(
        (*std::ranges::find(place.word, procedureOf(step.label), &Pattern::procedure))->range);
  }
  return names;
}

std::vector<NamedValue> ProductSpace::describe(StateView state) const {
  std::vector<NamedValue> values;
  for (const auto& [machine, progress] : llvm::zip(machines_, state)) {
    values.push_back({fmt::format("path {}", values.size() + 1),
                      machine.acceptor.describe(machine.progresses[idAt<ProgressId>(progress)])});
  }
  return values;
}

std::vector<const Path*> singlePathsOf(const Expression& expression) {
  std::vector<const Path*> paths;
  for (const Path& path : expression.paths) {
    if (!path.isExclusion) {
      paths.push_back(&path);
    }
  }
  return paths;
}

}  // namespace lunsen::path
