#include "lunsen/compiler/lunsen/tccs/shared_map.h"

#include <map>
#include <set>

#include <gmock/gmock.h>

#include "lunsen/compiler/lunsen/tccs/variable_set.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

// Each test changes, copies and merges a few values at random, beside their plain twins.
constexpr std::size_t valuesKept = 5;

using PlainMap = std::map<tccs::SharedMap::Key, tccs::SharedMap::Word>;

PlainMap entriesOf(const tccs::SharedMap& map) {
  PlainMap entries;
  map.forEach([&](auto key, auto word) { entries[key] = word; });
  return entries;
}

TEST(SharedMap, AgreesWithAPlainMap) {
  tccs::SharedMap::Merger agreement(tccs::SharedMap::Merger::Kind::Agreement);
  std::vector<tccs::SharedMap> maps(valuesKept);
  std::vector<PlainMap> twins(valuesKept);
  Dice dice(1);
  for (unsigned step = 0; step < seedCount(5000); ++step) {
    const std::size_t one = dice.below(valuesKept);
    const std::size_t other = dice.below(valuesKept);
    const std::uint32_t key = dice.oneIn(9) ? ~dice.below(4) : dice.below(70);
    if (dice.oneIn(9)) {
      maps[one] = maps[other];
      twins[one] = twins[other];
    } else if (dice.oneIn(9)) {
      const PlainMap& theirs = twins[other];
      const std::size_t lost = std::erase_if(twins[one], [&](const auto& entry) {
        return !theirs.contains(entry.first) || theirs.at(entry.first) != entry.second;
      });
      ASSERT_EQ(agreement.mergeInto(maps[one], maps[other]), lost != 0);
    } else {
      maps[one].set(key, twins[one][key] = dice.below(3));
      std::erase_if(twins[one], [](const auto& entry) { return entry.second == 0; });
    }
    ASSERT_EQ(entriesOf(maps[one]), twins[one]);
    ASSERT_EQ(entriesOf(maps[other]), twins[other]);
    ASSERT_EQ(maps[other][key], twins[other].contains(key) ? twins[other][key] : 0);
  }
}

void expectSameSet(const tccs::VariableSet& set, const std::set<tccs::VarId>& twin,
                   tccs::VarId probe) {
  ASSERT_EQ(set.toVector(), std::vector(twin.begin(), twin.end()));
  EXPECT_EQ(set.size(), twin.size());
  EXPECT_EQ(set.contains(probe), twin.contains(probe));
  const auto next = twin.lower_bound(probe);
  const std::size_t rank = std::distance(twin.begin(), next);
  EXPECT_EQ(set.rankOf(probe), rank);
  EXPECT_TRUE(next == twin.end() || set[rank] == *next);
}

TEST(VariableSet, AgreesWithAPlainSet) {
  for (unsigned seed = 0; seed < seedCount(40); ++seed) {
    Dice dice(seed);
    const auto anyVariable = [&] { return idAt<tccs::VarId>(dice.below(4U << seed % 12)); };
    tccs::VariableSet::Uniter uniter;
    std::vector<tccs::VariableSet> sets(valuesKept);
    std::vector<std::set<tccs::VarId>> twins(valuesKept);
    for (int step = 0; step < 200; ++step) {
      const std::size_t one = dice.below(valuesKept);
      const std::size_t other = dice.below(valuesKept);
      const tccs::VarId variable = anyVariable();
      if (dice.oneIn(9)) {
        const std::size_t before = twins[one].size();
        twins[one].merge(std::set(twins[other]));
        ASSERT_EQ(uniter.addTo(sets[one], sets[other]), twins[one].size() != before);
      } else if (dice.oneIn(3)) {
        sets[one].erase(variable);
        twins[one].erase(variable);
      } else {
        sets[one].insert(variable);
        twins[one].insert(variable);
      }
      expectSameSet(sets[one], twins[one], anyVariable());
      expectSameSet(sets[other], twins[other], variable);
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
