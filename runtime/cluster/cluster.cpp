#include "lunsen/runtime/cluster/cluster.h"

#include <utility>

#include <fmt/format.h>

#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {
namespace {

/// The last word of each parcel.
enum Seal : std::uint64_t { Stays, GivesUp, BlamesInput };

}  // namespace

std::vector<Parcel> Cluster::exchange(std::vector<Parcel> parcels) {
  if (hasBrokenUp_) {
    throw LimitReached("the ranks have stopped");
  }
  for (unsigned other = 0; other < size(); ++other) {
    parcels[other].push_back(Stays);
    bytesSent_ += other == rank() ? 0 : parcels[other].size() * sizeof(std::uint64_t);
  }
  parcels = transport_.exchange(parcels);
  for (unsigned other = 0; other < size(); ++other) {
    const std::uint64_t seal = parcels[other].back();
    parcels[other].pop_back();
    if (seal == Stays) {
      continue;
    }
    hasBrokenUp_ = true;
    const std::string reason(parcels[other].begin(), parcels[other].end());
    if (seal == BlamesInput) {
      throw InputError({fmt::format("rank {}", other)}, reason);
    }
    throw LimitReached(fmt::format("{}, on rank {}", reason, other));
  }
  return parcels;
}

void Cluster::leave(const std::string& reason, bool blamesInput) {
  if (!std::exchange(hasBrokenUp_, true)) {
    Parcel farewell(reason.begin(), reason.end());
    farewell.push_back(blamesInput ? BlamesInput : GivesUp);
    transport_.exchange(std::vector(size(), farewell));
  }
}

}  // namespace lunsen
