#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "lunsen/tests/support/dice.h"

namespace lunsen::tests::twin {

/// Figures 3 and 7 of "A Tracking Semantics for CSP", on plain trees.
struct Process {
  /// "STOP", "SKIP", "Ω", "call", "->", "|~|", "[]", ";" or "||".
  std::string sign;
  /// The event, the callee, or the shared events.
  std::string name;
  std::string position;
  std::vector<Process> operands;
  /// The positions that control comes from.
  std::vector<std::string> from;
  bool hasBegun = false;

  std::string text() const;
};

/// Control edges as "from>to", and synchronisations as "left~right".
using Edges = std::multiset<std::string>;

struct Rewriting {
  std::string label;
  Process target;
  Edges edges;
  std::vector<std::string> events;
};

class RandomCsp {
public:
  explicit RandomCsp(unsigned seed);

  std::string text() const;
  static Process main() { return {"call", "MAIN", "(MAIN,0)"}; }
  std::vector<Rewriting> rewritings(const Process& process) const;
  /// What the rule (STOP) adds.
  static Edges stops(Process process);

private:
  Process make(const std::string& owner, const std::string& path, int depth, bool mayRecur);
  std::vector<Rewriting> sequenced(const Process& process) const;
  std::vector<Rewriting> composed(Process process) const;
  void addSynchronisations(const Process& parallel, const Rewriting& left,
                           std::vector<Rewriting>& all) const;

  Dice dice_;
  std::vector<std::pair<std::string, Process>> definitions_;
};

}  // namespace lunsen::tests::twin
