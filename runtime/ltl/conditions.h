#pragma once

#include "lunsen/runtime/ltl/bits.h"

namespace lunsen::ltl {

/// What some links of a product do about acceptance and fairness. A loop through them all is a
/// fair, accepted run if the conditions are met.
struct Conditions {
  /// Büchi conditions that none of the links meets: "until"s, and teams under weak fairness.
  Bits pending;
  /// Of Streett pairs: premises, and threads under strong fairness.
  Bits requests;
  Bits grants;

  void add(const Conditions& other) {
    pending.keep(other.pending);
    requests.add(other.requests);
    grants.add(other.grants);
  }

  bool requestsOnly(const Bits& granted) const { return requests.isWithin(granted); }
  bool areMet() const { return pending.empty() && requestsOnly(grants); }
};

}  // namespace lunsen::ltl
