#include "lunsen/runtime/space/batch.h"

#include "lunsen/runtime/space/packing.h"

namespace lunsen {

std::size_t KeyRange::size() const {
  return keys.size() / packing->keyWidth();
}

KeyRange KeyRange::part(std::size_t skipped, std::size_t count) const {
  const std::size_t width = packing->keyWidth();
  return {static_cast<State>(first + skipped), keys.subspan(skipped * width, count * width),
          packing};
}

void Batch::beginAt(State first) {
  first_ = first;
  conditions_.clear();
  successors_.clear();
  bounds_.resize(1);
}

void Batch::expand(const KeyRange& sources, StateSpace& space, std::size_t enough) {
  constexpr std::size_t unpackedAtOnce = 32;
  beginAt(sources.first);
  const std::size_t count = std::min(sources.size(), enough);
  for (std::size_t index = 0; index < count && successors_.size() < enough; ++index) {
    if (index % unpackedAtOnce == 0) {
      const std::size_t more = std::min(unpackedAtOnce, count - index);
      words_.resize(std::max(words_.size(), (index + more) * width_));
      sources.packing->unpack(sources.part(index, more).keys, &words_[index * width_]);
    }
    conditions_.push_back(space.expand({&words_[index * width_], width_}, successors_));
    bounds_.push_back(successors_.size());
  }
}

}  // namespace lunsen
