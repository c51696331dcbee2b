#include "lunsen/runtime/space/state_table.h"

#include <unordered_set>

#include <gmock/gmock.h>

#include "lunsen/runtime/space/tree_table.h"
#include "lunsen/runtime/space/word_set.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {
namespace {

class StateTableOfWidth : public testing::TestWithParam<std::size_t> {};

TEST_P(StateTableOfWidth, NumbersStatesAsAMapWouldWhileItGrows) {
  const std::size_t width = GetParam();
  Dice dice(1);
  StateTable table{PackedState(width)};
  TreeTable tree(width);
  tree.insert(PackedState(width));
  std::map<PackedState, State> twin{{PackedState(width), 0}};
  Successors batch(width);
  std::vector<State> numbers;
  for (int round = 0; round < 200; ++round) {
    batch.clear();
    std::vector<State> expected;
    for (unsigned count = dice.below(400); count > 0; --count) {
      PackedState state(width);
      const Word value = dice.below(5000);
      state[dice.below(width)] = dice.oneIn(2) ? value : value << 50;
      std::ranges::copy(state, batch.add(Label::Tau));
      expected.push_back(twin.try_emplace(state, twin.size()).first->second);
    }
    table.insert(batch.words(), numbers);
    ASSERT_EQ(numbers, expected);
    ASSERT_TRUE(std::ranges::equal(tree.insert(batch.words()), expected));
  }
  for (const auto& [state, number] : twin) {
    ASSERT_TRUE(std::ranges::equal(table[number], state));
    PackedState unfolded(width);
    tree.read(number, unfolded.data());
    ASSERT_EQ(unfolded, state);
  }
}

TEST(WordSet, TellsNewWordsAsASetWouldWhileItGrows) {
  Dice dice(1);
  WordSet set;
  std::unordered_set<Word> twin;
  // Enough for old slots to be given back while they are read.
  while (twin.size() < 500'000) {
    std::vector<Word> words(dice.below(3000));
    std::vector<Word> expected{7};
    for (Word& word : words) {
      word = Word{dice.below(dice.oneIn(2) ? 100 : 400'000)} << (dice.oneIn(2) ? 0 : 21);
      if (twin.insert(word).second) {
        expected.push_back(word);
      }
    }
    std::vector<Word> fresh{7};
    set.insert(words, fresh);
    ASSERT_EQ(fresh, expected);
  }
  EXPECT_EQ(set.size(), twin.size());
}

INSTANTIATE_TEST_SUITE_P(Words, StateTableOfWidth, testing::Values(1, 2, 5));

}  // namespace
}  // namespace lunsen::tests
