#pragma once

#include <optional>

#include "lunsen/compiler/csp/syntax/node.h"

namespace lunsen::csp {

struct Identifier {
  NameId name{};
  SourceRange range;
};

/// What follows `::`, without its constraints.
struct Annotation {
  struct Part {
    enum class Kind : std::uint8_t {
      Name,
      Set,
      Sequence,
      Map,
      Tuple,
      Function,  ///< Its parameters, and then its result.
      Dot,
      Dotable,     ///< `a => b`.
      Extendable,  ///< `a =>* b`.
    };

    Kind kind = Kind::Name;
    std::size_t operandCount = 0;
    Identifier word;
    /// Once names are resolved, the number of the definition whose set it names.
    std::optional<std::uint32_t> definition;
  };

  /// Each stands after its operands.
  std::vector<Part> parts;
  SourceRange range;
};

}  // namespace lunsen::csp
