#pragma once

#include "lunsen/compiler/lunsen/compile/translator.h"

namespace lunsen::tccs {

/// What sequential code works on, and what it comes to.
class SequentialHost {
public:
  using Translate = llvm::function_ref<ts::ExprId(ExprId)>;

  virtual ~SequentialHost() = default;

  /// An element is an offset.
  virtual ts::ExprId read(RegisterId id, ts::ExprId element) = 0;
  virtual void write(RegisterId id, ts::ExprId element, ts::ExprId value) = 0;

  /// Writes how the code ends at an agent that has no arms.
  virtual void finishAt(AgentId last, Translate translate) = 0;
  /// Writes what a loop is to do each time round.
  virtual void countRound(const Agent& /*loop*/) {}
};

/// For each thread, code that runs it to its end. No thread may choose or communicate.
std::vector<ts::Target> compileSequential(const Program& program, SequentialHost& host,
                                          ts::Builder& build);

}  // namespace lunsen::tccs
