#include "lunsen/compiler/lunsen/tccs/variable_set.h"

#include <bit>

namespace lunsen::tccs {
namespace {

using Word = SharedMap::Word;

constexpr std::uint32_t bitsInWord = 64;

SharedMap::Key keyOf(VarId variable) {
  return indexOf(variable) / bitsInWord;
}

Word bitOf(VarId variable) {
  return Word{1} << indexOf(variable) % bitsInWord;
}

VarId lowestIn(SharedMap::Key key, Word word) {
  return idAt<VarId>(key * bitsInWord + std::countr_zero(word));
}

Word withoutLowest(Word word) {
  return word & (word - 1);
}

}  // namespace

bool VariableSet::contains(VarId variable) const {
  return (words_[keyOf(variable)] & bitOf(variable)) != 0;
}

std::size_t VariableSet::rankOf(VarId variable) const {
  const SharedMap::Key key = keyOf(variable);
  return words_.bitsBelow(key) + std::popcount(words_[key] & (bitOf(variable) - 1));
}

VarId VariableSet::operator[](std::size_t rank) const {
  const SharedMap::Key key = words_.keyOfBit(rank);
  Word word = words_[key];
  for (std::size_t passed = words_.bitsBelow(key); passed < rank; ++passed) {
    word = withoutLowest(word);
  }
  return lowestIn(key, word);
}

std::vector<VarId> VariableSet::toVector() const {
  std::vector<VarId> variables;
  variables.reserve(size());
  forEach([&](VarId variable) { variables.push_back(variable); });
  return variables;
}

void VariableSet::insert(VarId variable) {
  words_.set(keyOf(variable), words_[keyOf(variable)] | bitOf(variable));
}

void VariableSet::erase(VarId variable) {
  words_.set(keyOf(variable), words_[keyOf(variable)] & ~bitOf(variable));
}

}  // namespace lunsen::tccs
