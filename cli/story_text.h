#pragma once

#include "lunsen/runtime/evidence/story.h"

namespace lunsen::cli {

/// A table with a row a step, and then what the run ends in. Every line is indented.
std::string storyAsText(const Story& story, const std::vector<std::string>& threads);

}  // namespace lunsen::cli
