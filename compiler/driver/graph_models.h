#pragma once

#include "lunsen/compiler/driver/model.h"
#include "lunsen/compiler/workbench/agents.h"

namespace lunsen {

std::unique_ptr<Model> makeModel(workbench::ResolvedAgent agent, Budget& budget);

std::unique_ptr<Model> makeModel(Lts lts, std::string name);

}  // namespace lunsen
