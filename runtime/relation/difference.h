#pragma once

#include <optional>

#include "lunsen/runtime/logic/formula.h"

namespace lunsen {

/// A trace after which one system can do what the other cannot.
struct TraceDifference {
  enum class Kind {
    Trace,       ///< The other cannot perform the trace at all.
    Refusal,     ///< It can come to rest refusing all of `refused`.
    Divergence,  ///< It can diverge.
  };

  Kind kind = Kind::Trace;
  std::vector<std::string> trace;
  std::vector<std::string> refused;
  /// Whether that one system is the left.
  bool onLeft = true;
};

struct Comparison {
  bool holds = false;
  /// If not, why: a shortest trace, or a formula of least depth that is true of the left system
  /// only. A formula that would be enormous is left out.
  std::optional<TraceDifference> trace;
  std::optional<Formula> formula;
};

}  // namespace lunsen
