#include "lunsen/compiler/lunsen/symmetry/threads.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {
namespace {

using namespace tccs;

/// What must be the same in twins. Agents stand in reverse postorder, so twins have them in the
/// same order.
class Outliner {
public:
  Outliner(const Program& program, const Flows& flows, const Sorts& sorts,
           const Anatomist& anatomist)
      : program_(program), flows_(flows), sorts_(sorts), anatomist_(anatomist) {
    Table<ThreadId, Integer> counts(program.threads.size());
    for (const Agent& agent : program.agents) {
      ranks_.add(counts[agent.thread]++);
    }
  }

  std::vector<Integer> outlineOf(const Agent& agent) const {
    std::vector<Integer> outline{indexOf(agent.kind), agent.origin.statement.begin,
                                 agent.isIdle ? 1 : 0};
    for (const Arm& arm : agent.arms) {
      outline.insert(outline.end(), {arm.prefix ? indexOf(arm.prefix->kind) : Integer{-1},
                                     arm.alternative, ranks_[arm.next.agent]});
    }
    std::set<std::vector<Integer>> marks;
    for (const std::uint32_t mark : program_.marks[agent.marks]) {
      marks.insert(patternOf(mark, agent));
    }
    for (const std::vector<Integer>& mark : marks) {
      llvm::append_range(outline, mark);
    }
    return outline;
  }

private:
  std::vector<Integer> patternOf(std::uint32_t mark, const Agent& agent) const {
    if (mark < program_.labelCount) {
      return {mark};
    }
    const auto& [label, leaves] = program_.indexedLabels[mark - program_.labelCount];
    const auto [shape, type] = flows_.labelIndices.at(idAt<checked::LabelId>(label));
    const Name index = anatomist_.nameOf(shape, type, Leaves(leaves.begin(), leaves.end()),
                                         agent.origin.statement);
    const Name& thread = anatomist_.nameOf(agent.thread);
    if (thread.with(index).points() != thread.points()) {
      throw obstacleAt(index, sorts_, agent.origin.statement);
    }
    return thread.with(label).with(index).pattern(sorts_);
  }

  const Program& program_;
  const Flows& flows_;
  const Sorts& sorts_;
  const Anatomist& anatomist_;
  /// Of each agent among those of its thread.
  Table<AgentId, Integer> ranks_;
};

}  // namespace

Obstacle obstacleAt(const Name& name, const Sorts& sorts, std::optional<SourceRange> where) {
  Obstacle obstacle;
  for (const Point point : name.points()) {
    obstacle.shapes.push_back(sorts.entryOf(point).spring.shape);
    obstacle.where = where.value_or(sorts.entryOf(point).spring.where);
  }
  return obstacle;
}

std::set<std::uint32_t> nameThreads(const Program& program, const checked::Program& source,
                                    const Flows& flows, Anatomist& anatomist) {
  std::set<std::uint32_t> symmetric;
  Table<ThreadId, Interner<std::uint32_t, std::uint32_t>> forksOf(program.threads.size());
  std::map<std::uint32_t, Integer> branches;
  anatomist.nameNextThread(Name().with(0));
  for (const Thread& thread : llvm::drop_begin(program.threads)) {
    Name own = Name().with(branches[thread.fork]++);
    if (thread.counter) {
      const auto id = idAt<checked::VariableId>(*thread.counter);
      const checked::Variable& counter = source.variables[id];
      const Calculator values(source.types);
      const Wide code = values.codeAt(counter.type, own.pieces.front().number);
      own = anatomist.nameOf(flows.variables[id], counter.type, values.decode(counter.type, code),
                             counter.name.range);
    }
    if (!own.points().empty()) {
      symmetric.insert(thread.fork);
    }
    // Counted from 1, and ended by 0, so that no name begins like another.
    Name name = anatomist.nameOf(thread.parent);
    name.pieces.pop_back();
    anatomist.nameNextThread(
        name.with(1 + forksOf[thread.parent].intern(thread.fork)).with(own).with(0));
  }
  return symmetric;
}

void requireTwins(const Program& program, const Flows& flows, const Sorts& sorts,
                  const Anatomist& anatomist) {
  const Outliner outliner(program, flows, sorts, anatomist);
  Table<ThreadId, std::vector<std::vector<Integer>>> outlines(program.threads.size());
  for (const Agent& agent : program.agents) {
    outlines[agent.thread].push_back(outliner.outlineOf(agent));
  }
  std::map<std::vector<Integer>, ThreadId> firsts;
  for (const ThreadId id : program.threads.ids()) {
    const Name& name = anatomist.nameOf(id);
    if (outlines[id] != outlines[firsts.try_emplace(name.pattern(sorts), id).first->second]) {
      throw obstacleAt(name, sorts);
    }
  }
}

}  // namespace lunsen::symmetry
