#pragma once

#include <string>

#include "lunsen/runtime/cluster/transport.h"

namespace lunsen {

/// Ranks that work in step. Any of them may leave at any point: its farewell takes the place of its
/// part in the next exchange, so nobody waits for ever.
class Cluster {
public:
  explicit Cluster(Transport& transport) : transport_(transport) {}

  unsigned rank() const { return transport_.rank(); }
  unsigned size() const { return transport_.size(); }
  /// To other ranks.
  std::uint64_t bytesSent() const { return bytesSent_; }

  /// If another rank has left, these throw `LimitReached` or `InputError`, with its reason.
  std::vector<Parcel> exchange(std::vector<Parcel> parcels);
  std::vector<Parcel> gather(const Parcel& own) { return exchange(std::vector(size(), own)); }

  /// Every rank must come to this. It does nothing once the cluster has broken up.
  void leave(const std::string& reason, bool blamesInput = false);

private:
  Transport& transport_;
  bool hasBrokenUp_ = false;
  std::uint64_t bytesSent_ = 0;
};

}  // namespace lunsen
