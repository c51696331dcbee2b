#pragma once

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd pathFrontEnd();

}  // namespace lunsen
