#pragma once

#include "lunsen/compiler/lunsen/compile/steps.h"

namespace lunsen::tccs {

/// Writes the code of communications: between two threads, and with the observer.
class PortWriter {
public:
  PortWriter(const Program& program, const Control& control, Storage& storage, StepWriter& steps,
             ts::Builder& build);

  /// The channels that a prefix on a port or a signal may use.
  ts::Span channelsOf(const Prefix& prefix) const;

  /// Whether any thread has a receive that a send might meet.
  bool hasPartner(const Prefix& send);
  void sendToThread(const Agent& agent, const Arm& arm);
  /// For a send or a receive.
  void meetObserver(const Agent& agent, const Arm& arm);

  /// What the observer can do to one element of a visible variable.
  void showToObserver(RegisterId id, std::size_t element);
  void takeFromObserver(RegisterId id, std::size_t element);

private:
  struct Receive {
    AgentId agent{};
    const Arm* arm = nullptr;
  };

  /// What a sender leaves for its receiver.
  struct Message {
    ts::Temp thread;
    ts::Temp element;
    ts::Temp continuation;
    std::vector<ts::Temp> value;
  };

  /// The receives that a send on some channels might meet, by thread and position.
  struct Audience {
    std::vector<Receive> receives;
    ts::ExprId element{};
    std::optional<ts::Target> code;
  };

  void noteReceivesOf(AgentId agent);
  Audience& audienceOf(const Prefix& send);
  void askThread(const Audience& audience, std::size_t first);
  void askReceive(const Audience& audience, std::size_t index, ts::Target nextThread);
  ts::ExprId elementOf(const Prefix& prefix, ThreadId thread) const;
  ts::ExprId labelFor(const Prefix& prefix, ThreadId thread, ts::ExprId offset);
  ts::ExprId observerLabelFor(RegisterId id, std::size_t element, char direction,
                              ts::ExprId offset);
  ts::Temp messageLeaf(std::size_t leaf);
  void setLabel(ts::ExprId label);

  const Program& program_;
  const Types& types_;
  const Control& control_;
  Storage& storage_;
  StepWriter& steps_;
  ts::Builder& build_;

  Table<PortId, std::uint32_t> firstChannel_;
  Table<PortId, std::vector<Receive>> receives_;
  std::map<ts::Span, Audience> audiences_;
  /// By port and direction, the label for each element and value.
  std::map<std::pair<PortId, char>, std::vector<std::uint32_t>> labels_;

  Message message_;
};

}  // namespace lunsen::tccs
