#pragma once

#include <nlohmann/json.hpp>

#include "lunsen/cli/options.h"
#include "lunsen/cli/progress.h"

namespace spdlog {
class logger;
}

namespace lunsen::cli {

using Json = nlohmann::ordered_json;

/// Indented, and with a last line end.
std::string textOf(const Json& json);

/// For all the processes on this machine, if the user sets none.
std::uint64_t usualMemoryLimit();

/// One run of one command.
class Invocation {
public:
  Invocation(Options chosen, const Console& streams);

  Options options;
  const Console& console;
  Workspace workspace;
  /// Set with --distributed.
  Cluster* cluster = nullptr;

  /// These also print the warnings.
  Problem load(const FormulaSources& formulas = {});
  std::array<std::unique_ptr<Model>, 2> loadBoth();
  void printWarnings();

  /// Throws `InputError` if `-D` names none of these.
  void requireDefinesAmong(const std::vector<std::string>& constants) const;

  /// Starts the limits afresh, for the next command of a script.
  void renewBudget();

  /// With `--verbose`, logs that a phase is over.
  void log(const std::string& message) const;

  /// Prints one of the two, as `--json` says.
  void answer(const Json& json, const std::string& text) const;

  /// Reports that there is no answer, with what is known so far.
  Exit giveUp(const std::string& reason, Json known = Json::object(),
              const std::string& soFar = "") const;

private:
  std::shared_ptr<spdlog::logger> logger_;
  std::optional<ProgressLine> progress_;
};

}  // namespace lunsen::cli
