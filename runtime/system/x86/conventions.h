#pragma once

#include <asmjit/x86.h>

#include "lunsen/runtime/system/system.h"

/// How native code on x86-64 uses its registers and its frame.
namespace lunsen::ts::x86 {

namespace jit = asmjit::x86;

// rax, rcx, rdx and rsi hold nothing from one instruction of the system to the next.
constexpr jit::Gp frame = jit::rdi;
/// The state that is being changed. It lies where the next successor belongs.
constexpr jit::Gp work = jit::r8;
constexpr jit::Gp successorCount = jit::r9;
/// Where backtracking goes on.
constexpr jit::Gp resume = jit::r10;
constexpr jit::Gp choicePointsTop = jit::r11;
constexpr jit::Gp label = jit::ebx;
constexpr jit::Gp owner = jit::ebp;
/// `owner` holds a `Movers`.
constexpr unsigned partnerShift = 8 * offsetof(Movers, partner);
constexpr std::array<jit::Gp, 4> firstTemps{jit::r12, jit::r13, jit::r14, jit::r15};

/// The first words of the frame. The temps follow, and then the lasting ones.
enum FrameWord : std::uint32_t {
  Source,
  TargetWords,
  TargetLabels,
  TargetOwners,
  /// One more state must fit, for the work after the last successor.
  MostSuccessors,
  ChoicePointsBegin,
  ChoicePointsLimit,
  SpinsLeft,
  Statuses,
  FirstTemp,
};

/// What the code returns in place of a number of successors.
enum Refusal : std::int32_t { NeedsRoom = -1, NeedsInterpreter = -2 };

inline jit::Mem wordAt(const jit::Gp& base, std::size_t index) {
  return jit::qword_ptr(base, static_cast<std::int32_t>(index * sizeof(Word)));
}

inline std::size_t firstLastingTemp(const System& system) {
  return FirstTemp + system.tempCount;
}

/// The address to go on at, the state, and the temps.
inline std::size_t wordsInChoicePoint(const System& system) {
  return 1 + system.width() + system.tempCount;
}

/// Writes the function that takes a frame and makes the successors. Then, for each proposition, one
/// that takes a frame and a state, and gives the offsets of those.
std::vector<std::size_t> writeFunctions(jit::Assembler& code, const System& system);

}  // namespace lunsen::ts::x86
