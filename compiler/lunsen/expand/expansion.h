#pragma once

#include <memory>

#include "lunsen/compiler/lunsen/expand/local_table.h"
#include "lunsen/runtime/network/network.h"

namespace lunsen::tccs {

/// One element of a register or of an array of ports.
template <class Id>
struct Element {
  Id whole{};
  Integer index = 0;
};

/// Table 3, on demand: an agent with values for its parameters is a local state, and is expanded
/// into basic prefixes only when somebody asks for its moves.
class Expansion : public std::enable_shared_from_this<Expansion> {
public:
  Expansion(std::shared_ptr<const Program> program, Budget& budget);

  /// A network of these threads and registers. It keeps the expansion alive.
  Network network();

  Local initial(ThreadId thread);
  LocalState expand(ThreadId thread, Local local);
  Local afterInput(ThreadId thread, Local local, std::uint32_t alternative, Value value);

  const Program& program() const { return *program_; }
  const Labels& labels() const { return *labels_; }
  const Agent& agentAt(ThreadId thread, Local local) const;
  const Arm& armAt(ThreadId thread, Local local, std::uint32_t alternative) const;

  /// A machine that holds the parameters of a local state, until the next call of any method.
  const Machine& load(ThreadId thread, Local local);

  const Table<CellId, Element<RegisterId>>& cells() const { return cells_; }
  CellId cellOf(RegisterId id, std::size_t element) const { return *cellsOf_[id][element]; }
  std::string cellName(CellId cell) const;
  std::string cellValue(CellId cell, Value value) const;

  /// `prefix` uses a port or a signal.
  ChannelId channelOf(const Prefix& prefix, std::size_t element) const;

  /// Nothing for the channel of a signal.
  std::optional<Element<PortId>> portOf(ChannelId channel) const;

  std::string portName(ChannelId channel) const;
  /// `link[1]!true`. For a signal, its name and the values it carries.
  std::string actionName(ChannelId channel, char direction, Value value) const;

private:
  struct Position {
    AgentId agent{};
    /// The thread takes nothing but removable taus from here on.
    bool diverges = false;
  };

  Position positionOf(ThreadId thread, Local local) const;
  Local settle(const Call& call, bool glued);
  Local skipTaus(AgentId agent);
  std::vector<Integer> encode(AgentId agent) const;
  Local intern(AgentId agent, const std::vector<Integer>& encoded);
  void addMoves(ThreadId thread, Local local, const Arm& arm, std::vector<Move>& moves);
  void addVisibleMoves(ThreadId thread, Local local, const Move& move, std::vector<Move>& moves);
  Move moveFor(const Prefix& prefix);
  Move accessFor(const Prefix& prefix) const;
  Move messageFor(const Prefix& prefix);
  Value numberOfMessage(const Prefix& send);
  Value payloadOf(SignalId signal);
  Value offsetIn(TypeId type, ExprId expr) const;
  std::string observerAction(CellId cell, bool reads, Value value) const;
  Cell describeCell(CellId id);

  std::shared_ptr<const Program> program_;
  const Types& types_;
  Machine machine_;
  std::shared_ptr<Labels> labels_ = std::make_shared<Labels>();
  /// A local state is its agent and then its parameters.
  Table<ThreadId, LocalTable> locals_;
  Table<SignalId, SequenceTable> payloads_;
  /// Those that have no codes are numbered as they are met.
  Table<PortId, SequenceTable> wideMessages_;
  Table<CellId, Element<RegisterId>> cells_;
  Table<RegisterId, std::vector<std::optional<CellId>>> cellsOf_;
  /// The channels of the signals come first, and then these.
  std::vector<Element<PortId>> portChannels_;
  Table<PortId, std::uint32_t> firstChannel_;
};

}  // namespace lunsen::tccs
