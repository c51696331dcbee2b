#pragma once

#include <cstdlib>
#include <random>
#include <vector>

namespace lunsen::tests {

/// Seeded choices that are the same with every standard library.
class Dice {
public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  unsigned below(std::size_t bound) { return static_cast<unsigned>(engine_() % bound); }
  bool oneIn(unsigned times) { return below(times) == 0; }

  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

private:
  std::mt19937 engine_;
};

/// How many seeds a property test tries. LUNSEN_SOAK multiplies the usual number.
inline unsigned seedCount(unsigned usual) {
  const char* const factor = std::getenv("LUNSEN_SOAK");
  return factor == nullptr ? usual : usual * static_cast<unsigned>(std::stoul(factor));
}

}  // namespace lunsen::tests
