#pragma once

#include "lunsen/compiler/lunsen/lower/expressions.h"

namespace lunsen::tccs {

/// A send or a receive comes in two parts, so that a choice can read all it needs before it offers
/// anything.
class EventLowering : public ExprLowering {
public:
  using ExprLowering::ExprLowering;

  /// Gives the index of the port and the value to be sent.
  Fragment prepare(const checked::Send& send) const;
  Fragment prepare(const checked::Receive& receive) const;

  Summand perform(const checked::Send& send, ExprId index, ExprId value) const;
  Summand perform(const checked::Receive& receive, ExprId index, ExprId value) const;

private:
  Prefix onPort(Prefix::Kind kind, const checked::PortUse& use, ExprId index, ExprId value) const;
};

}  // namespace lunsen::tccs
