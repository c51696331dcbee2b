#pragma once

#include "lunsen/compiler/lunsen/expand/expansion.h"

namespace lunsen::tccs {

/// What the text of each thread allows it to do. A computed index may be any element.
Table<ThreadId, Footprint> footprintsOf(const Expansion& expansion);

}  // namespace lunsen::tccs
