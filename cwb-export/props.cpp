#include "lunsen/cwb-export/props.h"

#include <ostream>

#include "lunsen/runtime/workbench/formulas.h"

namespace lunsen::cwb {

void writeProps(std::ostream& output, std::span<const NamedFormula> formulas,
                const ActionNames& actions) {
  const ActionSpeller spell = [&](const std::string& action) { return actions.spellingOf(action); };
  UniqueNames taken;
  for (const char* reserved : {"T", "F", "Y1", "Y2"}) {
    taken.reserve(reserved);
  }
  std::vector<std::string> names;
  for (const NamedFormula& formula : formulas) {
    names.push_back(taken.claim(legalAgentName(formula.name)));
  }
  output << (formulas.empty() ? "" : "\n* Properties\n");
  for (std::size_t index = 0; index < formulas.size(); ++index) {
    output << "prop " << names[index] << " = " << showFormula(formulas[index].formula, spell, taken)
           << ";\n";
  }
}

}  // namespace lunsen::cwb
