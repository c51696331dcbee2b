#include <cstdint>
#include <cstdlib>

#include "lunsen/tests/fuzz/exercise.h"

/// libFuzzer owns the arguments, so the format comes in the environment.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* const format = std::getenv("LUNSEN_FUZZ_FORMAT");
  lunsen::tests::exercise(format == nullptr ? "lun" : format, {data, data + size});
  return 0;
}
