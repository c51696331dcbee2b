#pragma once

#include "lunsen/cli/invocation.h"
#include "lunsen/runtime/evidence/story.h"

namespace lunsen::cli {

Json storyAsJson(const Story& story, const std::vector<std::string>& threads);

}  // namespace lunsen::cli
