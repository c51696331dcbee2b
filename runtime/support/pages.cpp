#include "lunsen/runtime/support/pages.h"

#include <bit>
#include <cstring>
#include <new>

#include <sys/mman.h>

namespace lunsen {

namespace {

void* checked(void* memory) {
  if (memory == MAP_FAILED) {
    throw std::bad_alloc();
  }
  return memory;
}

void* map(std::size_t size) {
  return checked(mmap(nullptr, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
}

void* remap(void* old, std::size_t oldSize, std::size_t size) {
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer does not see `mremap`, and takes the next use of the old address for a race.
  void* const memory = std::memcpy(map(size), old, oldSize);
  munmap(old, oldSize);
  return memory;
#else
  return checked(mremap(old, oldSize, size, MREMAP_MAYMOVE));
#endif
}

}  // namespace

void Pages::grow(std::size_t bytes) {
  constexpr std::size_t worthHugePages = std::size_t{4} << 20;
  const std::size_t size = std::bit_ceil(bytes);
  void* const memory = memory_ == nullptr ? map(size) : remap(memory_, size_, size);
  if (size >= worthHugePages) {
    madvise(memory, size, MADV_HUGEPAGE);
  }
  memory_ = memory;
  size_ = size;
}

void Pages::discard(std::size_t offset, std::size_t bytes) const {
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
