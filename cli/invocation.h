#pragma once

#include <nlohmann/json.hpp>

#include "lunsen/cli/options.h"

namespace spdlog {
class logger;
}

namespace lunsen::cli {

using Json = nlohmann::ordered_json;

/// One run of one command.
class Invocation {
public:
  Invocation(const Options& chosen, const Console& streams);

  const Options& options;
  const Console& console;
  Workspace workspace;

  /// Also prints the warnings.
  Problem load(const std::string& path, const FormulaSources& formulas = {});
  void printWarnings();

  /// With `--verbose`, logs that a phase is over.
  void log(const std::string& message) const;

  /// Prints one of the two, as `--json` says.
  void answer(const Json& json, const std::string& text) const;

  /// Reports that there is no answer, with what is known so far.
  Exit giveUp(const std::string& reason, Json known = Json::object(),
              const std::string& soFar = "") const;

private:
  std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace lunsen::cli
