#include "lunsen/runtime/space/state_table.h"

#include <llvm/ADT/SmallVector.h>

namespace lunsen {

StateTable::StateTable(const PackedState& initial)
    : packing_(initial), table_(std::make_unique<TreeTable>(packing_.keyWidth())) {
  // No key is shorter than a word here, so a state of one word may as well keep all its bits.
  if (initial.size() == 1) {
    packing_.widen(PackedState{~initial.front()});
  }
}

std::span<const State> StateTable::insert(std::span<const Word> states) {
  while (packing_.isFragmented(size()) || !packing_.pack(states, keys_)) {
    const Packing old = packing_;
    packing_.widen(states);
    if (packing_.keyWidth() != old.keyWidth() || packing_.isFragmented(size())) {
      repack(old);
    }
  }
  return table_->insert(keys_);
}

void StateTable::repack(const Packing& old) {
  constexpr State batchSize = 256;
  packing_.defragment(size());
  auto table = std::make_unique<TreeTable>(packing_.keyWidth());
  for (State first = 0; first < size(); first += batchSize) {
    table->insert(packing_.convert(table_->readBatch(first, batchSize), old));
  }
  table_ = std::move(table);
}

void StateTable::read(State state, Word* words) const {
  llvm::SmallVector<Word, 32> key;
  key.resize_for_overwrite(packing_.keyWidth());
  table_->read(state, key.data());
  packing_.unpack(key, words);
}

PackedState StateTable::operator[](State state) const {
  PackedState words(width());
  read(state, words.data());
  return words;
}

}  // namespace lunsen
