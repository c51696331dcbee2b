#pragma once

#include <bit>
#include <vector>

#include "lunsen/compiler/lunsen/tccs/expressions.h"
#include "lunsen/compiler/lunsen/tccs/shared_map.h"

namespace lunsen::tccs {

/// Variables in ascending order. A copy costs nothing, and a change only a logarithm of the size.
class VariableSet {
public:
  std::size_t size() const { return words_.bitCount(); }
  bool contains(VarId variable) const;
  /// How many of its variables are lower.
  std::size_t rankOf(VarId variable) const;
  VarId operator[](std::size_t rank) const;
  std::vector<VarId> toVector() const;

  template <class Visit>
  void forEach(const Visit& visit) const {
    words_.forEach([&](SharedMap::Key key, SharedMap::Word word) {
      for (; word != 0; word &= word - 1) {
        visit(idAt<VarId>(key * 64 + std::countr_zero(word)));
      }
    });
  }

  void insert(VarId variable);
  void erase(VarId variable);

  /// Unites sets, the faster the more they are like those that it has seen.
  class Uniter {
  public:
    /// False if `set` had them all.
    bool addTo(VariableSet& set, const VariableSet& more) {
      return merger_.mergeInto(set.words_, more.words_);
    }

  private:
    SharedMap::Merger merger_{SharedMap::Merger::Kind::Union};
  };

private:
  /// A bit for each variable.
  SharedMap words_;
};

}  // namespace lunsen::tccs
