#include "lunsen/compiler/gcl/compile.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/gcl/footprints.h"
#include "lunsen/compiler/gcl/ranges.h"
#include "lunsen/compiler/gcl/spawning.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::gcl {
namespace {

using Op = ts::Instruction::Op;

constexpr std::size_t mostThreads = 64;
// These two are multiplied by the processes, since any of them might run any part of the program.
constexpr std::size_t mostLocalSlots = 4096;
constexpr std::size_t mostParts = 1'000'000;

/// Commands, their operators and operands, and the variables that they may have to reset.
std::size_t partsOf(const Program& program) {
  Table<ExprId, std::size_t> sizes;
  for (const Expr& expr : program.expressions) {
    const bool isLeaf = expr.kind != Expr::Kind::Operation;
    const std::size_t left = isLeaf ? 0 : sizes[expr.left];
    const std::size_t right = expr.right == expr.left ? 0 : sizes[expr.right];
    sizes.add(1 + left + right);
  }
  std::size_t parts = 0;
  for (const Point& point : program.points) {
    for (const Command& command : point.commands) {
      parts += sizes[command.guard] + sizes[command.value] + program.scopes[point.scope].size();
    }
  }
  return parts;
}

bool isSmallEnough(const Program& program, std::size_t processes) {
  const std::size_t locals = program.variables.size() - program.sharedCount;
  return processes * locals <= mostLocalSlots && processes * partsOf(program) <= mostParts;
}

ts::Span spanOf(ts::SlotId slot) {
  return {indexOf(slot), indexOf(slot) + 1};
}

/// Where a process rests: at a point, and perhaps with the operation that has faulted there.
using Place = std::pair<PointId, std::optional<ExprId>>;

class SystemWriter {
public:
  SystemWriter(const Program& program, std::size_t processes, Budget& budget)
      : program_(program),
        budget_(budget),
        ranges_(rangesOf(program, budget)),
        shared_(program, build_) {
    for (const VariableId id : IdRange<VariableId>{program.sharedCount}) {
      shared_.add(id, ranges_[id]);
      build_.system.labels.visible(program.variables[id].name);
    }
    youngest_ = build_.addSlot(processes - 1);
    for (Role& role : rolesOf(program, processes, budget)) {
      addThread(std::move(role));
    }
  }

  CompiledProgram run() && {
    ts::System& system = build_.system;
    system.messages.emplace_back("a process was spawned that has no thread");
    const Thread& first = threads_.front();
    system.slots[first.position].set(system.blank.data(), positionAt(program_.start, first));
    for (Thread& thread : threads_) {
      system.threads.push_back({thread.position, writePositions(thread)});
    }
    addPropositions();
    Table<VariableId, Home> homes;
    for (const VariableId id : IdRange<VariableId>{program_.sharedCount}) {
      homes.add(shared_.homeOf(id));
    }
    return {std::move(system), std::move(homes)};
  }

private:
  struct Thread {
    Role role;
    Storage storage;
    /// Its position is 0 until it is spawned, and then one more than the number of its place.
    Interner<std::uint32_t, Place> places;
    ts::SlotId position{};
  };

  const std::vector<VariableId>& inSightAt(PointId point) const {
    return program_.scopes[program_.points[program_.settled(point)].scope];
  }

  static Integer positionOf(const Place& place, const Thread& thread) {
    return 1 + thread.places.find(place).value();
  }

  Integer positionAt(PointId point, const Thread& thread) const {
    return positionOf({program_.settled(point), std::nullopt}, thread);
  }

  // Slots

  void addThread(Role role) {
    Thread thread{std::move(role), shared_};
    for (const PointId point : thread.role.points) {
      for (const VariableId local : inSightAt(point)) {
        thread.storage.add(local, ranges_[local]);
      }
    }
    thread.places.intern({PointId::End, std::nullopt});
    for (const PointId point : thread.role.points) {
      addPlacesAt(point, thread);
    }
    thread.position = build_.addSlot(thread.places.size());
    threads_.push_back(std::move(thread));
  }

  void addPlacesAt(PointId point, Thread& thread) {
    thread.places.intern({point, std::nullopt});
    for (const Command& command : program_.points[point].commands) {
      for (const ExprId expr : {command.guard, command.value}) {
        for (const Hazard& hazard : thread.storage.hazardsOf(expr)) {
          thread.places.intern({point, hazard.culprit});
        }
      }
      budget_.spend();
    }
  }

  // Positions

  std::vector<ts::Position> writePositions(Thread& thread) {
    std::vector<ts::Position> positions{writeUnspawned(thread)};
    for (const auto& [point, fault] : thread.places.items()) {
      if (fault) {
        positions.push_back({.status = Status::Faulted});
      } else if (point == PointId::End) {
        positions.emplace_back();
      } else {
        const ts::Transition step{.entry = writePoint(point, thread),
                                  .accesses = accessesAt(point, thread)};
        positions.push_back({.isActive = true, .transitions = {step}});
      }
    }
    return positions;
  }

  /// It waits for its position to be written. So a stubborn set that holds it holds all who could
  /// spawn it, and nothing outside the set can bring it to life.
  ts::Position writeUnspawned(const Thread& thread) {
    const ts::Transition wait{.entry = build_.here(),
                              .accesses = {.reads = {spanOf(thread.position)}}};
    build_.add(Op::Fail);
    return {.transitions = {wait}};
  }

  /// Any two spawns conflict, since their order decides the numbers.
  ts::Accesses accessesAt(PointId point, const Thread& thread) const {
    const Footprint footprint = footprintAt(point, program_);
    ts::Accesses accesses{spansOf(footprint.reads), spansOf(footprint.writes)};
    for (const std::size_t child : childrenAt(point, thread)) {
      accesses.writes.push_back(spanOf(youngest_));
      accesses.writes.push_back(spanOf(threads_[child].position));
    }
    sortUnique(accesses.writes);
    return accesses;
  }

  std::vector<ts::Span> spansOf(const llvm::BitVector& variables) const {
    std::vector<ts::Span> spans;
    for (const unsigned variable : variables.set_bits()) {
      spans.push_back(spanOf(shared_.homeOf(idAt<VariableId>(variable)).slot));
    }
    return spans;
  }

  static std::span<const std::size_t> childrenAt(PointId point, const Thread& thread) {
    const auto found = thread.role.children.find(point);
    return found == thread.role.children.end() ? std::span<const std::size_t>() : found->second;
  }

  // Code

  ts::Target writePoint(PointId point, Thread& thread) {
    const ts::Target entry = build_.here();
    for (const Command& command : program_.points[point].commands) {
      const ts::Target otherwise = build_.newTarget();
      writeFaults(command.guard, point, thread);
      build_.jumpUnless(thread.storage.valueOf(command.guard), otherwise);
      writeFaults(command.value, point, thread);
      writeCommand(command, point, thread);
      build_.place(otherwise);
      budget_.spend();
    }
    build_.add(Op::Fail);
    return entry;
  }

  void writeFaults(ExprId expr, PointId point, Thread& thread) {
    for (const Hazard& hazard : thread.storage.hazardsOf(expr)) {
      const ts::Target safe = build_.newTarget();
      build_.jumpUnless(hazard.strikes, safe);
      build_.store(thread.position, build_.constant(positionOf({point, hazard.culprit}, thread)));
      build_.add(Op::Emit);
      build_.place(safe);
    }
  }

  void writeCommand(const Command& command, PointId point, Thread& thread) {
    if (command.spawns()) {
      writeSpawn(command, point, thread);
      return;
    }
    if (command.kind == Command::Kind::Assign) {
      writeAssignment(command, thread);
    }
    writeMove(point, command.next, thread);
  }

  void writeAssignment(const Command& command, Thread& thread) {
    const bool isShared = program_.isShared(command.target);
    if (isShared || sortedContains(inSightAt(command.next), command.target)) {
      thread.storage.assign(command.target, thread.storage.valueOf(command.value));
    }
    if (isShared) {
      const Label label = labelOfWriting(command.target);
      build_.add({.op = Op::SetLabel, .value = build_.constant(indexOf(label))});
    }
  }

  void writeSpawn(const Command& command, PointId point, Thread& parent) {
    const ts::ExprId youngest = build_.load(youngest_, threads_.size() - 1);
    for (const std::size_t child : childrenAt(point, parent)) {
      const auto number = static_cast<Integer>(child);
      const ts::Target otherwise = build_.newTarget();
      build_.jumpUnless(build_.apply(Operator::Equal, youngest, number - 1), otherwise);
      build_.store(youngest_, build_.constant(number));
      writeStart(command, parent, threads_[child]);
      writeMove(point, command.next, parent);
      build_.place(otherwise);
    }
    // No run comes here. To fail would hide a mistake in the roles as a missing step.
    build_.add(Op::GiveUp);
  }

  void writeStart(const Command& command, Thread& parent, Thread& child) {
    build_.store(child.position, build_.constant(positionAt(command.child, child)));
    if (command.kind == Command::Kind::Spawn) {
      for (const VariableId local : inSightAt(command.child)) {
        child.storage.assign(local, parent.storage.valueOf(local));
      }
    }
  }

  void writeMove(PointId from, PointId to, Thread& thread) {
    for (const VariableId local : inSightAt(from)) {
      if (!sortedContains(inSightAt(to), local)) {
        thread.storage.reset(local);
      }
    }
    build_.store(thread.position, build_.constant(positionAt(to, thread)));
    build_.add(Op::Emit);
  }

  // Propositions

  void addPropositions() {
    for (const ExprId predicate : program_.predicates) {
      std::vector<ts::ExprId> faults{ts::ExprId::Zero};
      for (const Hazard& hazard : shared_.hazardsOf(predicate)) {
        faults.push_back(hazard.strikes);
      }
      build_.addProposition(build_.conditional(build_.joined(Operator::Or, faults),
                                               build_.constant(ts::noValue),
                                               shared_.valueOf(predicate)));
      watchVariablesOf(predicate);
    }
  }

  void watchVariablesOf(ExprId predicate) {
    for (const ts::Span span : spansOf(footprintOf(Command{.guard = predicate}, program_).reads)) {
      build_.system.slots[idAt<ts::SlotId>(span.first)].isInProposition = true;
    }
  }

  const Program& program_;
  Budget& budget_;
  Table<VariableId, Interval> ranges_;
  ts::Builder build_;
  Storage shared_;
  /// The number of the process that was spawned last.
  ts::SlotId youngest_{};
  std::vector<Thread> threads_;
};

}  // namespace

std::optional<CompiledProgram> compileToSystem(const Program& program, Budget& budget) {
  const std::optional<std::size_t> processes = boundOnProcesses(program, mostThreads);
  if (!processes || !isSmallEnough(program, *processes)) {
    return std::nullopt;
  }
  return SystemWriter(program, *processes, budget).run();
}

}  // namespace lunsen::gcl
