#include "lunsen/compiler/ccs/command_names.h"

#include <map>
#include <set>

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace lunsen::workbench {
namespace {

/// The lexer's grammar repeats those of the keywords.
const std::map<std::string_view, std::vector<std::string>>& commandsWithShortForms() {
  static const std::map<std::string_view, std::vector<std::string>> commands{
      {"agent", {"bi", "pi"}},
      {"checkprop", {"cp"}},
      {"closure", {"cl", "actcl"}},
      {"deadlocks", {"fd"}},
      {"deadlocksobs", {"fdobs"}},
      {"derivatives", {"dr", "actders"}},
      {"dfstrong", {"df"}},
      {"diverges", {"div"}},
      {"freevars", {"fv", "freevariables"}},
      {"help", {"h", "?"}},
      {"input", {"if"}},
      {"prefixform", {"pf"}},
      {"print", {"pe", "pae", "pase", "ppe"}},
      {"prop", {"bpi", "ppi"}},
      {"quit", {"q", "exit", "bye"}},
      {"set", {"bsi", "basi", "pasi", "bpsi", "ppsi"}},
      {"transitions", {"tr"}}};
  return commands;
}

const std::set<std::string_view>& commandsWithOneName() {
  static const std::set<std::string_view> commands{
      "branchingeq", "clear", "cong", "dftrace", "dfweak", "diveq", "echo", "eq", "findinit",
      "findinitobs", "graph", "init", "ltl", "mayeq", "maypre", "min", "musteq", "mustpre", "obs",
      "output", "pre", "random", "relabel", "save", "sim", "size", "sort", "stable", "states",
      "statesexp", "statesobs", "strongeq", "strongpre", "testeq", "testpre", "vs",
      // Inside `sim`.
      "history", "menu", "return",
      // The Workbench's, which `script` refuses.
      "bind", "break", "ccs", "checkpropold", "contraction", "cwb", "db", "game", "globalmc", "lb",
      "localmc", "logic", "noreduce", "normalform", "pb", "precong", "reduce", "savefc",
      "savemeije", "synthesize", "toggle", "twothirdseq", "twothirdspre"};
  return commands;
}

}  // namespace

std::string fullCommandName(std::string_view word) {
  for (const auto& [name, shortForms] : commandsWithShortForms()) {
    if (name == word || llvm::is_contained(shortForms, word)) {
      return std::string(name);
    }
  }
  return commandsWithOneName().contains(word) ? std::string(word) : "";
}

std::vector<std::string> shortFormsOf(std::string_view name) {
  const auto found = commandsWithShortForms().find(name);
  return found == commandsWithShortForms().end() ? std::vector<std::string>{} : found->second;
}

bool isDefinitionKeyword(std::string_view word) {
  static const std::set<std::string> keywords{"agent", "set", "relabel", "prop", "ltl"};
  return keywords.contains(fullCommandName(word));
}

std::string_view commandWordOf(std::string_view text) {
  const std::string_view word = llvm::StringRef(text).take_while([](char character) {
    return llvm::isAlnum(character) || llvm::StringRef("_?").contains(character);
  });
  const bool runsOn = text.substr(word.size(), 1).find_first_of(".,:!'-") == 0;
  return runsOn ? "" : word;
}

}  // namespace lunsen::workbench
