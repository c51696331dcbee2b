#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lunsen/runtime/system/operators.h"

namespace lunsen {

/// In billionths of the model's unit, so that sums of decimals are exact.
using Time = Integer;

constexpr Time timeUnit = 1'000'000'000;
/// A few of these can be added with no overflow.
constexpr Time latestTime = 1'000'000'000 * timeUnit;

/// Reads "2" or "0.25". Nothing if it has more than nine decimals, or is past `latestTime`.
std::optional<Time> parseTime(std::string_view text);

/// With no more decimals than it needs.
std::string showTime(Time time);

/// What `parseTime` reads, for messages.
constexpr const char* formOfTimes = "a time goes from 0 to 1000000000, with at most nine decimals";

}  // namespace lunsen
