#pragma once

#include <functional>

#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/typed_ccs/evaluate.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/sequence_table.h"

namespace lunsen::typed_ccs {

/// An agent with no free variables. Equal ones share an id.
enum class TermId : std::uint32_t {};

/// As `partsOfMessage` says.
using Message = llvm::SmallVector<Integer, 2>;

/// What a term can do. An input is one offer for all its values.
struct Offer {
  Prefix::Kind kind = Prefix::Kind::Tau;
  bool isGlued = false;
  /// As in `Prefix`, after any relabelling.
  std::uint32_t subject = 0;
  Integer index = 0;
  Message message;
  /// The prefix; of a communication within the term, the sender's.
  NodeId node{};
  /// Is given the message, if it takes one.
  std::function<TermId(const Message&)> target;

  bool usesPort() const { return kind >= Prefix::Kind::Send && kind <= Prefix::Kind::Match; }
};

/// The rules of CCS, with values. All of these throw `InputError` and `LimitReached`.
class Semantics {
public:
  /// Both must outlive it.
  Semantics(const Program& program, Budget& budget) : program_(program), budget_(budget) {}

  TermId root();
  /// The operator at its top.
  const Node& nodeOf(TermId term) const;
  /// Of a parallel composition, a restriction or a relabelling.
  std::vector<TermId> operandsOf(TermId term) const;
  std::vector<Offer> offersOf(TermId term);

private:
  /// A node, with the values of the variables of its definition.
  struct Closure {
    NodeId node{};
    Environment environment;

    bool operator==(const Closure&) const = default;
  };

  Closure unfolded(Closure closure);
  TermId termOf(Closure closure, bool maySkip);
  TermId afterSkips(Closure closure);
  TermId intern(const Closure& closure);
  TermId intern(NodeId node, std::span<const TermId> operands);
  Closure closureOf(TermId term) const;

  Offer offerOfPrefix(const Closure& closure);
  std::vector<Offer> offersOfParallel(TermId term);
  std::vector<Offer> offersOfMapped(TermId term);
  TermId with(TermId term, std::size_t place, TermId operand);
  std::size_t deeper(SourceRange range) const;

  const Program& program_;
  Budget& budget_;
  /// A node, and then the values of its free variables or else its operands. The complement of a
  /// node is a row of skips from there that never ends.
  SequenceTable terms_;
  std::size_t depth_ = 0;
};

}  // namespace lunsen::typed_ccs
