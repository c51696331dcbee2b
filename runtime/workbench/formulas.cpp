#include "lunsen/runtime/workbench/formulas.h"

#include <map>
#include <stdexcept>

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

namespace lunsen::cwb {
namespace {

using Kind = Formula::Kind;

class Writer {
public:
  Writer(const ActionSpeller& spell, UniqueNames& taken) : spell_(spell), taken_(taken) {}

  std::string show(const Formula& formula) {
    switch (formula.kind) {
      case Kind::And:
        return showJunction(formula, " & ", "T");
      case Kind::Or:
        return showJunction(formula, " | ", "F");
      case Kind::Not:
        return fmt::format("~{}", show(formula.operands.front()));
      case Kind::Box:
        return showModality(formula, '[', ']');
      case Kind::Diamond:
        return showModality(formula, '<', '>');
      case Kind::Least:
        return showFixpoint(formula, "min");
      case Kind::Greatest:
        return showFixpoint(formula, "max");
      case Kind::Variable:
        return variables_.at(formula.variable);
      case Kind::Predicate:
        break;
    }
    throw std::logic_error("the Workbench has no predicates over states");
  }

private:
  std::string showJunction(const Formula& formula, const char* joint, const char* neutral) {
    std::vector<std::string> operands;
    for (const Formula& operand : formula.operands) {
      operands.push_back(show(operand));
    }
    return operands.empty() ? neutral : fmt::format("({})", fmt::join(operands, joint));
  }

  /// An action outside the alphabet never happens, so leaving it out changes nothing.
  std::string showModality(const Formula& formula, char open, char close) {
    std::vector<std::string> listed;
    for (const std::string& action : formula.actions.names) {
      if (const std::optional<std::string> spelling = spell_(action)) {
        listed.push_back(*spelling);
      }
    }
    if (formula.actions.listsSilent) {
      listed.emplace_back(formula.weak ? "eps" : "tau");
    }
    const std::size_t brackets = formula.weak ? 2 : 1;
    return std::string(brackets, open) + (formula.actions.complemented ? "-" : "") +
           llvm::join(listed, ",") + std::string(brackets, close) + show(formula.operands.front());
  }

  std::string showFixpoint(const Formula& formula, const char* word) {
    const std::string name = variables_[formula.variable] = taken_.claim("Z");
    return fmt::format("{}({}. {})", word, name, show(formula.operands.front()));
  }

  const ActionSpeller& spell_;
  UniqueNames& taken_;
  std::map<std::uint32_t, std::string> variables_;
};

}  // namespace

std::string showFormula(const Formula& formula, const ActionSpeller& spell, UniqueNames& taken) {
  return Writer(spell, taken).show(formula);
}

}  // namespace lunsen::cwb
