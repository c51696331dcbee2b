#include "lunsen/cli/script/term_simulation.h"

#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

namespace lunsen::cli {
namespace {

std::size_t numberIn(SourceRange place, llvm::StringRef text, std::size_t lowest,
                     std::size_t highest) {
  std::size_t number = 0;
  if (text.getAsInteger(10, number) || number < lowest || number > highest) {
    failAt(place, highest < lowest
                      ? "there are no transitions"
                      : fmt::format("expected a number from {} to {}", lowest, highest));
  }
  return number;
}

}  // namespace

TermSimulation::TermSimulation(const Workbench& bench, workbench::ResolvedAgent agent)
    : bench_(bench),
      space_(std::move(agent.system), agent.root, bench.budget()),
      history_{{.target = space_.initial()}} {
  showMenu();
}

bool TermSimulation::obey(const workbench::Command& command) {
  constexpr std::size_t mostRandomSteps = 100'000;
  const auto& [word, range, quoted] = command.word;
  if (std::isdigit(static_cast<unsigned char>(word.front())) != 0) {
    history_.push_back(menu()[numberIn(range, word, 1, menu().size()) - 1]);
    bench_.console() << fmt::format("--- {} --->\n", space_.labels()[history_.back().label]);
  } else if (word == "random") {
    moveAtRandom(numberIn(range, textArgumentOf(command), 1, mostRandomSteps));
  } else if (word == "return") {
    history_.resize(numberIn(range, textArgumentOf(command), 0, history_.size() - 1) + 1);
  } else if (word == "history") {
    showHistory();
    return true;
  } else if (word != "menu") {
    return false;
  }
  showMenu();
  return true;
}

void TermSimulation::moveAtRandom(std::size_t steps) {
  for (std::vector<Step> choices = menu(); steps > 0 && !choices.empty();
       choices = menu(), --steps) {
    history_.push_back(choices[random_() % choices.size()]);
    bench_.console() << fmt::format("--- {} --->\n", space_.labels()[history_.back().label]);
  }
}

void TermSimulation::showMenu() {
  const std::vector<Step> choices = menu();
  bench_.console() << fmt::format("Simulated agent: {}\n{}\n", space_.show(history_.back().target),
                                  choices.empty() ? "** Deadlocked. **" : "Transitions:");
  for (std::size_t index = 0; index < choices.size(); ++index) {
    bench_.console() << fmt::format("  {}: --- {} ---> {}\n", index + 1,
                                    space_.labels()[choices[index].label],
                                    space_.show(choices[index].target));
  }
}

void TermSimulation::showHistory() {
  for (std::size_t index = 0; index < history_.size(); ++index) {
    const std::string arrow =
        index == 0 ? "" : fmt::format("--- {} ---> ", space_.labels()[history_[index].label]);
    bench_.console() << fmt::format("{}: {}{}\n", index, arrow,
                                    space_.show(history_[index].target));
  }
}

}  // namespace lunsen::cli
