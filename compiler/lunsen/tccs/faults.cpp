#include "lunsen/compiler/lunsen/tccs/faults.h"

#include <fmt/format.h>

#include "lunsen/compiler/types/time.h"

namespace lunsen::tccs {
namespace {

std::string describeExcess(Wide value, TypeId type, const Types& types) {
  if (type == TypeId::RealTime) {
    return showTime(static_cast<Time>(value)) + " is outside 0.." + showTime(latestTime);
  }
  return fmt::format("{} is outside {}", value, types.describe(type));
}

}  // namespace

std::string describeFault(const Agent& agent, Wide value, const Types& types) {
  const Fault& fault = *agent.fault;
  const bool blamesCall = agent.origin.isInLibrary && fault.kind != Fault::Kind::Misuse;
  const std::string culprit = (blamesCall ? agent.origin.statement : fault.culprit).oneLine();
  switch (fault.kind) {
    case Fault::Kind::NoTrueGuard:
      return "no guard of this 'if' holds, and it has no 'else'";
    case Fault::Kind::PastTheEnd:
      return fmt::format("'{}' steps past {}, the end of {}", culprit,
                         types.show(fault.type, static_cast<Integer>(value)),
                         types.describe(fault.type));
    case Fault::Kind::DivisionByZero:
      return fmt::format("'{}' divides by zero", culprit);
    case Fault::Kind::OutOfRange:
      return fmt::format("{}, at '{}'", describeExcess(value, fault.type, types), culprit);
    case Fault::Kind::NegativeShift:
      return fmt::format("'{}' shifts by less than zero", culprit);
    case Fault::Kind::DoesNotFit:
      return fmt::format("the value does not fit {}, at '{}'", types.describe(fault.type), culprit);
    case Fault::Kind::QueueFull:
      return fmt::format("the queue is full, at '{}'", culprit);
    case Fault::Kind::QueueTooShort:
      return fmt::format("the queue has too few values for '{}'", culprit);
    case Fault::Kind::Misuse:
      return fmt::format("'{}' is a misuse: {}", agent.origin.statement.oneLine(), culprit);
    case Fault::Kind::PathBound:
      return fmt::format(
          "the braces of '{}' have passed their bound; N:{{...}} states a higher one", culprit);
    case Fault::Kind::Assertion:
      break;
  }
  return fmt::format("the assertion '{}' is false", culprit);
}

}  // namespace lunsen::tccs
