#include "lunsen/runtime/support/sequence_table.h"

#include <algorithm>

#include "lunsen/runtime/support/hash.h"

namespace lunsen {

std::uint32_t SequenceTable::intern(Sequence sequence) {
  if (std::size_t{size()} * 2 >= slots_.size()) {
    grow();
  }
  std::uint32_t& slot = slotFor(sequence);
  if (slot == 0) {
    items_.insert(items_.end(), sequence.begin(), sequence.end());
    offsets_.push_back(items_.size());
    slot = size();
  }
  return slot - 1;
}

void SequenceTable::clear() {
  constexpr std::size_t initialSlots = 16;
  items_.clear();
  offsets_.assign(1, 0);
  slots_.assign(initialSlots, 0);
}

std::uint32_t& SequenceTable::slotFor(Sequence sequence) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t index = hashWords(sequence.data(), sequence.size()) & mask;
  while (slots_[index] != 0 && !std::ranges::equal((*this)[slots_[index] - 1], sequence)) {
    index = (index + 1) & mask;
  }
  return slots_[index];
}

void SequenceTable::grow() {
  slots_.assign(slots_.size() * 4, 0);
  for (std::uint32_t number = 0; number < size(); ++number) {
    slotFor((*this)[number]) = number + 1;
  }
}

}  // namespace lunsen
