#include "lunsen/compiler/lunsen/narrate/coverage.h"

#include <bit>
#include <map>
#include <set>

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/expand/expansion.h"
#include "lunsen/compiler/lunsen/optimise/optimise.h"
#include "lunsen/runtime/network/network_space.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen::tccs {
namespace {

struct Statement {
  SourceRange range;
  /// Then it has run only once it has found a partner.
  bool communicates = false;
};

/// Keyed by where each ends, which an event shares with the head of its alternative in a `when`.
using Statements = std::map<std::uint32_t, Statement>;

/// The gates of a path are commands too, but have the text of the path or of a procedure's ends.
bool isWrittenIn(const checked::Procedure& procedure, SourceRange range) {
  const bool isProgram = procedure.closing.file == nullptr;
  return isProgram ||
         (range.begin >= procedure.name.range.end && range.end <= procedure.closing.begin);
}

Statements simpleCommandsOf(const checked::Program& source) {
  Statements statements;
  for (const checked::Procedure& procedure : source.procedures) {
    forEachCommand(procedure.body, [&](const checked::Command& command) {
      if (childrenOf(command).empty() && isWrittenIn(procedure, command.range)) {
        const bool communicates = std::holds_alternative<checked::Send>(command.form) ||
                                  std::holds_alternative<checked::Receive>(command.form);
        statements[command.range.end] = {command.range, communicates};
      }
    });
  }
  return statements;
}

bool showsThatItRan(const Statement& statement, const Agent& agent, const Arm& arm) {
  if (arm.prefix && (arm.prefix->usesPort() || arm.prefix->kind == Prefix::Kind::Decide)) {
    return true;
  }
  return !statement.communicates && !agent.origin.isAwait && !agent.origin.isImplicit &&
         agent.origin.statement.begin == statement.range.begin;
}

/// Notes the calls on the way of each move that is taken. A network asks only about the local
/// states and inputs that occur, so that is every move but a send, which may find no partner.
class NotingProcess : public Process {
public:
  NotingProcess(std::shared_ptr<Process> plain, ThreadId thread, Expansion& expansion,
                Machine::Calls& made)
      : plain_(std::move(plain)), thread_(thread), expansion_(expansion), made_(made) {}

  Local initial() override { return plain_->initial(); }
  Local afterInput(Local local, std::uint32_t alternative, Value value) override {
    return plain_->afterInput(local, alternative, value);
  }
  std::uint64_t localStateBound() const override { return plain_->localStateBound(); }
  std::optional<Footprint> footprint() override { return std::nullopt; }

  LocalState expand(Local local) override {
    expansion_.noteCallsIn(nullptr);
    LocalState state = plain_->expand(local);
    expansion_.noteCallsIn(&made_);
    std::set<std::uint32_t> certain;
    for (const Move& move : state.moves) {
      if (move.kind == MoveKind::Send) {
        unsent_[local].insert(move.alternative);
      } else if (certain.insert(move.alternative).second) {
        noteTaken(local, move.alternative);
      }
    }
    return state;
  }

  bool hasUnsentAt(Local local) const { return unsent_.count(local) != 0; }

  void noteTaken(Local local, std::uint32_t alternative) {
    expansion_.retrace(thread_, local, alternative);
    if (const auto sends = unsent_.find(local); sends != unsent_.end()) {
      sends->second.erase(alternative);
      if (sends->second.empty()) {
        unsent_.erase(sends);
      }
    }
  }

private:
  std::shared_ptr<Process> plain_;
  ThreadId thread_;
  Expansion& expansion_;
  Machine::Calls& made_;
  llvm::DenseMap<Local, std::set<std::uint32_t>> unsent_;
};

class CoverageSearch {
public:
  CoverageSearch(Program program, Statements statements, Budget& budget)
      : expansion_(std::make_shared<Expansion>(std::make_shared<const Program>(std::move(program)),
                                               budget)),
        open_(std::move(statements)),
        budget_(budget) {
    Network network = expansion_->network();
    for (std::shared_ptr<Process>& process : network.processes) {
      const auto thread = idAt<ThreadId>(threads_.size());
      process = threads_.emplace_back(
          std::make_shared<NotingProcess>(process, thread, *expansion_, made_));
    }
    expansion_->noteCallsIn(&made_);
    space_ = makeStateSpace(std::move(network));
  }

  std::vector<SourceRange> neverRun() && {
    Search search(*space_, budget_);
    for (std::uint64_t batches = 1; !open_.empty() && search.advance(); ++batches) {
      for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
        noteSendsFrom(search[state]);
      }
      // Seldom, since it reads the whole program.
      if (std::has_single_bit(batches)) {
        crossOut();
      }
    }
    crossOut();
    std::vector<SourceRange> ranges;
    for (const Statement& statement : llvm::make_second_range(open_)) {
      ranges.push_back(statement.range);
    }
    return ranges;
  }

private:
  void noteSendsFrom(StateView state) {
    const std::unique_ptr<Snapshot> snapshot = space_->snapshot(state);
    const auto hasUnsent = [&](std::uint32_t thread) {
      return threads_[thread]->hasUnsentAt(snapshot->localOf(thread));
    };
    if (llvm::none_of(llvm::seq(0U, static_cast<std::uint32_t>(threads_.size())), hasUnsent)) {
      return;
    }
    for (const Step& step : space_->steps(state)) {
      if (step.choices.size() == 2 && hasUnsent(step.choices.front().thread)) {
        const auto [sender, alternative] = step.choices.front();
        threads_[sender]->noteTaken(snapshot->localOf(sender), alternative);
      }
    }
  }

  void crossOut() {
    for (const Agent& agent : expansion_->program().agents) {
      for (const Arm& arm : agent.arms) {
        const Origin& origin = arm.prefix ? arm.prefix->origin : agent.origin;
        const auto statement = open_.find(origin.statement.end);
        if (made_.contains(&arm.next) && statement != open_.end() &&
            showsThatItRan(statement->second, agent, arm)) {
          open_.erase(statement);
        }
      }
    }
  }

  std::shared_ptr<Expansion> expansion_;
  Statements open_;
  Budget& budget_;
  Machine::Calls made_;
  std::vector<std::shared_ptr<NotingProcess>> threads_;
  std::unique_ptr<NetworkSpace> space_;
};

}  // namespace

std::vector<SourceRange> statementsThatNeverRun(const checked::Program& source,
                                                const Program& lowered, Budget& budget) {
  return CoverageSearch(optimiseData(lowered, budget), simpleCommandsOf(source), budget).neverRun();
}

}  // namespace lunsen::tccs
