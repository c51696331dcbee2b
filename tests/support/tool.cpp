#include "lunsen/tests/support/tool.h"

#include <sstream>

#include "lunsen/cli/run.h"

namespace lunsen::tests {

Outcome lunsen(const Arguments& arguments, const std::string& input) {
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const cli::Exit exit = cli::run(arguments, {in, out, err});
  return {static_cast<int>(exit), out.str(), err.str()};
}

nlohmann::json answer(Arguments arguments) {
  arguments.emplace_back("--json");
  const Outcome outcome = lunsen(arguments);
  if (outcome.status > 1) {
    throw std::runtime_error("no answer: " + outcome.err + outcome.out);
  }
  return nlohmann::json::parse(outcome.out);
}

Verdicts verdicts(Arguments arguments) {
  arguments.insert(arguments.begin(), "check");
  const nlohmann::json json = answer(std::move(arguments));
  Verdicts found;
  for (const nlohmann::json& result : json.at("results")) {
    found[result.at("name")] = result.at("holds");
  }
  return found;
}

bool areEquivalent(const std::string& left, const std::string& right,
                   const std::string& equivalence, const Arguments& more) {
  Arguments arguments{"compare", left, right, "--equiv", equivalence};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return answer(arguments).at("holds");
}

std::string sample(const std::string& name) {
  return projectFile("samples/" + name);
}

std::string program(const std::string& body) {
  return "program P; " + body + "\nendprog;\n";
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t count = 0; count < times; ++count) {
    all += text;
  }
  return all;
}

}  // namespace lunsen::tests
