#include "lunsen/runtime/support/pages.h"

#include <bit>
#include <new>

#include <sys/mman.h>

namespace lunsen {

void Pages::grow(std::size_t bytes) {
  constexpr std::size_t worthHugePages = std::size_t{4} << 20;
  const std::size_t size = std::bit_ceil(bytes);
  void* memory = memory_ == nullptr ? mmap(nullptr, size, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)
                                    : mremap(memory_, size_, size, MREMAP_MAYMOVE);
  if (memory == MAP_FAILED) {
    throw std::bad_alloc();
  }
  if (size >= worthHugePages) {
    madvise(memory, size, MADV_HUGEPAGE);
  }
  memory_ = memory;
  size_ = size;
}

void Pages::discard(std::size_t offset, std::size_t bytes) {
  madvise(as<char>() + offset, bytes, MADV_DONTNEED);
}

void Pages::release() {
  if (memory_ != nullptr) {
    munmap(memory_, size_);
  }
  memory_ = nullptr;
  size_ = 0;
}

}  // namespace lunsen
