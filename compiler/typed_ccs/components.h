#pragma once

#include "lunsen/compiler/typed_ccs/semantics.h"
#include "lunsen/runtime/network/network.h"

namespace lunsen::typed_ccs {

/// A program as `(A1 | ... | An) \ L`, with a process of a network for each `Ai` and a cell for
/// each element of a register. Any other agent is a network of one process.
class Components {
public:
  /// Both must outlive it, and it must outlive its network.
  Components(const Program& program, Budget& budget);

  Network network();
  /// As they are written at the start.
  std::vector<std::string> names() const;
  /// Without those of the ports that have too many values to list, which are named in `widePorts`.
  std::vector<std::string> alphabet() const;
  std::vector<std::string> widePorts() const;

  /// The prefix behind a move.
  const Node& nodeOf(Local local, std::uint32_t alternative);

  // For the processes. All share their local states.

  LocalState expand(Local local);
  Local afterInput(Local local, std::uint32_t alternative, Value value);

private:
  enum class Phase : std::uint8_t { AtRest, JustGlued, InStep };

  /// A move, with the offer that it comes from.
  struct Option {
    Move move;
    std::size_t offer = 0;
    /// What it takes, if that is known already.
    std::optional<Message> input;
  };

  void split(TermId root);
  void findMatchedPorts();
  void layOutChannels();
  void load(Local local);
  void requireRightGlue(Phase phase) const;
  void addOption(const Offer& offer, std::size_t number);
  void addPortOptions(const Offer& offer, std::size_t number);
  bool isWide(const Port& port) const;
  std::vector<Message> messagesOf(TypeId type) const;
  Local targetOf(const Offer& offer, const Message& input);
  std::string actionOn(const Port& port, Integer index, char direction,
                       const Message& message) const;
  Cell cellOf(const Register& cell, std::size_t element);
  Status statusOf(TermId term) const;

  const Program& program_;
  const Types& types_;
  Budget& budget_;
  Semantics semantics_;
  std::vector<TermId> starts_;
  /// The port as which the observer sees each.
  Table<PortId, std::optional<PortId>> outer_;
  /// Some `?=` may meet it, so it has a channel for each value.
  Table<PortId, bool> isMatched_;
  Table<PortId, std::uint64_t> firstChannels_;
  std::uint64_t channelCount_ = 0;
  Table<RegisterId, std::uint32_t> firstCells_;
  bool hasIdleAgents_ = false;
  std::shared_ptr<Labels> labels_ = std::make_shared<Labels>();
  SequenceTable messages_;
  Interner<Local, std::pair<TermId, Phase>> locals_;

  // Of the local state that was last loaded.
  std::optional<Local> loaded_;
  std::vector<Offer> offers_;
  std::vector<Option> options_;
};

}  // namespace lunsen::typed_ccs
