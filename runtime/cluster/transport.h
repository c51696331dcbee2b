#pragma once

#include <cstdint>
#include <vector>

namespace lunsen {

using Parcel = std::vector<std::uint64_t>;

/// How the processes of one job reach each other. They are numbered from 0, by rank.
class Transport {
public:
  virtual ~Transport() = default;

  virtual unsigned rank() const = 0;
  virtual unsigned size() const = 0;
  /// Those that share this machine's memory, itself among them.
  virtual unsigned ranksOnMachine() const = 0;

  /// Every rank calls it, with a parcel for each rank, and gets one from each.
  virtual std::vector<Parcel> exchange(const std::vector<Parcel>& parcels) noexcept = 0;
};

}  // namespace lunsen
