#include <sstream>

#include "lunsen/cli/commands.h"
#include "lunsen/cli/graph_output.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/compiler/driver/exportable_formulas.h"
#include "lunsen/compiler/driver/registry.h"
#include "lunsen/cwb-export/agents.h"
#include "lunsen/cwb-export/props.h"

namespace lunsen::cli {
namespace {

void deliver(const std::string& text, const Invocation& invocation) {
  if (invocation.options.output.empty()) {
    invocation.console.out << text;
  } else {
    writeFile(invocation.options.output, text, invocation);
  }
}

std::string typedCcs(Invocation& invocation) {
  const Options& options = invocation.options;
  const FrontEnd::Listing list = frontEndOf(options.file, options.load).typedCcs;
  if (list == nullptr) {
    throw InputError({options.file}, "only a Lunsen program can be shown as TCCS");
  }
  requireOutput(invocation, {".tccs"});
  Workspace& workspace = invocation.workspace;
  std::string text = list(workspace.sources.read(options.file), options.load, workspace);
  invocation.printWarnings();
  return text;
}

std::string predicate(Invocation& invocation) {
  const Options& options = invocation.options;
  const FrontEnd::Listing list = frontEndOf(options.file, options.load).predicate;
  if (list == nullptr) {
    throw InputError({options.file}, "only a path expression has a predicate");
  }
  requireOutput(invocation, {".txt"});
  return list(invocation.workspace.sources.read(options.file), options.load, invocation.workspace);
}

std::string workbenchText(Invocation& invocation) {
  Problem problem = invocation.load(invocation.options.formulas);
  const std::vector<NamedFormula> formulas = exportableFormulas(problem, invocation.workspace);
  invocation.printWarnings();
  std::ostringstream text;
  cwb::writeAgents(text, exportedSystem(*problem.model, invocation.workspace.budget));
  writeProps(text, formulas, cwb::ActionNames(problem.model->alphabet()));
  return text.str();
}

}  // namespace

Exit compile(Invocation& invocation) {
  const Options& options = invocation.options;
  if (options.emit != "cwb" || extensionOf(options.output) == ".tccs") {
    if (!options.formulas.empty()) {
      throw InputError({"--props"}, "formulas can be exported only with Workbench text");
    }
    deliver(options.emit == "predicate" ? predicate(invocation) : typedCcs(invocation), invocation);
    return Exit::Success;
  }
  requireGraphOutput(invocation);
  if (options.output.empty() || extensionOf(options.output) == ".cwb") {
    deliver(workbenchText(invocation), invocation);
    return Exit::Success;
  }
  if (!options.formulas.empty()) {
    throw InputError({options.output}, "formulas can be exported only to a .cwb file");
  }
  const Problem problem = invocation.load();
  writeGraph(visibleBehaviour(*problem.model, invocation), *problem.model, invocation);
  return Exit::Success;
}

}  // namespace lunsen::cli
