#pragma once

#include <llvm/ADT/DenseMap.h>

#include "lunsen/compiler/lunsen/compile/control.h"
#include "lunsen/compiler/lunsen/compile/lifetimes.h"
#include "lunsen/compiler/lunsen/compile/translator.h"

namespace lunsen::tccs {

/// Gives slots to the positions, the registers, and the parameters that a thread has while it
/// rests. Other parameters get temps. Two that are never live together may share either.
class Storage : public Translator {
public:
  /// Variables whose values are known, but not stored yet.
  using Known = std::map<VarId, ts::ExprId>;

  Storage(const Program& program, const Control& control, ts::Builder& build,
          bool sharesSlots = true);

  ts::ExprId valueOf(ExprId id, ThreadId thread, const Known& known = {}) const;
  ts::ExprId valueOf(VarId variable, ThreadId thread) const;
  void assign(VarId variable, ThreadId thread, ts::ExprId value) const;
  /// Nothing if the thread never rests with a value in it.
  std::optional<ts::SlotId> slotOf(VarId variable, ThreadId thread) const;

  /// `element` is an offset.
  ts::ExprId read(RegisterId id, ts::ExprId element) const;
  void write(RegisterId id, ts::ExprId element, ts::ExprId value) const;
  ts::Span slotsOf(RegisterId id, Elements elements) const;

  ts::ExprId positionOf(ThreadId thread) const;
  void setPosition(ThreadId thread, std::uint32_t position) const;
  /// Zeroes the slots of a thread that hold nothing at that position.
  void clearDeadSlots(ThreadId thread, std::uint32_t position);

private:
  struct Home {
    bool isSlot = false;
    /// Of a slot or of a temp.
    std::uint32_t number = 0;
  };

  void houseThread(ThreadId thread, const std::vector<Lifetime>& lifetimes);
  void houseRegisters();
  Home homeOf(VarId variable, ThreadId thread) const;
  Word highestOf(TypeId type) const;
  std::pair<ts::SlotId, std::size_t> slotsAt(RegisterId id, ts::ExprId element) const;
  std::optional<std::uint32_t> clearingFor(ThreadId thread, std::uint32_t position) const;

  const Program& program_;
  const Control& control_;
  bool sharesSlots_;
  llvm::DenseMap<std::pair<std::uint32_t, std::uint32_t>, Home> homes_;
  /// What clears all of its parameters.
  Table<ThreadId, ts::Clearing> wholeClearings_;
  std::map<std::pair<ThreadId, std::uint32_t>, std::optional<std::uint32_t>> clearings_;
  /// By element. That of one which the optimiser has replaced means nothing.
  Table<RegisterId, std::vector<ts::SlotId>> registerSlots_;
};

}  // namespace lunsen::tccs
