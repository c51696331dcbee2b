#include "lunsen/compiler/lunsen/lower/events.h"

namespace lunsen::tccs {

Fragment EventLowering::prepare(const checked::Send& send) const {
  const TypeId type = source().ports[send.port.port].type;
  return Into_l(
      {lowerIndex(send.port), send.value ? lowerAs(*send.value, type) : Result(ExprId::Unit)},
      [&](Values values) {
        return Result({values[0], values[1]});
      });
}

Fragment EventLowering::prepare(const checked::Receive& receive) const {
  return Into(lowerIndex(receive.port), [&](ExprId index) {
    return Result({index, ExprId::Unit});
  });
}

Prefix EventLowering::onPort(Prefix::Kind kind, const checked::PortUse& use, ExprId index,
                             ExprId value) const {
  Prefix event = prefix(kind);
  event.subject = indexOf(frame().portOf(use.port).port);
  event.index = index;
  event.value = value;
  return event;
}

Summand EventLowering::perform(const checked::Send& send, ExprId index, ExprId value) const {
  return {.prefix = onPort(Prefix::Kind::Send, send.port, index, value), .next = Done()};
}

Summand EventLowering::perform(const checked::Receive& receive, ExprId index, ExprId value) const {
  Prefix event = onPort(Prefix::Kind::Receive, receive.port, index, value);
  if (!receive.target) {
    return {.prefix = event, .next = Done()};
  }
  const std::string& name = source().variables[receive.target->variable].name.text;
  event.input = exprs().addVariable(name + "'", program().ports[event.port()].type);
  return {.prefix = event, .next = store(*receive.target, exprs().variable(*event.input))};
}

}  // namespace lunsen::tccs
