#pragma once

#include "lunsen/compiler/ccs/agents.h"
#include "lunsen/compiler/driver/model.h"

namespace lunsen {

std::unique_ptr<Model> makeModel(workbench::ResolvedAgent agent, Budget& budget);

std::unique_ptr<Model> makeModel(Lts lts, std::string name);

}  // namespace lunsen
