#pragma once

// The spelling of names is in the runtime, since the compiler needs it too.
#include "lunsen/runtime/workbench/names.h"
