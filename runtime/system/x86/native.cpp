#include "lunsen/runtime/system/native.h"

#include <bit>

#include "lunsen/runtime/system/x86/conventions.h"

namespace lunsen::ts {
namespace {

using namespace x86;

/// Past these the interpreter takes over, which can tell an endless loop and has no bound on forks.
constexpr Integer mostSpins = 1 << 12;
constexpr std::size_t mostChoicePoints = 64;

Integer asFrameWord(const void* pointer) {
  return std::bit_cast<Integer>(pointer);
}

class NoteOfFailure : public asmjit::ErrorHandler {
public:
  bool hasFailed = false;

  void handleError(asmjit::Error /*error*/, const char* /*text*/,
                   asmjit::BaseEmitter* /*origin*/) override {
    hasFailed = true;
  }
};

class X86Code : public NativeCode {
public:
  explicit X86Code(const System& system) : system_(system) {}

  /// False if there is no memory that may be executed.
  bool generate() {
    asmjit::CodeHolder holder;
    NoteOfFailure errors;
    holder.init(runtime_.environment());
    holder.setErrorHandler(&errors);
    jit::Assembler code(&holder);
    const std::vector<std::size_t> offsets = writeFunctions(code, system_);
    char* start = nullptr;
    if (errors.hasFailed || holder.hasUnresolvedLinks() ||
        runtime_.add(&start, &holder) != asmjit::kErrorOk) {
      return false;
    }
    expand_ = reinterpret_cast<Expander>(start);
    for (const std::size_t offset : offsets) {
      propositions_.add(reinterpret_cast<Evaluator>(start + offset));
    }
    return true;
  }

  Scratch newScratch() const override {
    constexpr std::size_t usualSuccessors = 32;
    return {std::vector<Integer>(firstLastingTemp(system_) + system_.lastingTempCount),
            std::vector<Word>(mostChoicePoints * wordsInChoicePoint(system_)),
            std::vector<Movers>(usualSuccessors)};
  }

  Expanded expand(StateView state, Successors& successors, Scratch& scratch) const override {
    Integer count = attempt(state, successors, scratch);
    while (count < 0) {
      std::ranges::fill(scratch.frame, 0);
      if (count == NeedsInterpreter) {
        return {.count = NeedsInterpreter};
      }
      scratch.owners.resize(2 * scratch.owners.size());
      count = attempt(state, successors, scratch);
    }
    successors.fill(static_cast<std::uint32_t>(count));
    return {static_cast<std::uint32_t>(scratch.frame[Statuses]), static_cast<std::int32_t>(count)};
  }

  Integer evaluate(Proposition proposition, StateView state, Scratch& scratch) const override {
    return propositions_[proposition](scratch.frame.data(), state.data());
  }

private:
  using Expander = Integer (*)(Integer* frame);
  using Evaluator = Integer (*)(Integer* frame, const Word* state);

  Integer attempt(StateView state, Successors& successors, Scratch& scratch) const {
    const Successors::Room room = successors.roomFor(scratch.owners.size());
    Integer* const words = scratch.frame.data();
    words[Source] = asFrameWord(state.data());
    words[TargetWords] = asFrameWord(room.words);
    words[TargetLabels] = asFrameWord(room.labels);
    words[TargetOwners] = asFrameWord(scratch.owners.data());
    words[MostSuccessors] = std::ssize(scratch.owners) - 1;
    words[ChoicePointsBegin] = asFrameWord(scratch.choicePoints.data());
    words[ChoicePointsLimit] =
        asFrameWord(scratch.choicePoints.data() + scratch.choicePoints.size());
    words[SpinsLeft] = mostSpins;
    words[Statuses] = 0;
    return expand_(words);
  }

  const System& system_;
  asmjit::JitRuntime runtime_;
  Expander expand_ = nullptr;
  Table<Proposition, Evaluator> propositions_;
};

}  // namespace

std::unique_ptr<NativeCode> NativeCode::compile(const System& system) {
  if (system.needsWideValues) {
    return nullptr;
  }
  auto code = std::make_unique<X86Code>(system);
  return code->generate() ? std::move(code) : nullptr;
}

}  // namespace lunsen::ts
