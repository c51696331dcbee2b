#pragma once

#include "lunsen/compiler/ccs/agents.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

std::unique_ptr<Model> makeModel(workbench::ResolvedAgent agent, Budget& budget);

std::unique_ptr<Model> makeModel(Lts lts, std::string name);

FrontEnd workbenchFrontEnd();
FrontEnd aldebaranFrontEnd();

}  // namespace lunsen
