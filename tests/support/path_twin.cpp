#include "lunsen/tests/support/path_twin.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace lunsen::tests::twin {
namespace {

/// A graph, and whether it is whole or only a prefix of one.
using Piece = std::pair<Poset, bool>;
using Pieces = std::set<Piece>;

Poset joined(Poset left, const Poset& right, bool inSequence) {
  const std::size_t offset = left.types.size();
  left.types += right.types;
  for (const auto& [first, second] : right.order) {
    left.order.emplace(first + offset, second + offset);
  }
  for (std::size_t first = 0; inSequence && first < offset; ++first) {
    for (std::size_t second = offset; second < left.types.size(); ++second) {
      left.order.emplace(first, second);
    }
  }
  return left;
}

Pieces concatenated(const Pieces& first, const Pieces& second, std::size_t most) {
  Pieces all;
  for (const auto& [start, isWhole] : first) {
    all.emplace(start, false);
    for (const auto& [rest, ends] : isWhole ? second : Pieces{}) {
      if (start.types.size() + rest.types.size() <= most) {
        all.emplace(joined(start, rest, true), ends);
      }
    }
  }
  return all;
}

Pieces sideBySide(const Pieces& first, const Pieces& second, std::size_t most) {
  Pieces all;
  for (const auto& [left, isLeftWhole] : first) {
    for (const auto& [right, isRightWhole] : second) {
      if (left.types.size() + right.types.size() <= most) {
        all.emplace(joined(left, right, false), isLeftWhole && isRightWhole);
      }
    }
  }
  return all;
}

Pieces merged(const std::vector<Pieces>& graphs) {
  Pieces all;
  for (const Pieces& graph : graphs) {
    all.insert(graph.begin(), graph.end());
  }
  return all;
}

Pieces starred(const Pieces& once, std::size_t most) {
  Pieces all{{Poset{}, true}};
  for (std::size_t round = 0; round < most; ++round) {
    all.merge(concatenated(all, once, most));
  }
  return all;
}

/// For each graph of the pattern, its pieces of up to `most` vertices. Those of a star are not kept
/// apart.
std::vector<Pieces> graphsOf(const RandomPattern& pattern, std::size_t most) {
  if (pattern.parts.empty()) {
    return {{{Poset{}, false}, {Poset{{pattern.sign}}, false}, {Poset{{pattern.sign}}, true}}};
  }
  const std::vector<Pieces> firsts = graphsOf(pattern.parts.front(), most);
  const std::vector<Pieces> seconds = graphsOf(pattern.parts.back(), most);
  if (pattern.sign == '*') {
    return {starred(merged(firsts), most)};
  }
  std::set<Pieces> all;
  for (const Pieces& first : firsts) {
    for (const Pieces& second : pattern.sign == '{' ? std::vector<Pieces>{} : seconds) {
      all.merge(pattern.sign == ',' ? std::set<Pieces>{first, second}
                                    : std::set<Pieces>{concatenated(first, second, most)});
    }
    Pieces copies = first;
    for (std::size_t count = 0; pattern.sign == '{' && count < most; ++count) {
      all.insert(std::exchange(copies, sideBySide(copies, first, most)));
    }
  }
  return {all.begin(), all.end()};
}

bool liesOver(const Poset& graph, const Poset& history) {
  if (!std::ranges::is_permutation(graph.types, history.types)) {
    return false;
  }
  std::vector<std::size_t> actionOf(graph.types.size());
  std::iota(actionOf.begin(), actionOf.end(), 0);
  do {
    const auto keepsType = [&](std::size_t vertex) {
      return graph.types[vertex] == history.types[actionOf[vertex]];
    };
    const auto keepsEdge = [&](const auto& edge) {
      return history.precedes(actionOf[edge.first], actionOf[edge.second]);
    };
    if (std::ranges::all_of(actionOf, keepsType) && std::ranges::all_of(graph.order, keepsEdge)) {
      return true;
    }
  } while (std::next_permutation(actionOf.begin(), actionOf.end()));
  return false;
}

}  // namespace

Poset Poset::restrictedTo(const std::string& kept) const {
  Poset part;
  std::vector<std::size_t> members;
  for (std::size_t vertex = 0; vertex < types.size(); ++vertex) {
    if (kept.find(types[vertex]) == std::string::npos) {
      continue;
    }
    for (std::size_t earlier = 0; earlier < members.size(); ++earlier) {
      if (precedes(members[earlier], vertex)) {
        part.order.emplace(earlier, members.size());
      }
    }
    members.push_back(vertex);
    part.types += types[vertex];
  }
  return part;
}

std::string Poset::asHistory() const {
  std::string text;
  for (std::size_t vertex = types.size(); vertex-- > 0;) {
    text += fmt::format("X{}: {}\n", vertex, types[vertex]);
  }
  for (const auto& [first, second] : order) {
    text += fmt::format("X{} < X{}\n", first, second);
  }
  return text;
}

Poset randomPoset(Dice& dice, std::size_t size, unsigned inTen) {
  Poset poset;
  for (std::size_t vertex = 0; vertex < size; ++vertex) {
    poset.types += dice.pick<char>({'a', 'a', 'b', 'b', 'c'});
    for (std::size_t earlier = vertex; earlier-- > 0;) {
      bool follows = dice.below(10) < inTen;
      for (std::size_t between = earlier + 1; between < vertex; ++between) {
        follows = follows || (poset.precedes(earlier, between) && poset.precedes(between, vertex));
      }
      if (follows) {
        poset.order.emplace(earlier, vertex);
      }
    }
  }
  return poset;
}

RandomPattern RandomPattern::make(Dice& dice, int depth, const std::string& operators) {
  if (depth == 0 || dice.oneIn(6)) {
    return {dice.pick<char>({'a', 'a', 'b', 'b', 'c'})};
  }
  RandomPattern pattern{operators[dice.below(operators.size())]};
  std::string inner = operators;
  std::erase(inner, pattern.sign == '{' ? '*' : ' ');
  pattern.parts.push_back(make(dice, depth - 1, inner));
  if (pattern.sign == ';' || pattern.sign == ',') {
    pattern.parts.push_back(make(dice, depth - 1, inner));
  }
  return pattern;
}

std::string RandomPattern::text() const {
  if (parts.empty()) {
    return {sign};
  }
  if (parts.size() == 1) {
    return sign == '*' ? fmt::format("({})*", parts[0].text())
                       : fmt::format("{{{}}}", parts[0].text());
  }
  return fmt::format("({}{}{})", parts[0].text(), sign, parts[1].text());
}

bool RandomPattern::allows(const Poset& history) const {
  const Poset own = history.restrictedTo(text());
  const std::size_t most = std::max<std::size_t>(own.types.size(), 1);
  return std::ranges::any_of(starred(merged(graphsOf(*this, most)), most),
                             [&](const Piece& piece) { return liesOver(piece.first, own); });
}

}  // namespace lunsen::tests::twin
