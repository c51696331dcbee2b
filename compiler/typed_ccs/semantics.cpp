#include "lunsen/compiler/typed_ccs/semantics.h"

#include <bit>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::typed_ccs {
namespace {

bool isSkip(const Node& node) {
  return node.kind == Node::Kind::Prefix && node.prefix.kind == Prefix::Kind::Skip;
}

bool meets(const Offer& send, const Offer& other) {
  const bool accepts = other.kind == Prefix::Kind::Receive ||
                       (other.kind == Prefix::Kind::Match && other.message == send.message);
  return accepts && send.subject == other.subject && send.index == other.index;
}

void bindMessage(const Prefix& prefix, const Message& message, Environment& environment,
                 const Types& types) {
  for (std::size_t place = 0; place < prefix.inputs.size(); ++place) {
    environment[prefix.inputs[place]] = message.size() == prefix.inputs.size()
                                            ? message[place]
                                            : types.part(prefix.type, message.front(), place);
  }
}

}  // namespace

TermId Semantics::root() {
  const Definition& definition = program_.definitions[program_.root];
  return termOf({definition.body, Environment(definition.variableCount)}, true);
}

const Node& Semantics::nodeOf(TermId term) const {
  const Integer head = terms_[indexOf(term)].front();
  return program_.nodes[idAt<NodeId>(head < 0 ? ~head : head)];
}

std::vector<TermId> Semantics::operandsOf(TermId term) const {
  std::vector<TermId> operands;
  for (const Integer operand : terms_[indexOf(term)].subspan(1)) {
    operands.push_back(idAt<TermId>(operand));
  }
  return operands;
}

/// Past its calls and conditions.
Semantics::Closure Semantics::unfolded(Closure closure) {
  constexpr std::uint32_t mostCalls = 1'000'000;
  for (std::uint32_t calls = 0;;) {
    const Node& node = program_.nodes[closure.node];
    const auto valueOf = [&](const Expr& expr) {
      return evaluate(expr, closure.environment, program_.types);
    };
    budget_.spend(node.values.size() + 1);
    if (node.kind == Node::Kind::Conditional) {
      closure.node = node.operands[llvm::find_if(node.values, valueOf) - node.values.begin()];
      continue;
    }
    if (node.kind != Node::Kind::Call) {
      return closure;
    }
    const Definition& callee = program_.definitions[node.callee];
    if (++calls > mostCalls) {
      failAt(node.range, fmt::format("'{}' goes on calling, and comes to no prefix", callee.name));
    }
    Environment arguments(callee.variableCount);
    llvm::transform(node.values, arguments.begin(), valueOf);
    closure = {callee.body, std::move(arguments)};
  }
}

TermId Semantics::termOf(Closure closure, bool maySkip) {
  closure = unfolded(std::move(closure));
  const Node& node = program_.nodes[closure.node];
  if (maySkip && isSkip(node)) {
    return afterSkips(std::move(closure));
  }
  if (node.kind != Node::Kind::Parallel && node.kind != Node::Kind::Mapped) {
    return intern(closure);
  }
  const llvm::SaveAndRestore inside(depth_, deeper(node.range));
  std::vector<TermId> operands;
  for (const NodeId operand : node.operands) {
    operands.push_back(termOf({operand, closure.environment}, maySkip));
  }
  return intern(closure.node, operands);
}

/// Brent's method tells an endless row.
TermId Semantics::afterSkips(Closure closure) {
  const auto placeOf = [&](NodeId node) {
    return program_.definitions[program_.nodes[node].owner].place;
  };
  std::optional<Closure> landmark;
  for (std::uint64_t count = 1; isSkip(program_.nodes[closure.node]); ++count) {
    if (closure == landmark) {
      return idAt<TermId>(terms_.intern(std::array{~Integer{indexOf(closure.node)}}));
    }
    if (std::has_single_bit(count)) {
      landmark = closure;
    }
    Closure next = unfolded({program_.nodes[closure.node].operands.front(), closure.environment});
    if (placeOf(next.node) != placeOf(closure.node)) {
      return intern(closure);
    }
    closure = std::move(next);
  }
  return termOf(std::move(closure), true);
}

TermId Semantics::intern(const Closure& closure) {
  llvm::SmallVector<Integer, 16> key{indexOf(closure.node)};
  for (const VariableId variable : program_.nodes[closure.node].free) {
    key.push_back(closure.environment[variable]);
  }
  return idAt<TermId>(terms_.intern(key));
}

TermId Semantics::intern(NodeId node, std::span<const TermId> operands) {
  llvm::SmallVector<Integer, 16> key{indexOf(node)};
  llvm::transform(operands, std::back_inserter(key), indexOf<TermId>);
  budget_.spend(key.size());
  return idAt<TermId>(terms_.intern(key));
}

Semantics::Closure Semantics::closureOf(TermId term) const {
  const std::span<const Integer> key = terms_[indexOf(term)];
  const Node& node = nodeOf(term);
  Closure closure{idAt<NodeId>(key.front()),
                  Environment(program_.definitions[node.owner].variableCount)};
  for (const auto& [variable, value] : llvm::zip(node.free, key.subspan(1))) {
    closure.environment[variable] = value;
  }
  return closure;
}

std::vector<Offer> Semantics::offersOf(TermId term) {
  if (const Integer head = terms_[indexOf(term)].front(); head < 0) {
    return {{.node = idAt<NodeId>(~head), .target = [term](const Message&) { return term; }}};
  }
  const Node& node = nodeOf(term);
  const llvm::SaveAndRestore inside(depth_, deeper(node.range));
  if (node.kind == Node::Kind::Parallel) {
    return offersOfParallel(term);
  }
  if (node.kind == Node::Kind::Mapped) {
    return offersOfMapped(term);
  }
  const Closure closure = closureOf(term);
  if (node.kind == Node::Kind::Prefix) {
    return {offerOfPrefix(closure)};
  }
  std::vector<Offer> offers;
  for (const NodeId operand : node.operands) {
    llvm::append_range(offers, offersOf(termOf({operand, closure.environment}, false)));
    budget_.spend(offers.size());
  }
  return offers;
}

Offer Semantics::offerOfPrefix(const Closure& closure) {
  const Node& node = program_.nodes[closure.node];
  const Prefix& prefix = node.prefix;
  Offer offer{.kind = isSkip(node) ? Prefix::Kind::Tau : prefix.kind,
              .isGlued = prefix.isGlued,
              .subject = prefix.subject,
              .index = evaluate(prefix.index, closure.environment, program_.types),
              .node = closure.node};
  for (const Expr& part : prefix.message) {
    offer.message.push_back(evaluate(part, closure.environment, program_.types));
  }
  offer.target = [this, &node, outer = closure.environment](const Message& message) {
    Closure next{node.operands.front(), outer};
    bindMessage(node.prefix, message, next.environment, program_.types);
    return termOf(std::move(next), !node.prefix.isGlued);
  };
  return offer;
}

std::vector<Offer> Semantics::offersOfParallel(TermId term) {
  std::vector<std::pair<std::size_t, Offer>> own;
  for (const auto& operand : llvm::enumerate(operandsOf(term))) {
    for (Offer& offer : offersOf(operand.value())) {
      if (offer.isGlued) {
        failAt(program_.nodes[offer.node].range, "'::' can stand only in an outermost component");
      }
      own.emplace_back(operand.index(), std::move(offer));
    }
  }
  std::vector<Offer> offers;
  for (const auto& [place, offer] : own) {
    offers.emplace_back(offer).target = [this, term, at = place,
                                         next = offer.target](const Message& message) {
      return with(term, at, next(message));
    };
    budget_.spend(own.size());
    for (const auto& [otherPlace, other] : own) {
      if (offer.kind == Prefix::Kind::Send && place != otherPlace && meets(offer, other)) {
        const auto target = [this, term, one = place, send = offer, two = otherPlace,
                             next = other.target](const Message& /*none*/) {
          return with(with(term, one, send.target({})), two, next(send.message));
        };
        offers.push_back({.node = offer.node, .target = target});
      }
    }
  }
  return offers;
}

std::vector<Offer> Semantics::offersOfMapped(TermId term) {
  const auto& ports = nodeOf(term).ports;
  std::vector<Offer> offers;
  for (Offer& offer : offersOf(operandsOf(term).front())) {
    if (const auto image = ports.find(idAt<PortId>(offer.subject));
        offer.usesPort() && image != ports.end()) {
      if (!image->second) {
        continue;
      }
      offer.subject = indexOf(*image->second);
    }
    offer.target = [this, term, next = std::move(offer.target)](const Message& message) {
      return with(term, 0, next(message));
    };
    offers.push_back(std::move(offer));
  }
  return offers;
}

TermId Semantics::with(TermId term, std::size_t place, TermId operand) {
  std::vector<TermId> operands = operandsOf(term);
  operands[place] = operand;
  return intern(idAt<NodeId>(terms_[indexOf(term)].front()), operands);
}

std::size_t Semantics::deeper(SourceRange range) const {
  constexpr std::size_t greatestDepth = 400;
  if (depth_ == greatestDepth) {
    throw LimitReached(
        fmt::format("the agent on line {} nests ever more deeply, or calls itself with no "
                    "prefix in between",
                    range.location().line));
  }
  return depth_ + 1;
}

}  // namespace lunsen::typed_ccs
