#include "lunsen/runtime/space/visited.h"

#include "lunsen/runtime/space/tree_table.h"
#include "lunsen/runtime/space/word_set.h"

namespace lunsen {
namespace {

class VisitedWords : public Visited {
public:
  void reserve(std::uint64_t states) override { set_.reserve(states); }
  void insert(std::span<const Word> states) override { set_.insert(states, later_); }

  bool takeWaiting(Word* words) override {
    if (next_ == current_.size()) {
      current_.swap(later_);
      later_.clear();
      next_ = 0;
    }
    if (current_.empty()) {
      return false;
    }
    *words = current_[next_++];
    return true;
  }

  std::uint64_t size() const override { return set_.size(); }
  std::uint64_t waitingCount() const override { return current_.size() - next_ + later_.size(); }

private:
  WordSet set_;
  std::vector<Word> current_;
  std::vector<Word> later_;
  std::size_t next_ = 0;
};

class VisitedTrees : public Visited {
public:
  explicit VisitedTrees(std::size_t width) : table_(width) {}

  void insert(std::span<const Word> states) override { table_.insert(states); }

  bool takeWaiting(Word* words) override {
    if (next_ == table_.size()) {
      return false;
    }
    table_.read(next_++, words);
    return true;
  }

  std::uint64_t size() const override { return table_.size(); }
  std::uint64_t waitingCount() const override { return table_.size() - next_; }

private:
  TreeTable table_;
  State next_ = 0;
};

}  // namespace

std::unique_ptr<Visited> Visited::ofWidth(std::size_t width) {
  if (width == 1) {
    return std::make_unique<VisitedWords>();
  }
  return std::make_unique<VisitedTrees>(width);
}

}  // namespace lunsen
