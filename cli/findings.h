#pragma once

#include "lunsen/compiler/driver/model.h"
#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/evidence/story.h"
#include "lunsen/runtime/support/colour.h"

namespace lunsen::cli {

/// A verdict as it is shown.
struct Finding {
  std::string name;
  std::optional<bool> holds;
  /// Set where fairness could have made a difference.
  std::optional<ltl::Fairness> fairness;
  /// Both or neither, in the narrator's space.
  std::optional<Evidence> evidence;
  std::optional<Story> story;
  /// Whose narrator that is; and the `--agent` that loads it, if the command gave another.
  Model* subject = nullptr;
  std::string agent;
  /// Why it fails, where no run shows that.
  std::vector<std::string> reasons;

  /// "holds, assuming weak fairness between threads".
  std::string sentence(Painter paint = {}) const {
    if (!holds) {
      return paint(Colour::Yellow, "unknown");
    }
    std::string words = *holds ? paint(Colour::Green, "holds") : paint(Colour::Red, "fails");
    if (fairness) {
      words += *fairness == ltl::Fairness::Weak ? ", assuming weak fairness between threads"
                                                : ", assuming no fairness";
    }
    return words;
  }
};

}  // namespace lunsen::cli
