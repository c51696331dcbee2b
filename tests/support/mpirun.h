#pragma once

#include <string>

#include <fmt/format.h>

namespace lunsen::tests {

/// The start of a command that runs on this machine alone, and talks over loopback only.
inline std::string mpirun(unsigned ranks) {
  return fmt::format(
      "mpirun -q -n {} --host localhost:{} --allow-run-as-root --bind-to none -x "
      "ASAN_OPTIONS=detect_leaks=0 "
      "--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo "
      "--mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0 ",
      ranks, ranks);
}

}  // namespace lunsen::tests
