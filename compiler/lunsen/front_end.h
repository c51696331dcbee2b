#pragma once

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd lunsenFrontEnd();

}  // namespace lunsen
