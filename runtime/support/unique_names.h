#pragma once

#include <string>
#include <unordered_map>

namespace lunsen {

/// Hands out names, no two alike.
class UniqueNames {
public:
  /// `wish` if that is free, or else `wish_2`, `wish_3` and so on.
  std::string claim(const std::string& wish) {
    std::string name = wish;
    while (!lastSuffix_.try_emplace(name, 1).second) {
      name = wish + "_" + std::to_string(++lastSuffix_[wish]);
    }
    return name;
  }

  /// Keeps `name` from being handed out.
  void reserve(const std::string& name) { lastSuffix_.try_emplace(name, 1); }

private:
  std::unordered_map<std::string, std::size_t> lastSuffix_;
};

}  // namespace lunsen
