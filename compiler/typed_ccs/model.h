#pragma once

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd typedCcsFrontEnd();

}  // namespace lunsen
