#include "lunsen/runtime/support/resources.h"

#include <filesystem>
#include <fstream>
#include <optional>
#include <thread>
#include <vector>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

namespace lunsen {
namespace {

namespace fs = std::filesystem;

/// Nothing if the file is missing, or has "max" or -1 there to say that there is no limit.
std::optional<std::uint64_t> numberIn(const fs::path& file, int wordsBefore = 0) {
  std::ifstream input(file);
  std::string word;
  for (int index = 0; index <= wordsBefore; ++index) {
    input >> word;
  }
  std::uint64_t number = 0;
  return input && llvm::to_integer(word, number, 10) ? std::optional(number) : std::nullopt;
}

/// The folders of this process's control group and of all above it, since each may set a limit.
std::vector<fs::path> controlGroups(const fs::path& root, llvm::StringRef controller) {
  std::vector<fs::path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    // "4:cpu,cpuacct:/a/b" in version 1 of control groups, and "0::/a/b" in version 2.
    const auto [controllers, group] = llvm::StringRef(line).split(':').second.split(':');
    if (!controllers.empty() && !llvm::is_contained(llvm::split(controllers, ','), controller)) {
      continue;
    }
    folders.push_back(root / "sys/fs/cgroup" / controllers.str());
    for (const fs::path& name : fs::path(group.str()).relative_path()) {
      folders.push_back(folders.back() / name);
    }
  }
  return folders;
}

/// Rounded up.
std::optional<std::uint64_t> quotaOfCores(const fs::path& group) {
  const bool isVersion2 = numberIn(group / "cpu.max", 1).has_value();
  const auto quota = numberIn(group / (isVersion2 ? "cpu.max" : "cpu.cfs_quota_us"));
  const auto period =
      isVersion2 ? numberIn(group / "cpu.max", 1) : numberIn(group / "cpu.cfs_period_us");
  if (!quota || period.value_or(0) == 0) {
    return std::nullopt;
  }
  return (*quota + *period - 1) / *period;
}

unsigned coresOfAffinityMask() {
  cpu_set_t mask;
  const bool isKnown = sched_getaffinity(0, sizeof mask, &mask) == 0;
  return isKnown ? CPU_COUNT(&mask) : std::thread::hardware_concurrency();
}

std::uint64_t residentBytesIn(const std::string& statistics) {
  return numberIn(statistics, 1).value_or(0) * sysconf(_SC_PAGESIZE);
}

}  // namespace

std::uint64_t peakMemoryBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

std::uint64_t residentBytes() {
  const std::uint64_t bytes = residentBytesIn("/proc/self/statm");
  return bytes != 0 ? bytes : peakMemoryBytes();
}

std::uint64_t residentBytesOf(int process) {
  return residentBytesIn(fmt::format("/proc/{}/statm", process));
}

void releaseFreedMemory() {
  malloc_trim(0);
}

std::uint64_t physicalMemoryBytes() {
  return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
}

std::uint64_t usableMemoryBytes(const std::string& root) {
  std::uint64_t bytes = physicalMemoryBytes();
  for (const fs::path& group : controlGroups(root, "memory")) {
    for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      bytes = std::min(bytes, numberIn(group / file).value_or(bytes));
    }
  }
  return bytes;
}

unsigned usableCores(const std::string& root) {
  std::uint64_t cores = coresOfAffinityMask();
  for (const fs::path& group : controlGroups(root, "cpu")) {
    cores = std::min(cores, quotaOfCores(group).value_or(cores));
  }
  return std::max(1U, static_cast<unsigned>(cores));
}

}  // namespace lunsen
