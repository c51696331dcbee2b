#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Sequential code that no thread of the program runs, such as a guard of a real-time machine.
struct Snippet {
  enum class Kind {
    Run,       ///< The command.
    Evaluate,  ///< Puts the code of the expression, as a value of `type`, in the parcel.
    Store,     ///< Takes a value of `type` from the parcel, and assigns it to the expression.
  };

  Kind kind = Kind::Run;
  const checked::Command* command = nullptr;
  const checked::Expr* expr = nullptr;
  TypeId type = TypeId::Unit;
};

struct LoweredSnippets {
  /// It has a thread for each snippet, and the variables of all procedures, leaf by leaf.
  Program program;
  /// The register through which each takes or gives its value.
  Table<ThreadId, RegisterId> parcels;
  /// The register that holds, for each label and then for each with an index, how many are at it.
  RegisterId census{};
};

LoweredSnippets lowerSnippets(const checked::Program& source, std::span<const Snippet> snippets,
                              std::span<const IndexedLabel> indexedLabels);

}  // namespace lunsen::tccs
