#pragma once

#include <cstdint>
#include <string>

namespace lunsen {

/// Of this process.
std::uint64_t peakMemoryBytes();

/// Slower to ask for than the peak, but it falls again when memory is freed.
std::uint64_t residentBytes();

/// Of another process, or 0 if that is not known.
std::uint64_t residentBytesOf(int process);

/// Gives back to the system what has been freed, which `malloc` may otherwise hold on to.
void releaseFreedMemory();

std::uint64_t physicalMemoryBytes();

// A container or a batch system gives a process less than the machine has. `root` is the folder
// that holds `proc` and `sys`.

/// The machine's memory, or the limit of a control group if that is less.
std::uint64_t usableMemoryBytes(const std::string& root = "/");

/// The cores of the affinity mask, or the quota of a control group if that is less.
unsigned usableCores(const std::string& root = "/");

}  // namespace lunsen
