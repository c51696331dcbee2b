#include "lunsen/compiler/lunsen/expand/tally.h"

#include <algorithm>

#include <fmt/format.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::tccs {

void Tally::charge(SourceRange cause, std::string_view kind) {
  constexpr std::size_t mostPrefixes = 200'000;
  ++entries_.try_emplace(cause.begin, Entry{cause, kind}).first->second.count;
  if (++total_ <= mostPrefixes) {
    return;
  }
  const auto countOf = [](const auto& item) { return item.second.count; };
  const Entry& worst = std::ranges::max_element(entries_, {}, countOf)->second;
  failAt(worst.cause,
         fmt::format("the Workbench text would have more than {} prefixes, most of all for this {}",
                     fmt::group_digits(mostPrefixes), worst.kind),
         "plain CCS spells out every value: use smaller types, or 'check' and 'minimise', which do "
         "not");
}

}  // namespace lunsen::tccs
