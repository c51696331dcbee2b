#pragma once

#include <memory>

#include "lunsen/compiler/csp/process/terms.h"
#include "lunsen/runtime/system/system.h"

// A process whose outermost operators are parallel ones, hiding and renaming keeps that shape for
// ever. So it is a fixed set of machines, and rules that say which move together. See Roscoe,
// "Understanding Concurrent Systems", on supercombinators.

namespace lunsen::csp {

struct Network;

/// What a label stands for.
struct Signal {
  enum class Kind : std::uint8_t {
    Silent,
    Event,
    /// A machine that has ended gives this for ever, and all must give it together.
    Ended,
    /// It has come to the `Undefined` value.
    Error,
  };

  Kind kind = Kind::Silent;
  ValueId value{};

  auto operator<=>(const Signal&) const = default;
};

/// Silence is the first of them.
using Signals = Interner<Label, Signal>;

/// A sequential process, or a network that the file asks to have compressed.
struct Machine {
  Signals signals;
  Lts whole;
  /// Under branching bisimilarity that preserves divergence. The network runs this one.
  Lts quotient;
  std::vector<State> classOf;
  /// The states of `whole`, end to end. Each is a term, or else a state of the inner network.
  std::vector<Word> states;
  std::shared_ptr<const Network> inner;
  /// Of a sequential one, its place in the `Shape`.
  std::size_t leaf = 0;

  StateView stateAt(State state) const {
    const std::size_t width = states.size() / whole.stateCount();
    return std::span(states).subspan(state * width, width);
  }
};

struct Party {
  std::uint32_t machine = 0;
  Label label{};
};

/// If each party takes a step with its label, the network takes one with this.
struct Rule {
  Label label{};
  llvm::SmallVector<Party, 2> parties;
};

struct Network {
  std::vector<Machine> machines;
  Signals signals;
  std::vector<Rule> rules;
  /// Its transition system. It is searched through views.
  std::unique_ptr<StateSpace> space;
  /// Where each machine's state lies in that. One more may follow, for whether the whole has ended.
  std::vector<ts::Slot> slots;
};

/// The operators above the sequential processes. Each stands after its operands.
struct Shape {
  struct Part {
    TermId term{};
    /// The places of its operands. A leaf has none.
    llvm::SmallVector<std::size_t, 2> operands;
  };

  std::vector<Part> parts;
};

struct Composition {
  std::shared_ptr<const Network> network;
  Shape shape;
};

}  // namespace lunsen::csp
