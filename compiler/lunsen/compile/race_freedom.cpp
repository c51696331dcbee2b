#include "lunsen/compiler/lunsen/compile/race_freedom.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/optimise/sharing.h"
#include "lunsen/compiler/lunsen/tccs/plain_accesses.h"

namespace lunsen::tccs {
namespace {

/// In a chain, even a constant index may be out of range.
bool mayRace(const Program& program, const ElementFlags& races, const Prefix& access) {
  const std::vector<bool>& flags = races[access.target()];
  const auto [first, last] = elementsTouched(program, access);
  for (std::size_t element = first; element < std::min(last, flags.size()); ++element) {
    if (flags[element]) {
      return true;
    }
  }
  return false;
}

std::vector<PlainAccess> accessesAt(const Program& program, const Control::Position& position) {
  return position.agent ? plainAccessesAt(program, program.agents[*position.agent])
                        : std::vector<PlainAccess>();
}

class RaceCompiler {
public:
  RaceCompiler(const Program& program, const Control& control, const Storage& storage,
               ts::Builder& build)
      : program_(program),
        control_(control),
        storage_(storage),
        build_(build),
        races_(findRaces(program)),
        uses_(program.registers.size()) {}

  ts::ExprId anyRace() && {
    for (const ThreadId thread : program_.threads.ids()) {
      noteUsesOf(thread);
    }
    for (const Uses& uses : uses_) {
      addRacesAmong(uses);
    }
    return build_.joined(Operator::Or, terms_);
  }

private:
  using Positions = std::set<std::uint32_t>;

  struct Use {
    Positions touches;
    Positions writes;
  };

  /// Of one register, by index and thread.
  using Uses = std::map<std::pair<ts::ExprId, ThreadId>, Use>;

  /// A `Use` as conditions on the state. `index` has a value only while the thread `touches`.
  struct Toucher {
    ThreadId thread;
    ts::ExprId index;
    ts::ExprId touches;
    ts::ExprId writes;
  };

  void noteUsesOf(ThreadId thread) {
    const std::vector<Control::Position>& positions = control_.positionsOf(thread);
    for (std::uint32_t position = 0; position < positions.size(); ++position) {
      for (const PlainAccess& access : accessesAt(program_, positions[position])) {
        if (!mayRace(program_, races_, *access.prefix)) {
          continue;
        }
        Use& use = uses_[access.prefix->target()][{indexTouched(access, thread), thread}];
        use.touches.insert(position);
        if (access.writes()) {
          use.writes.insert(position);
        }
      }
    }
  }

  ts::ExprId indexTouched(const PlainAccess& access, ThreadId thread) const {
    Storage::Known known;
    for (const std::vector<Binding>& call : access.bindings) {
      const Storage::Known before = known;
      for (const Binding& binding : call) {
        known[binding.variable] = storage_.valueOf(binding.value, thread, before);
      }
    }
    return storage_.valueOf(access.prefix->index, thread, known);
  }

  ts::ExprId isAtAny(ThreadId thread, const Positions& positions) {
    if (positions.empty()) {
      return ts::ExprId::Zero;
    }
    if (positions.size() == 1) {
      return build_.apply(Operator::Equal, storage_.positionOf(thread), *positions.begin());
    }
    std::vector<std::uint32_t> isThere(control_.positionsOf(thread).size());
    for (const std::uint32_t position : positions) {
      isThere[position] = 1;
    }
    return build_.apply(Operator::NotEqual, build_.lookup(isThere, storage_.positionOf(thread)), 0);
  }

  void addRacesAmong(const Uses& uses) {
    std::map<ts::ExprId, std::vector<Toucher>> byConstant;
    std::vector<Toucher> computed;
    std::vector<Toucher> earlier;
    for (const auto& [key, use] : uses) {
      const auto [index, thread] = key;
      const Toucher toucher{thread, index, isAtAny(thread, use.touches),
                            isAtAny(thread, use.writes)};
      (build_.constantOf(index) ? byConstant[index] : computed).push_back(toucher);
    }
    for (const std::vector<Toucher>& touchers : llvm::make_second_range(byConstant)) {
      addRaceOnOneElement(touchers);
      llvm::append_range(earlier, touchers);
    }
    for (const Toucher& toucher : computed) {
      for (const Toucher& other : earlier) {
        addRaceBetween(toucher, other);
      }
      earlier.push_back(toucher);
    }
  }

  /// Counting the threads takes less than trying each pair.
  void addRaceOnOneElement(std::span<const Toucher> touchers) {
    std::vector<ts::ExprId> touches;
    std::vector<ts::ExprId> writes;
    for (const Toucher& toucher : touchers) {
      touches.push_back(toucher.touches);
      writes.push_back(toucher.writes);
    }
    const ts::ExprId several =
        build_.apply(Operator::Greater, build_.joined(Operator::Add, touches), 1);
    addTerm(build_.apply(Operator::And, several, build_.joined(Operator::Or, writes)), touchers);
  }

  void addRaceBetween(const Toucher& one, const Toucher& other) {
    if (one.thread == other.thread) {
      return;
    }
    const ts::ExprId both = build_.apply(Operator::And, one.touches, other.touches);
    const ts::ExprId writes = build_.apply(Operator::Or, one.writes, other.writes);
    const ts::ExprId same = build_.apply(Operator::Equal, one.index, other.index);
    const ts::ExprId clash = build_.apply(Operator::And, writes, same);
    addTerm(build_.apply(Operator::And, both, clash), std::array{one, other});
  }

  /// An index depends only on its own thread, so to watch the threads is enough.
  void addTerm(ts::ExprId race, std::span<const Toucher> touchers) {
    if (race == ts::ExprId::Zero) {
      return;
    }
    terms_.push_back(race);
    for (const Toucher& toucher : touchers) {
      build_.system.threads[indexOf(toucher.thread)].isWatched = true;
    }
  }

  const Program& program_;
  const Control& control_;
  const Storage& storage_;
  ts::Builder& build_;
  ElementFlags races_;
  Table<RegisterId, Uses> uses_;
  std::vector<ts::ExprId> terms_{ts::ExprId::Zero};
};

}  // namespace

void keepRacingChains(Program& program) {
  const ElementFlags races = findRaces(program);
  const Control control(program, true);
  const auto isExposed = [&](const PlainAccess& access) {
    return access.prefix->block && mayRace(program, races, *access.prefix);
  };
  for (const ThreadId thread : program.threads.ids()) {
    for (const Control::Position& position : control.positionsOf(thread)) {
      const std::vector<PlainAccess> chain = accessesAt(program, position);
      if (llvm::none_of(chain, isExposed)) {
        continue;
      }
      for (const PlainAccess& access : chain) {
        program.registers[access.prefix->target()].inProperty = true;
      }
    }
  }
}

ts::ExprId raceFreedom(const Program& program, const Control& control, const Storage& storage,
                       ts::Builder& build) {
  return build.apply(Operator::Not, RaceCompiler(program, control, storage, build).anyRace());
}

}  // namespace lunsen::tccs
