#include "lunsen/cli/invocation.h"

#include <ostream>

#include <llvm/ADT/STLExtras.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/ostream_sink.h>

#include "lunsen/cli/actions.h"

namespace lunsen::cli {

std::string textOf(const Json& json) {
  // The labels of an .aut file are any bytes, and JSON must be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::uint64_t usualMemoryLimit() {
  return physicalMemoryBytes() / 4 * 3;
}

Invocation::Invocation(Options chosen, const Console& streams)
    : options(std::move(chosen)), console(streams) {
  if (console.showsProgress) {
    progress_.emplace(console.out, console.err);
  }
  renewBudget();
  workspace.sources.setStandardInput(console.in);
  for (const std::string& name : options.silencedWarnings) {
    workspace.diagnostics.silence(name);
  }
  if (options.verbose) {
    logger_ = std::make_shared<spdlog::logger>(
        "lunsen", std::make_shared<spdlog::sinks::ostream_sink_st>(console.err, true));
    logger_->set_pattern("lunsen: [%6o ms] %v");
    log("started");
  }
}

Problem Invocation::load(const FormulaSources& formulas) {
  Problem problem = lunsen::load(options.file, formulas, options.load, workspace);
  requireDefinesAmong(problem.model->constants());
  printWarnings();
  log("loaded");
  return problem;
}

std::array<std::unique_ptr<Model>, 2> Invocation::loadBoth() {
  LoadOptions left = options.load;
  LoadOptions right = options.load;
  if (const std::vector<std::string> agents = splitActions({left.agent}); agents.size() == 2) {
    left.agent = agents.front();
    right.agent = agents.back();
  }
  std::array models{lunsen::load(options.file, {}, left, workspace).model,
                    lunsen::load(options.otherFile, {}, right, workspace).model};
  std::vector<std::string> constants = models[0]->constants();
  llvm::append_range(constants, models[1]->constants());
  requireDefinesAmong(constants);
  printWarnings();
  log("loaded");
  return models;
}

void Invocation::requireDefinesAmong(const std::vector<std::string>& constants) const {
  for (const std::string& define : options.load.defines) {
    const std::string name = define.substr(0, define.find('='));
    if (!llvm::is_contained(constants, name)) {
      throw InputError({"-D"}, "there is no constant named '" + name + "'",
                       suggestion(name, constants));
    }
  }
}

void Invocation::renewBudget() {
  Limits limits = options.limits;
  limits.bytes = limits.bytes.value_or(usualMemoryLimit());
  limits.interrupted = console.interrupted;
  if (progress_) {
    limits.showProgress = [this](const Progress& progress) { progress_->show(progress); };
  }
  workspace.budget = Budget(std::move(limits));
}

void Invocation::printWarnings() {
  console.err << render(workspace.diagnostics.takeWarnings(), console.paintErr);
}

void Invocation::log(const std::string& message) const {
  if (logger_) {
    logger_->info("{} (peak memory {} MB)", message, peakMemoryBytes() >> 20);
  }
}

void Invocation::answer(const Json& json, const std::string& text) const {
  console.out << (options.json ? textOf(json) : text);
}

Exit Invocation::giveUp(const std::string& reason, Json known, const std::string& soFar) const {
  const std::string text = "inconclusive: " + reason + soFar + "\n";
  known["inconclusive"] = reason;
  if (options.command == Command::Compile) {
    console.err << "lunsen: " << text;
  } else {
    answer(known, text);
  }
  return Exit::Inconclusive;
}

}  // namespace lunsen::cli
