#pragma once

#include <map>
#include <set>

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/path/expression.h"
#include "lunsen/compiler/path/history.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::path {

/// Places in a history, ascending.
using Actions = std::vector<std::uint32_t>;

/// Decides whether actions can be the vertices of a graph of L(p), as section 3.2 defines it: each
/// edge must be in the history's order, which may have more.
class Matcher {
public:
  Matcher(const Expression& expression, const History& history, Budget& budget)
      : expression_(expression), history_(history), budget_(budget) {}

  /// Whether they are a prefix of some graph of the path.
  bool allows(const Path& path, const Actions& actions);

private:
  /// One graph: a name, parts in a row, or copies of one part side by side.
  struct Shape {
    Pattern::Kind kind = Pattern::Kind::Name;
    Procedure procedure{};
    std::vector<Shape> parts;
    std::size_t copies = 1;
    std::size_t size = 1;
  };

  enum class Need : std::uint8_t { Whole, Prefix };
  using Blocks = std::vector<Actions>;
  using Test = llvm::function_ref<bool(const Actions&, Need)>;

  Blocks blocksOf(const Actions& actions) const;
  static bool follow(const Blocks& blocks, std::size_t start, Test fitsPart,
                     std::set<std::size_t>& ends);
  template <class Part>
  bool fitRow(const std::vector<Part>& parts, const Actions& actions, Need need);
  bool fitRepeats(const Pattern& pattern, const Actions& actions, Need need);
  bool fit(const Pattern& pattern, const Actions& actions, Need need);
  bool fitBraces(const Pattern& body, const Actions& actions, Need need);
  bool fit(const Shape& shape, const Actions& actions, Need need);
  bool fitCopies(const Shape& shape, std::size_t most, const Actions& actions, Need need);
  static std::vector<Procedure> distinctNamesOf(const Shape& shape);
  void requireFew(std::size_t shapes);
  bool fitChains(const std::vector<Procedure>& word, std::size_t most, const Actions& actions,
                 Need need);
  std::vector<Shape> shapesOf(const Pattern& pattern, std::size_t mostCopies);
  bool isA(Procedure procedure, const Actions& actions, Need need) const;

  const Expression& expression_;
  const History& history_;
  Budget& budget_;
  std::map<std::tuple<const Pattern*, Need, Actions>, bool> known_;
};

}  // namespace lunsen::path
