#pragma once

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/types/types.h"

namespace lunsen {

/// The operations on compound values, in terms of those on their leaves. `Scalars` supplies those:
/// one kind computes numbers, and another builds expressions. Nothing here branches on a leaf.
template <class Scalars>
class Data : public Scalars {
public:
  using Leaf = typename Scalars::Leaf;
  using Value = llvm::SmallVector<Leaf, 2>;
  using View = std::span<const Leaf>;

  /// What must hold for a value to be one of `type`.
  struct Demand {
    Leaf holds;
    TypeId type;
    /// The number that must lie in it, if it is a range.
    Leaf number;
  };
  using Demands = std::vector<Demand>;

  using Scalars::apply;
  using Scalars::cast;
  using Scalars::constant;
  using Scalars::Scalars;
  using Scalars::types;

  Leaf number(std::size_t value) const {
    return constant(TypeId::Number, static_cast<Integer>(value));
  }
  Leaf truth(bool value) const { return constant(TypeId::Boolean, value ? 1 : 0); }

  Value first(TypeId type) const {
    Value value;
    for (const TypeId leaf : types().leafTypesOf(type)) {
      value.push_back(constant(leaf, types()[leaf].low));
    }
    return value;
  }

  Value ifThenElse(Leaf condition, View then, View otherwise) const {
    Value value;
    for (const auto& [one, other] : llvm::zip(then, otherwise)) {
      value.push_back(this->select(condition, std::array{other, one}));
    }
    return value;
  }

  /// As a balanced tree, so that its depth stays small.
  Leaf joined(Operator op, View operands, Leaf ofNone) const {
    if (operands.size() <= 1) {
      return operands.empty() ? ofNone : operands.front();
    }
    const Leaf left = joined(op, operands.first(operands.size() / 2), ofNone);
    return apply(op, left, joined(op, operands.subspan(operands.size() / 2), ofNone));
  }

  Leaf equal(View left, View right) const {
    return joined(Operator::And, pairwise(Operator::Equal, left, right), truth(true));
  }

  // Codes, for a type that has them

  Leaf encode(TypeId id, View value) const {
    const Type& type = types()[id];
    if (type.isScalar()) {
      return value.front();
    }
    if (type.isTuple()) {
      Value codes;
      for (std::size_t index = 0; index < type.parts.size(); ++index) {
        codes.push_back(encode(type.parts[index], part(id, value, index)));
      }
      return this->pack(id, codes);
    }
    Value terms;
    std::size_t weight = 1;
    for (const TypeId piece : types().piecesOf(id)) {
      const View own = take(value, piece);
      if (type.isQueue() && terms.empty()) {
        terms.push_back(this->select(own.front(), shorterQueues(id)));
        continue;
      }
      terms.push_back(apply(Operator::Multiply, rank(piece, own), number(weight)));
      weight *= types().valueCount(piece);
    }
    return cast(id, joined(Operator::Add, terms, number(0)));
  }

  Value decode(TypeId id, Leaf code) const {
    const Type& type = types()[id];
    if (type.isScalar()) {
      return {code};
    }
    Value value;
    if (type.isTuple()) {
      for (std::size_t index = 0; index < type.parts.size(); ++index) {
        value.append(decode(type.parts[index], this->unpack(id, code, index)));
      }
      return value;
    }
    Leaf digits = cast(TypeId::Number, code);
    if (type.isQueue()) {
      value.push_back(lengthOfCode(id, digits));
      digits = apply(Operator::Subtract, digits, this->select(value.front(), shorterQueues(id)));
    }
    const TypeId piece = type.isSet() ? type.tally : type.element;
    for (std::size_t index = 0, weight = 1; index < types().lengthOf(id); ++index) {
      const Leaf upper = apply(Operator::Divide, digits, number(weight));
      const Leaf digit = apply(Operator::Modulo, upper, number(types().valueCount(piece)));
      value.append(decode(piece, codeAt(piece, digit)));
      weight *= types().valueCount(piece);
    }
    return value;
  }

  /// A rank counts the values of a type from 0.
  Leaf rank(TypeId type, View value) const { return rankOfCode(type, encode(type, value)); }
  Leaf rankOfCode(TypeId type, Leaf code) const {
    return offset(Operator::Subtract, cast(TypeId::Number, code), types()[type].low);
  }
  Leaf codeAt(TypeId type, Leaf rank) const {
    return cast(type, offset(Operator::Add, rank, types()[type].low));
  }

  // Parts

  View part(TypeId tuple, View value, std::size_t index) const {
    return value.subspan(types().offsetOf(tuple, index),
                         types()[types()[tuple].parts[index]].leafCount);
  }

  /// Of an array or a queue.
  View place(TypeId whole, View value, std::size_t rank) const {
    const std::size_t size = types()[types()[whole].element].leafCount;
    return value.subspan((types()[whole].isQueue() ? 1 : 0) + rank * size, size);
  }

  Value element(TypeId whole, View value, Leaf rank) const {
    Value chosen;
    while (chosen.size() < types()[types()[whole].element].leafCount) {
      Value column;
      while (column.size() < types().lengthOf(whole)) {
        column.push_back(place(whole, value, column.size())[chosen.size()]);
      }
      chosen.push_back(this->select(rank, column));
    }
    return chosen;
  }

  Value withElement(TypeId whole, View value, Leaf rank, View item) const {
    Value changed(value.begin(), value.begin() + (types()[whole].isQueue() ? 1 : 0));
    for (std::size_t index = 0; index < types().lengthOf(whole); ++index) {
      const Leaf isHit = apply(Operator::Equal, rank, number(index));
      changed.append(ifThenElse(isHit, item, place(whole, value, index)));
    }
    return changed;
  }

  /// The value as one of a compatible type, provided that all that it adds to `demands` holds.
  Value convert(View value, TypeId from, TypeId to, Demands& demands) const {
    const Type& wanted = types()[to];
    if (from == to || (wanted.isScalar() && !isBounded(wanted))) {
      return {value.begin(), value.end()};
    }
    if (wanted.isScalar()) {
      const Leaf within =
          apply(Operator::And, apply(Operator::AtLeast, value[0], constant(to, wanted.low)),
                apply(Operator::AtMost, value[0], constant(to, wanted.high)));
      demands.push_back({within, to, value[0]});
      return {value[0]};
    }
    if (wanted.isSet() || wanted.isQueue()) {
      return wanted.isSet() ? convertSet(value, from, to, demands)
                            : convertQueue(value, from, to, demands);
    }
    Value converted;
    const std::vector<TypeId> sources = types().piecesOf(from);
    const std::vector<TypeId> targets = types().piecesOf(to);
    for (const auto& [source, target] : llvm::zip(sources, targets)) {
      converted.append(convert(take(value, source), source, target, demands));
    }
    return converted;
  }

  /// The value as one of a compatible type, or else the first of that; and whether it fits.
  std::pair<Value, Leaf> fitted(View value, TypeId from, TypeId to) const {
    Demands demands;
    const Value converted = convert(value, from, to, demands);
    Value conditions;
    for (const Demand& demand : demands) {
      conditions.push_back(demand.holds);
    }
    const Leaf fits = joined(Operator::And, conditions, truth(true));
    return {ifThenElse(fits, converted, first(to)), fits};
  }

  std::pair<Leaf, Leaf> rankIfAny(View value, TypeId from, TypeId to) const {
    const auto [converted, fits] = fitted(value, from, to);
    return {rank(to, converted), fits};
  }

  /// Of a set or a queue.
  Leaf contains(TypeId id, View collection, View item, TypeId itemType) const {
    const TypeId element = types()[id].element;
    const auto [member, fits] = fitted(item, itemType, element);
    return apply(Operator::And, fits,
                 types()[id].isSet() ? isMember(collection, rank(element, member))
                                     : isInQueue(id, collection, member));
  }

  Leaf size(TypeId id, View value) const {
    if (!types()[id].isSet()) {
      return types()[id].isQueue() ? value.front() : number(types().lengthOf(id));
    }
    Value counts;
    for (const Leaf word : value) {
      counts.push_back(apply(Operator::BitCount, word));
    }
    return joined(Operator::Add, counts, number(0));
  }

  // Sets. Members are given by their ranks.

  Leaf wordOf(Leaf rank) const { return apply(Operator::Divide, rank, number(Types::bitsInWord)); }

  Leaf isInWord(Leaf word, Leaf rank) const {
    return apply(Operator::NotEqual, apply(Operator::BitAnd, word, bitOf(rank)), number(0));
  }

  Leaf isMember(View set, Leaf rank) const {
    return isInWord(this->select(wordOf(rank), set), rank);
  }

  Value withMemberIf(Leaf condition, View set, Leaf rank) const {
    Value larger;
    for (const Leaf word : set) {
      const Leaf isHit = set.size() == 1
                             ? truth(true)
                             : apply(Operator::Equal, wordOf(rank), number(larger.size()));
      const Leaf added =
          this->select(apply(Operator::And, condition, isHit), std::array{number(0), bitOf(rank)});
      larger.push_back(apply(Operator::BitOr, word, added));
    }
    return larger;
  }

  /// `+`, `*`, `-`, or a comparison by inclusion.
  Value operateOnSets(Operator op, View left, View right) const {
    const Value common = pairwise(Operator::BitAnd, left, right);
    if (!isComparison(op)) {
      const Value without = pairwise(Operator::BitXor, left, common);
      return op == Operator::Add ? pairwise(Operator::BitOr, left, right)
                                 : (op == Operator::Subtract ? without : common);
    }
    const bool isSubset = op == Operator::AtMost || op == Operator::Less;
    const Leaf isIncluded = equal(common, isSubset ? left : right);
    if (op == Operator::AtMost || op == Operator::AtLeast) {
      return {isIncluded};
    }
    return {apply(Operator::And, isIncluded, apply(Operator::Not, equal(left, right)))};
  }

  // Queues. The caller sees to it that there is room, or something to take.

  Leaf isUsed(View queue, Leaf rank) const { return apply(Operator::Less, rank, queue.front()); }
  Leaf hasRoom(TypeId id, View queue) const {
    return apply(Operator::Less, queue.front(), number(types().lengthOf(id)));
  }

  Leaf isInQueue(TypeId id, View queue, View item) const {
    Value hits;
    while (hits.size() < types().lengthOf(id)) {
      hits.push_back(apply(Operator::And, isUsed(queue, number(hits.size())),
                           equal(place(id, queue, hits.size()), item)));
    }
    return joined(Operator::Or, hits, truth(false));
  }

  Value append(TypeId id, View queue, View item) const {
    Value longer = withElement(id, queue, queue.front(), item);
    longer.front() = apply(Operator::Add, queue.front(), number(1));
    return longer;
  }

  Value without(TypeId id, View queue, Leaf rank) const {
    const Value unused = first(types()[id].element);
    const std::size_t places = types().lengthOf(id);
    Value shorter{apply(Operator::Subtract, queue.front(), number(1))};
    for (std::size_t index = 0; index < places; ++index) {
      const View next = index + 1 < places ? place(id, queue, index + 1) : View(unused);
      shorter.append(
          ifThenElse(apply(Operator::Less, number(index), rank), place(id, queue, index), next));
    }
    return shorter;
  }

  /// For a queue in ascending order, which stands for a multiset.
  Value insertInOrder(TypeId id, View queue, View item) const {
    const auto stays = [&](std::size_t index) {
      return apply(Operator::And, isUsed(queue, number(index)),
                   precedes(place(id, queue, index), item));
    };
    Value longer{apply(Operator::Add, queue.front(), number(1))};
    for (std::size_t index = 0; index < types().lengthOf(id); ++index) {
      const Value moved = index == 0
                              ? Value(item.begin(), item.end())
                              : ifThenElse(stays(index - 1), item, place(id, queue, index - 1));
      longer.append(ifThenElse(stays(index), place(id, queue, index), moved));
    }
    return longer;
  }

private:
  static bool isBounded(const Type& type) {
    return type.kind == Type::Kind::Range || type.kind == Type::Kind::RealTime;
  }

  View take(View& leaves, TypeId type) const {
    const View taken = leaves.first(types()[type].leafCount);
    leaves = leaves.subspan(taken.size());
    return taken;
  }

  Leaf offset(Operator op, Leaf leaf, Integer amount) const {
    return amount == 0 ? leaf : apply(op, leaf, constant(TypeId::Number, amount));
  }

  Value pairwise(Operator op, View left, View right) const {
    Value results;
    for (const auto& [one, other] : llvm::zip(left, right)) {
      results.push_back(apply(op, one, other));
    }
    return results;
  }

  Leaf bitOf(Leaf rank) const {
    return apply(Operator::ShiftLeft, number(1),
                 apply(Operator::Modulo, rank, number(Types::bitsInWord)));
  }

  /// In the order of their leaves.
  Leaf precedes(View left, View right) const {
    if (left.size() <= 1) {
      return left.empty() ? truth(false)
                          : apply(Operator::Less, cast(TypeId::Number, left.front()),
                                  cast(TypeId::Number, right.front()));
    }
    const std::size_t half = left.size() / 2;
    const Leaf later = apply(Operator::And, equal(left.first(half), right.first(half)),
                             precedes(left.subspan(half), right.subspan(half)));
    return apply(Operator::Or, precedes(left.first(half), right.first(half)), later);
  }

  /// By length, how many queues are shorter. Their codes come first.
  Value shorterQueues(TypeId id) const {
    Value counts;
    for (std::size_t count = 0; counts.size() <= types().lengthOf(id);
         count = 1 + count * types().valueCount(types()[id].element)) {
      counts.push_back(number(count));
    }
    return counts;
  }

  Leaf lengthOfCode(TypeId id, Leaf code) const {
    const Value counts = shorterQueues(id);
    Value passed;
    for (const Leaf count : llvm::drop_begin(counts)) {
      passed.push_back(cast(TypeId::Number, apply(Operator::AtLeast, code, count)));
    }
    return joined(Operator::Add, passed, number(0));
  }

  Value convertSet(View set, TypeId from, TypeId to, Demands& demands) const {
    const TypeId source = types()[from].element;
    std::vector<Value> bits(types()[to].leafCount);
    Value strays;
    for (std::size_t member = 0; member < types().valueCount(source); ++member) {
      const Leaf isIn = isInWord(set[member / Types::bitsInWord], number(member));
      const auto [rank, fits] =
          rankIfAny(decode(source, codeAt(source, number(member))), source, types()[to].element);
      if (this->known(fits) == 0) {
        strays.push_back(isIn);
      } else {
        bits[this->known(wordOf(rank))].push_back(
            this->select(isIn, std::array{number(0), bitOf(rank)}));
      }
    }
    demands.push_back(
        {apply(Operator::Not, joined(Operator::Or, strays, truth(false))), to, number(0)});
    Value words;
    for (const Value& ofWord : bits) {
      words.push_back(joined(Operator::BitOr, ofWord, number(0)));
    }
    return words;
  }

  Value convertQueue(View queue, TypeId from, TypeId to, Demands& demands) const {
    const std::size_t places = types().lengthOf(to);
    const Value unused = first(types()[to].element);
    demands.push_back({apply(Operator::AtMost, queue.front(), number(places)), to, number(0)});
    Value converted{queue.front()};
    for (std::size_t index = 0; index < places; ++index) {
      if (index >= types().lengthOf(from)) {
        converted.append(unused);
        continue;
      }
      const Leaf used = isUsed(queue, number(index));
      const std::size_t earlier = demands.size();
      const Value item =
          convert(place(from, queue, index), types()[from].element, types()[to].element, demands);
      for (Demand& demand : llvm::drop_begin(demands, earlier)) {
        demand.holds = apply(Operator::Or, apply(Operator::Not, used), demand.holds);
      }
      converted.append(ifThenElse(used, item, unused));
    }
    return converted;
  }
};

}  // namespace lunsen
