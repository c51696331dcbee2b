#include "lunsen/compiler/types/time.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

namespace lunsen {
namespace {

constexpr std::size_t timeDecimals = 9;

}  // namespace

std::optional<Time> parseTime(std::string_view text) {
  const auto [whole, decimals] = llvm::StringRef(text).split('.');
  const std::string digits = fmt::format("{}{:0<{}}", whole.str(), decimals.str(), timeDecimals);
  std::uint64_t time = 0;
  if (whole.empty() || decimals.size() > timeDecimals ||
      llvm::StringRef(digits).getAsInteger(10, time) || time > latestTime) {
    return std::nullopt;
  }
  return static_cast<Time>(time);
}

std::string showTime(Time time) {
  const std::string text =
      fmt::format("{}{}.{:0{}}", time < 0 ? "-" : "", std::abs(time / timeUnit),
                  std::abs(time % timeUnit), timeDecimals);
  return llvm::StringRef(text).rtrim('0').rtrim('.').str();
}

}  // namespace lunsen
