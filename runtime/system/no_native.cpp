#include "lunsen/runtime/system/native.h"

// Where the folder x86 is not built, the interpreter does all the work.
#if !LUNSEN_X86

namespace lunsen::ts {

std::unique_ptr<NativeCode> NativeCode::compile(const System& /*system*/) {
  return nullptr;
}

}  // namespace lunsen::ts

#endif
