#pragma once

#include "lunsen/runtime/evidence/trace.h"

namespace lunsen {

/// The same trace without the rows that only pass parameters or `skip`. What such a row sets goes
/// to the `arguments` of its thread's next row. A thread's last row stays, since it shows how the
/// thread came to where it is.
Trace folded(Trace trace);

}  // namespace lunsen
