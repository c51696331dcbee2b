#include "lunsen/runtime/ccs/system.h"

#include <llvm/ADT/SmallVector.h>

namespace lunsen::ccs {

TermId Terms::prefix(Action action, TermId next) {
  const std::int64_t detail = std::int64_t{indexOf(action.name)} * 2 + (action.isCoName ? 1 : 0);
  return make(TermKind::Prefix, detail, {&next, 1});
}

TermId Terms::sum(std::span<const TermId> operands) {
  return operands.size() == 1 ? operands.front() : make(TermKind::Sum, 0, operands);
}

TermId Terms::parallel(std::span<const TermId> operands) {
  return operands.size() <= 1 ? sum(operands) : make(TermKind::Parallel, 0, operands);
}

TermId Terms::restrict(TermId operand, SetId names) {
  return make(TermKind::Restriction, indexOf(names), {&operand, 1});
}

TermId Terms::relabel(TermId operand, RelabellingId relabelling) {
  return make(TermKind::Relabelled, indexOf(relabelling), {&operand, 1});
}

TermId Terms::call(AgentId agent) {
  return make(TermKind::Call, indexOf(agent), {});
}

TermId Terms::make(TermKind kind, std::int64_t detail, std::span<const TermId> operands) {
  llvm::SmallVector<std::int64_t, 16> encoded{indexOf(kind), detail};
  for (const TermId operand : operands) {
    encoded.push_back(indexOf(operand));
  }
  return idAt<TermId>(table_.intern(encoded));
}

Term Terms::operator[](TermId id) const {
  const SequenceTable::Sequence encoded = table_[indexOf(id)];
  const std::int64_t detail = encoded[1];
  Term term{.kind = idAt<TermKind>(encoded[0]),
            .action = {idAt<Label>(detail / 2), detail % 2 == 1},
            .restricted = idAt<SetId>(detail),
            .relabelling = idAt<RelabellingId>(detail),
            .agent = idAt<AgentId>(detail)};
  for (const std::int64_t operand : encoded.subspan(2)) {
    term.operands.push_back(idAt<TermId>(operand));
  }
  return term;
}

Action relabelled(Action action, const Relabelling& relabelling) {
  const auto found = relabelling.find(action.name);
  if (found == relabelling.end()) {
    return action;
  }
  return action.isCoName ? found->second.complement() : found->second;
}

Action parseAction(std::string_view spelling, Labels& names) {
  const std::size_t primes = std::min(spelling.find_first_not_of('\''), spelling.size());
  spelling.remove_prefix(primes);
  if (spelling == "tau") {
    return {};
  }
  return {names.visible(spelling), primes % 2 == 1};
}

}  // namespace lunsen::ccs
