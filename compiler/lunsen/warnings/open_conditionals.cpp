#include "lunsen/compiler/lunsen/warnings/open_conditionals.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/optimise/sharing.h"

namespace lunsen {
namespace {

using namespace checked;
using Guards = std::vector<const Expr*>;

constexpr std::size_t mostCases = 4096;

/// Runs through every combination of values for the elements that evaluation asks for.
class Cases : public Store {
public:
  explicit Cases(const Program& source) : source_(source) {}

  Integer read(VariableId variable, std::size_t leaf) const override {
    const auto matches = [&](const Choice& choice) {
      return choice.variable == variable && choice.leaf == leaf;
    };
    if (const auto known = llvm::find_if(choices_, matches); known != choices_.end()) {
      return known->value;
    }
    const Types& types = source_.types;
    const std::vector<TypeId> leaves =
        types.leafTypesOf(types.innermostOf(source_.variables[variable].type));
    const Type& type = types[leaves[leaf % leaves.size()]];
    return choices_.emplace_back(Choice{variable, leaf, type.low, type.high}).value;
  }

  Integer threadsAt(LabelId /*label*/, const LabelIndex& /*index*/) const override { return 0; }

  /// False after the last case.
  bool advance() {
    while (!choices_.empty() && choices_.back().value == choices_.back().last) {
      choices_.pop_back();
    }
    if (!choices_.empty()) {
      ++choices_.back().value;
    }
    return !choices_.empty();
  }

private:
  struct Choice {
    VariableId variable;
    std::size_t leaf;
    Integer value;
    Integer last;
  };

  const Program& source_;
  mutable std::vector<Choice> choices_;
};

class Inspector {
public:
  Inspector(const Program& source, const tccs::Program& lowered, Diagnostics& diagnostics)
      : source_(source), diagnostics_(diagnostics), shared_(sharedDeclarationsIn(lowered)) {}

  void inspect(const Command& command, bool inAtomic) {
    if (const auto* conditional = std::get_if<If>(&command.form);
        conditional != nullptr && !conditional->otherwise && !conditional->maySkip) {
      Guards guards;
      for (const Branch& branch : conditional->branches) {
        guards.push_back(&branch.guard);
      }
      inspect(command.range, guards, inAtomic);
    }
    inAtomic = inAtomic || std::holds_alternative<Atomic>(command.form);
    const bool readsAtOnce = inAtomic || std::holds_alternative<Assert>(command.form) ||
                             std::holds_alternative<Choose>(command.form);
    for (const Expr* expr : expressionsOf(command)) {
      forEachExpr(*expr, [&](const Expr& part) { inspect(part, readsAtOnce); });
    }
    for (const Command* child : childrenOf(command)) {
      inspect(*child, inAtomic);
    }
  }

private:
  void inspect(const Expr& expr, bool inAtomic) {
    if (expr.kind == Expr::Kind::Conditional && expr.operands.size() % 2 == 0) {
      Guards guards;
      for (std::size_t index = 0; index < expr.operands.size(); index += 2) {
        guards.push_back(&expr.operands[index]);
      }
      inspect(expr.range, guards, inAtomic);
    }
  }

  void inspect(SourceRange range, const Guards& guards, bool inAtomic) {
    const SourceRange head = range.through(guards.front()->range);
    if (!coverEveryCase(guards)) {
      diagnostics_.warn("if-can-fault", head, "this 'if' faults when no guard holds",
                        "add an 'else'");
    } else if (const auto shared = inAtomic ? std::nullopt : sharedVariableIn(guards)) {
      diagnostics_.warn("if-can-fault", head,
                        "this 'if' faults if '" + *shared + "' changes between its guards",
                        "make the last branch an 'else'");
    }
  }

  bool coverEveryCase(const Guards& guards) const {
    Cases cases(source_);
    const auto decides = [&](const Expr* guard) {
      const std::optional<Leaves> value = evaluate(source_, *guard, &cases);
      return !value || value->front() != 0;
    };
    for (std::size_t tried = 0; tried < mostCases && llvm::any_of(guards, decides); ++tried) {
      if (!cases.advance()) {
        return true;
      }
    }
    return false;
  }

  /// Nothing if the last guard is constant, since then it is an `else`.
  std::optional<std::string> sharedVariableIn(const Guards& guards) const {
    std::optional<std::string> name;
    for (const Expr* guard : guards) {
      forEachExpr(*guard, [&](const Expr& part) {
        if (part.kind == Expr::Kind::Variable &&
            shared_.contains(source_.variables[part.variable].name.range)) {
          name = source_.variables[part.variable].name.text;
        }
      });
    }
    return evaluate(source_, *guards.back()) == Leaves{1} ? std::nullopt : name;
  }

  const Program& source_;
  Diagnostics& diagnostics_;
  std::set<SourceRange> shared_;
};

}  // namespace

void warnAboutOpenConditionals(const Program& source, const tccs::Program& lowered,
                               Diagnostics& diagnostics) {
  Inspector inspector(source, lowered, diagnostics);
  // By name, whether every copy of a procedure runs inside a block.
  std::map<std::string, bool> isAtomic;
  for (const tccs::Routine& routine : lowered.routines) {
    bool& all = isAtomic.try_emplace(routine.name, true).first->second;
    all = all && routine.isInBlock;
  }
  for (const Procedure& procedure : source.procedures) {
    inspector.inspect(procedure.body, isAtomic[procedure.name.text]);
  }
}

}  // namespace lunsen
