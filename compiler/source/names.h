#pragma once

#include "lunsen/compiler/source/source_file.h"
#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// What a name in a formula is to the program, beside any action of that name.
enum class NameKind { Unknown, BooleanVariable, OtherVariable, Label };

/// A label that a property speaks of.
struct MentionedLabel {
  std::string name;
  SourceRange mention;
  /// Holds where a thread is at it.
  Proposition isReached{};
};

}  // namespace lunsen
