#pragma once

#include <string>

#include <fmt/format.h>

namespace lunsen::tests {

/// The environment of a job that runs on this machine alone, and talks over loopback only.
constexpr const char* localMpiSettings =
    "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo "
    "OMPI_MCA_oob_tcp_if_include=lo "
    "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none "
    "OMPI_MCA_mpi_yield_when_idle=1 "
    "OMPI_MCA_odls_base_sigkill_timeout=0 OMPI_ALLOW_RUN_AS_ROOT=1 "
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
    "ASAN_OPTIONS=detect_leaks=0";

/// The start of a command.
inline std::string mpirun(unsigned ranks) {
  return fmt::format("env {} mpirun -q -n {} ", localMpiSettings, ranks);
}

}  // namespace lunsen::tests
