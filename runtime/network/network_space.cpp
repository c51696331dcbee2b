#include "lunsen/runtime/network/network_space.h"

#include "lunsen/runtime/network/layout.h"
#include "lunsen/runtime/network/move_table.h"
#include "lunsen/runtime/network/reduced_spaces.h"
#include "lunsen/runtime/network/sinks.h"
#include "lunsen/runtime/network/ways.h"
#include "lunsen/runtime/support/refillable.h"

namespace lunsen {
namespace {

using Entry = MoveTable::Entry;

/// What all the views of one network have in common.
struct Shared {
  Network network;
  Gate gate;
  /// Worked out when first needed.
  std::optional<std::optional<StubbornSets>> sets;

  const std::optional<StubbornSets>& stubbornSets() {
    const std::unique_lock guard = gate.pass();
    if (!sets) {
      sets.emplace(StubbornSets::of(network));
    }
    return *sets;
  }
};

class PackedNetwork : public NetworkSpace {
public:
  explicit PackedNetwork(std::shared_ptr<Shared> shared)
      : shared_(std::move(shared)),
        network_(shared_->network),
        latestReceive_(network_.channels.size(), noOffer) {
    Layout layout;
    threads_.reserve(network_.processes.size());
    for (const auto& process : network_.processes) {
      threads_.push_back(
          {layout.add(process->localStateBound()), MoveTable(*process, network_, shared_->gate)});
    }
    for (const CellId id : network_.cells.ids()) {
      const Cell& cell = network_.cells[id];
      cellFields_.add(layout.add(cell.valueCount));
      if (!cell.shownBy.empty() || !cell.setBy.empty()) {
        visibleCells_.push_back(id);
      }
    }
    width_ = layout.width();
  }

  PackedState initial() override {
    PackedState state(width_);
    for (Thread& thread : threads_) {
      thread.field.set(state.data(), thread.moves.initial());
    }
    for (const CellId cell : network_.cells.ids()) {
      cellFields_[cell].set(state.data(), network_.cells[cell].initial);
    }
    return state;
  }

  Condition expand(StateView state, Successors& successors) override {
    if (state.size() == 1) {
      return generate(SuccessorSink<1>{state, successors});
    }
    if (state.size() == 2) {
      return generate(SuccessorSink<2>{state, successors});
    }
    return generate(SuccessorSink<0>{state, successors});
  }

  Condition expandNoting(StateView state, Successors& successors, StubbornSets& sets) override {
    sets.beginState();
    if (state.size() == 1) {
      return generate(NotingSink<1>{{state, successors}, sets});
    }
    if (state.size() == 2) {
      return generate(NotingSink<2>{{state, successors}, sets});
    }
    return generate(NotingSink<0>{{state, successors}, sets});
  }

  std::unique_ptr<StateSpace> view(Preserving preserving) override {
    auto whole = std::make_unique<PackedNetwork>(shared_);
    if (preserving == Preserving::Everything || threads_.size() == 1 || !shared_->stubbornSets()) {
      return whole;
    }
    return reduce(std::move(whole), *shared_->stubbornSets(), preserving);
  }

  bool canHoldLearning() const override { return true; }
  void allowLearning(bool isAllowed) override { shared_->gate.setOpen(isAllowed); }

  bool canFault() override {
    return !shared_->stubbornSets() || shared_->stubbornSets()->canFault();
  }

  std::vector<Step> steps(StateView state) override {
    StepSink sink{state};
    generate(sink);
    return std::move(sink.steps);
  }

  bool satisfies(StateView state, Proposition proposition) override {
    return network_.propositions[proposition](PackedSnapshot(*this, state));
  }

  std::vector<std::uint32_t> activeThreads(StateView state) override {
    std::vector<std::uint32_t> active;
    for (std::uint32_t index = 0; index < threads_.size(); ++index) {
      if (network_.processes[index]->isActive(threads_[index].field.get(state.data()))) {
        active.push_back(index);
      }
    }
    return active;
  }

  bool isUndefined(StateView state) override {
    return network_.isUndefined && network_.isUndefined(PackedSnapshot(*this, state));
  }

  std::unique_ptr<Snapshot> snapshot(StateView state) const override {
    return std::make_unique<PackedSnapshot>(*this, state);
  }

  const Labels& labels() const override { return *network_.labels; }

private:
  static constexpr std::uint32_t noOffer = std::numeric_limits<std::uint32_t>::max();

  struct Thread {
    Field field;
    mutable MoveTable moves;
  };

  struct Offer {
    const Entry* entry;
    std::uint32_t thread;
    std::uint32_t previous;  ///< The receive before this one on the same channel.

    Choice choice() const { return {thread, entry->alternative}; }
  };

  class PackedSnapshot : public Snapshot {
  public:
    PackedSnapshot(const PackedNetwork& space, StateView state) : space_(space), state_(state) {}
    Value valueOf(CellId cell) const override {
      return space_.cellFields_[cell].get(state_.data());
    }
    Local localOf(std::size_t process) const override {
      return space_.threads_[process].field.get(state_.data());
    }
    std::uint32_t markOf(std::size_t process) const override {
      return space_.threads_[process].moves.mark(localOf(process));
    }

  private:
    const PackedNetwork& space_;
    StateView state_;
  };

  template <class Sink>
  Condition generate(Sink&& sink) {
    forgetOffers();
    const std::size_t before = sink.size();
    const auto threadCount = static_cast<std::uint32_t>(threads_.size());
    std::uint32_t statuses = 0;
    for (std::uint32_t index = 0; index < threadCount; ++index) {
      Thread& thread = threads_[index];
      const Local local = thread.field.get(sink.source.data());
      const MoveTable::Row row = thread.moves.row(local);
      statuses |= indexOf(row.status);
      bool opensBlock = false;
      for (const Entry& entry : row) {
        if (entry.glued) {
          opensBlock = true;
        } else {
          takeOrOffer(index, local, entry, sink);
        }
      }
      if (opensBlock) {
        transact(index, local, row, sink);
      }
    }
    for (const Offer& send : sends_) {
      synchronise(send, sink);
    }
    const bool threadMoves = sink.size() != before;
    for (const CellId cell : visibleCells_) {
      observe(cell, sink);
    }
    return conditionOf(statuses, threadMoves);
  }

  void forgetOffers() {
    for (const Offer& receive : receives_) {
      latestReceive_[receive.entry->channel()] = noOffer;
    }
    receives_.clear();
    sends_.clear();
  }

  template <class Sink>
  void takeOrOffer(std::uint32_t index, Local local, const Entry& entry, Sink& sink) {
    Thread& thread = threads_[index];
    const Choice choice{index, entry.alternative};
    sink.look(index, entry);
    if (entry.kind == MoveKind::Act) {
      thread.field.set(sink.add(entry.label(), choice), entry.target);
    } else if (entry.kind == MoveKind::Send) {
      sends_.add() = {&entry, index, noOffer};
    } else if (entry.kind == MoveKind::Receive) {
      std::uint32_t& latest = latestReceive_[entry.channel()];
      receives_.add() = {&entry, index, latest};
      latest = receives_.size() - 1;
    } else {
      Word* const target = sink.add(Label::Tau, choice);
      thread.field.set(target, access(thread, local, entry, target));
    }
  }

  /// Reads or writes a cell of `state`, and returns the thread's next local state.
  Local access(Thread& thread, Local local, const Entry& entry, Word* state) {
    const Field& cell = cellFields_[entry.cell()];
    if (entry.kind == MoveKind::Read) {
      return thread.moves.afterInput(local, entry, cell.get(state));
    }
    cell.set(state, entry.value);
    return entry.target;
  }

  /// Adds a step for each way through the glued moves of `row`.
  template <class Sink>
  void transact(std::uint32_t index, Local local, MoveTable::Row row, Sink& sink) {
    constexpr bool keepsPicks = std::is_same_v<Sink, StepSink>;
    Thread& thread = threads_[index];
    const auto read = [&](CellId cell) {
      sink.look(index, {.kind = MoveKind::Read, .subject = indexOf(cell)});
      return cellFields_[cell].get(sink.source.data());
    };
    if constexpr (keepsPicks) {
      // The picks of an endless loop would fill the memory before it is found out.
      ways_.forEach(thread.moves, local, {row.entries, row.size}, read, [](Local /*end*/) {});
    }
    ways_.forEach(thread.moves, local, {row.entries, row.size}, read, [&](Local end) {
      Word* const target = sink.add(Label::Tau, Choice{index});
      thread.field.set(target, end);
      for (const auto& [cell, value] : ways_.stores()) {
        sink.look(index, {.kind = MoveKind::Write, .subject = cell});
        cellFields_[idAt<CellId>(cell)].set(target, value);
      }
      if constexpr (keepsPicks) {
        sink.steps.back().picks = ways_.picks();
      }
    });
  }

  template <class Sink>
  void synchronise(const Offer& send, Sink& sink) {
    std::uint32_t next = latestReceive_[send.entry->channel()];
    while (next != noOffer) {
      const Offer& receive = receives_[next];
      next = receive.previous;
      if (receive.thread != send.thread) {
        Thread& receiver = threads_[receive.thread];
        Word* const target = sink.add(Label::Tau, send.choice(), receive.choice());
        const Local local = receiver.field.get(target);
        receiver.field.set(target,
                           receiver.moves.afterInput(local, *receive.entry, send.entry->value));
        threads_[send.thread].field.set(target, send.entry->target);
      }
    }
  }

  template <class Sink>
  void observe(CellId id, Sink& sink) {
    const Cell& cell = network_.cells[id];
    if (!cell.shownBy.empty()) {
      sink.add(cell.shownBy[cellFields_[id].get(sink.source.data())]);
    }
    for (Value value = 0; value < cell.setBy.size(); ++value) {
      cellFields_[id].set(sink.add(cell.setBy[value]), value);
    }
  }

  std::shared_ptr<Shared> shared_;
  const Network& network_;
  std::vector<Thread> threads_;
  Table<CellId, Field> cellFields_;
  std::vector<CellId> visibleCells_;

  Refillable<Offer> sends_;
  Refillable<Offer> receives_;
  Table<ChannelId, std::uint32_t> latestReceive_;
  std::size_t width_ = 0;
  Ways ways_;
};

}  // namespace

std::unique_ptr<NetworkSpace> makeStateSpace(Network network) {
  auto shared = std::make_shared<Shared>();
  shared->network = std::move(network);
  return std::make_unique<PackedNetwork>(std::move(shared));
}

}  // namespace lunsen
