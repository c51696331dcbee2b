#include "lunsen/runtime/space/state_store.h"

#include <set>

#include <gmock/gmock.h>

#include "lunsen/runtime/space/key_set.h"
#include "lunsen/runtime/space/repeats.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {
namespace {

Word randomWord(Dice& dice) {
  return Word{dice.below(Word{1} << 32)} << 32 | dice.below(Word{1} << 32);
}

/// States that differ from the initial one in more and more places.
class Drift {
public:
  Drift(std::size_t width, Dice& dice) : initial(width), dice_(dice), places_(64 * width) {
    std::ranges::generate(initial, [&] { return randomWord(dice); });
    for (std::size_t place = 0; place < places_.size(); ++place) {
      places_[place] = place;
      std::swap(places_[place], places_[dice.below(place + 1)]);
    }
  }

  /// Differs in a few of the first `reach` places.
  PackedState next(std::size_t reach) {
    PackedState state = initial;
    for (unsigned flips = dice_.below(4); flips > 0; --flips) {
      const std::size_t place = places_[dice_.below(std::min(reach, places_.size()))];
      state[place / 64] ^= Word{1} << place % 64;
    }
    return state;
  }

  PackedState initial;

private:
  Dice& dice_;
  std::vector<std::size_t> places_;
};

std::vector<Word> keysOf(const Packing& packing, std::span<const Word> states) {
  std::vector<Word> keys;
  EXPECT_TRUE(packing.pack(states, keys));
  return keys;
}

std::vector<Word> statesOf(const Packing& packing, std::span<const Word> keys) {
  std::vector<Word> states(keys.size() / packing.keyWidth() * packing.stateWidth());
  packing.unpack(keys, states.data());
  return states;
}

class StatesOfWidth : public testing::TestWithParam<std::size_t> {};

TEST_P(StatesOfWidth, AreNumberedAsAMapWouldWhileTheyWiden) {
  Dice dice(1);
  Drift drift(GetParam(), dice);
  Budget budget;
  StateStore table(drift.initial, Storing::Numbers, GetParam() % 2 == 0 ? 2 : 1, budget);
  std::map<PackedState, State> twin;
  for (std::size_t round = 1; round <= 200; ++round) {
    std::vector<Word> batch;
    std::vector<State> expected;
    for (unsigned count = dice.below(200); count > 0; --count) {
      const PackedState state = drift.next(round * GetParam() / 2 + 1);
      batch.insert(batch.end(), state.begin(), state.end());
      expected.push_back(twin.try_emplace(state, twin.size()).first->second);
    }
    ASSERT_TRUE(std::ranges::equal(table.insert(batch), expected));
  }
  for (const auto& [state, number] : twin) {
    ASSERT_EQ(table[number], state);
  }
}

TEST_P(StatesOfWidth, PackAlikeWithAndWithoutTheBitInstructions) {
  Dice dice(2);
  Drift drift(GetParam(), dice);
  Packing portable(drift.initial, false);
  Packing native(drift.initial);
  std::vector<Word> states;
  for (std::size_t round = 1; round <= 100; ++round) {
    for (unsigned count = 0; count < 10; ++count) {
      const PackedState state = drift.next(round * GetParam());
      states.insert(states.end(), state.begin(), state.end());
    }
    const bool defragments = dice.oneIn(10);
    for (Packing* packing : {&portable, &native}) {
      packing->widen(states);
      if (defragments) {
        packing->defragment(0);
      }
      ASSERT_EQ(statesOf(*packing, keysOf(*packing, states)), states);
    }
    ASSERT_EQ(keysOf(portable, states), keysOf(native, states));
  }
}

INSTANTIATE_TEST_SUITE_P(Words, StatesOfWidth, testing::Values(1, 2, 5, 12));

TEST(Packing, HoldsOnlyTheBitsThatChangeAndAddsNewOnesAtTheEnd) {
  Packing packing({0xFF00, 7, 0});
  const std::vector<Word> first{0xFE01, 7, Word{1} << 63};
  const std::vector<Word> second{0xFF02, 6, 0};
  packing.widen(first);
  EXPECT_THAT(keysOf(packing, first), testing::ElementsAre(0b111));

  std::vector<Word> keys;
  EXPECT_FALSE(packing.pack(std::vector<Word>{0xFF02, 7, 0}, keys));
  EXPECT_FALSE(packing.pack(std::vector<Word>{0xFF00, 6, 0}, keys));
  packing.widen(second);
  EXPECT_THAT(keysOf(packing, first), testing::ElementsAre(0b00111));
  EXPECT_THAT(keysOf(packing, second), testing::ElementsAre(0b11000));
  EXPECT_EQ(packing.keyBytes(), 1);

  const Packing old = packing;
  packing.defragment(0);
  EXPECT_THAT(packing.convert(keysOf(old, first), old), testing::ElementsAre(0b10101));
}

class KeysOfWidth : public testing::TestWithParam<std::size_t> {};

TEST_P(KeysOfWidth, AreToldNewAsASetWouldWhileTheyGetLonger) {
  const std::size_t width = GetParam();
  Dice dice(1);
  KeySet set(width);
  std::set<PackedState> twin;
  for (unsigned round = 0; round < 80; ++round) {
    const unsigned lastBytes = round / 10 + 1;
    set.reserve(0, 8 * (width - 1) + lastBytes);
    std::vector<Word> keys;
    std::vector<std::uint8_t> expected;
    for (unsigned count = dice.below(2000); count > 0; --count) {
      PackedState key(width, dice.below(3));
      key.back() = dice.oneIn(2) ? dice.below(100) : randomWord(dice) >> (64 - 8 * lastBytes);
      keys.insert(keys.end(), key.begin(), key.end());
      expected.push_back(twin.insert(key).second ? 1 : 0);
    }
    std::vector<std::uint8_t> isNew;
    ASSERT_EQ(set.insert(keys, isNew), std::ranges::count(expected, 1));
    ASSERT_EQ(isNew, expected);
  }
  EXPECT_EQ(set.size(), twin.size());
  set.forEachBatch([&](std::span<const Word> keys) {
    for (; !keys.empty(); keys = keys.subspan(width)) {
      EXPECT_EQ(twin.erase({keys.data(), keys.data() + width}), 1);
    }
  });
  EXPECT_THAT(twin, testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Words, KeysOfWidth, testing::Values(1, 2));

TEST(Repeats, AreThoseThatASetOfTransitionsRefuses) {
  Dice dice(1);
  Repeats repeats;
  for (unsigned round = 0; round < 100; ++round) {
    const std::size_t width = 1 + dice.below(2);
    Successors successors(width);
    std::vector<std::uint32_t> bounds{0};
    std::vector<std::uint32_t> expected;
    for (unsigned sources = dice.below(20); sources > 0; --sources) {
      std::set<std::pair<Label, PackedState>> twin;
      for (unsigned count = dice.below(dice.oneIn(50) ? 3000 : 5); count > 0; --count) {
        const auto label = idAt<Label>(dice.below(2));
        PackedState target(width);
        target[dice.below(width)] = dice.below(dice.oneIn(2) ? 2 : 1000);
        if (!twin.emplace(label, target).second) {
          expected.push_back(successors.size());
        }
        std::ranges::copy(target, successors.add(label));
      }
      bounds.push_back(successors.size());
    }
    ASSERT_TRUE(std::ranges::equal(repeats.among(successors, bounds), expected));
  }
}

}  // namespace
}  // namespace lunsen::tests
