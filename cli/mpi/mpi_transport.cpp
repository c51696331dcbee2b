// A module of its own, so that only --distributed needs MPI to be installed.

#include <mpi.h>

#include "lunsen/runtime/cluster/transport.h"

namespace lunsen {
namespace {

/// MPI's default for any error is to end the whole job, which is what we want.
class MpiTransport : public Transport {
public:
  MpiTransport() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranksOnMachine_);
    MPI_Comm_free(&machine);
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override { MPI_Finalize(); }

  unsigned rank() const override { return rank_; }
  unsigned size() const override { return size_; }
  unsigned ranksOnMachine() const override { return ranksOnMachine_; }

  std::vector<Parcel> exchange(const std::vector<Parcel>& parcels) noexcept override {
    std::vector<MPI_Request> sends(size_);
    for (int other = 0; other < size_; ++other) {
      MPI_Isend(parcels[other].data(), static_cast<int>(parcels[other].size()), MPI_UINT64_T, other,
                0, MPI_COMM_WORLD, &sends[other]);
    }
    std::vector<Parcel> received(size_);
    // Each rank starts at another sender, so that they do not all wait for the same one.
    for (int offset = 0; offset < size_; ++offset) {
      const int other = (rank_ + offset) % size_;
      received[other] = receiveFrom(other);
    }
    MPI_Waitall(size_, sends.data(), MPI_STATUSES_IGNORE);
    return received;
  }

private:
  static Parcel receiveFrom(int sender) {
    MPI_Status status;
    MPI_Probe(sender, 0, MPI_COMM_WORLD, &status);
    int count = 0;
    MPI_Get_count(&status, MPI_UINT64_T, &count);
    Parcel parcel(count);
    MPI_Recv(parcel.data(), count, MPI_UINT64_T, sender, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return parcel;
  }

  int rank_ = 0;
  int size_ = 0;
  int ranksOnMachine_ = 0;
};

}  // namespace
}  // namespace lunsen

/// The caller owns the result.
extern "C" lunsen::Transport* lunsenJoinJob() {
  return new lunsen::MpiTransport();
}
