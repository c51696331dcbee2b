#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lunsen/runtime/lts/labels.h"
#include "lunsen/runtime/support/sequence_table.h"

/// Basic CCS: no values, and no parameters left to fill in.
namespace lunsen::ccs {

enum class TermId : std::uint32_t {};
enum class AgentId : std::uint32_t {};
enum class SetId : std::uint32_t {};
enum class RelabellingId : std::uint32_t {};

/// A name or its co-name. Tau is its own complement.
struct Action {
  Label name = Label::Tau;
  bool isCoName = false;

  bool isSilent() const { return name == Label::Tau; }
  Action complement() const { return {name, !isSilent() && !isCoName}; }
  auto operator<=>(const Action&) const = default;
};

/// Names in ascending order.
using NameSet = std::vector<Label>;

/// What each name becomes. Its co-name becomes the complement.
using Relabelling = std::map<Label, Action>;

Action relabelled(Action action, const Relabelling& relabelling);

enum class TermKind : std::uint8_t {
  Sum,
  Prefix,
  Parallel,
  Restriction,
  Relabelled,
  Call,
  Undefined
};

/// `nil` is the sum of no operands.
struct Term {
  TermKind kind = TermKind::Sum;
  std::vector<TermId> operands;
  Action action;
  SetId restricted{};
  RelabellingId relabelling{};
  AgentId agent{};

  /// Whether the operator stays in place when its operands move.
  bool isStatic() const {
    return kind == TermKind::Parallel || kind == TermKind::Restriction ||
           kind == TermKind::Relabelled;
  }
};

/// Terms are shared: two that are written alike have the same id.
class Terms {
public:
  TermId nil() { return sum({}); }
  TermId undefined() { return make(TermKind::Undefined, 0, {}); }
  TermId prefix(Action action, TermId next);
  TermId sum(std::span<const TermId> operands);
  TermId parallel(std::span<const TermId> operands);
  TermId restrict(TermId operand, SetId names);
  TermId relabel(TermId operand, RelabellingId relabelling);
  TermId call(AgentId agent);

  Term operator[](TermId id) const;
  std::size_t size() const { return table_.size(); }

private:
  TermId make(TermKind kind, std::int64_t detail, std::span<const TermId> operands);

  SequenceTable table_;
};

/// A capitalised name can be an agent and a set at once.
struct Argument {
  std::optional<Action> action;
  std::optional<TermId> agent;
  std::optional<SetId> set;

  auto operator<=>(const Argument&) const = default;
};

/// A definition; or, where that has parameters, one instance of it.
struct Agent {
  std::string name;
  TermId body{};
  std::string comment;  ///< Where present, it heads this agent and those that follow.
  std::vector<Argument> arguments;
  /// There were too many instances to give this one its body.
  bool isCutOff = false;
};

struct System {
  Labels names;
  Terms terms;
  Interner<SetId, NameSet> sets;
  Interner<RelabellingId, Relabelling> relabellings;
  Table<AgentId, Agent> agents;
  std::map<SetId, std::string> setNames;
  std::map<RelabellingId, std::string> relabellingNames;
  /// Terms that rest on a name with no definition. They can be shown, but asking for their steps
  /// calls the function, which throws.
  std::map<TermId, std::function<void()>> gaps;

  /// `a`, `'a` or `tau`.
  std::string spell(Action action) const {
    return (action.isCoName ? "'" : "") + names[action.name];
  }

  /// The label of the action in a transition system.
  Label labelIn(Labels& labels, Action action) const {
    return action.isSilent() ? Label::Tau : labels.visible(spell(action));
  }
};

/// The inverse of `System::spell`.
Action parseAction(std::string_view spelling, Labels& names);

}  // namespace lunsen::ccs
