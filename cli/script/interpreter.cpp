#include "lunsen/cli/script/interpreter.h"

#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/graph_output.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/text_table.h"
#include "lunsen/compiler/ccs/command_names.h"
#include "lunsen/compiler/ccs/dialects.h"
#include "lunsen/compiler/ccs/remarks.h"
#include "lunsen/cwb-export/agents.h"

namespace lunsen::cli {
namespace {

const std::vector<TableRow> otherCommands{
    {"agent X [= A];", "defines an agent, or shows its definition"},
    {"set S [= {a,b}];", "the same for a set of actions"},
    {"relabel R [= [b/a]];", "the same for a relabelling"},
    {"prop X [= P];", "the same for a formula"},
    {"sim A;", "steps through A by hand"},
    {"input \"FILE\";", "runs a file, or loads a .lun or .aut file as an agent"},
    {"save \"FILE\";", "writes all definitions to a file"},
    {"output [\"FILE\"];", "sends the answers to a file; alone, it ends that"},
    {"print;", "shows all definitions"},
    {"clear;", "forgets them"},
    {"echo \"TEXT\";", "prints the text"},
    {"help [COMMAND];", "shows this"},
    {"quit;", "leaves"},
};

TableRow helpFor(const Query& query) {
  const std::string parameters = fmt::format("{}", fmt::join(query.parameters, ","));
  return {
      query.name + (query.parameters.size() == 1 ? " " + parameters : "(" + parameters + ")") + ";",
      query.purpose};
}

std::string commandIn(const TableRow& row) {
  return std::string(workbench::commandWordOf(row.front()));
}

void addShortForms(TableRow& row) {
  if (const auto shortForms = workbench::shortFormsOf(commandIn(row)); !shortForms.empty()) {
    row.back() += fmt::format(" (also '{}')", fmt::join(shortForms, "', '"));
  }
}

}  // namespace

Interpreter::Interpreter(Invocation& invocation) : bench_{invocation}, queries_(agentQueries()) {
  llvm::append_range(queries_, stepQueries());
  llvm::append_range(queries_, relationQueries());
  bench_.definitions.speaksCaal = invocation.options.load.language == "ccs";
  // In a script, a prop is checked only when it is asked for.
  bench_.diagnostics().silence("redefined-prop");
}

void Interpreter::guarded(const std::function<void()>& work, const Location& where) {
  const Console& console = bench_.invocation.console;
  const auto giveUp = [&](const std::string& reason) {
    console.err << fmt::format("{}:{}:{}: inconclusive: {}\n", where.file, where.line, where.column,
                               reason);
    status_ = status_ == Exit::Success ? Exit::Inconclusive : status_;
  };
  try {
    bench_.invocation.renewBudget();
    work();
  } catch (const InputError& error) {
    bench_.diagnostics().forgetErrors();
    console.err << render(error.diagnostics(), console.paintErr);
    status_ = Exit::BadInput;
  } catch (const LimitReached& limit) {
    giveUp(limit.what());
  } catch (const std::bad_alloc&) {
    giveUp("ran out of memory");
  }
  bench_.invocation.liftLimits();
  bench_.invocation.printWarnings();
  console.out.flush();
  if (console.interrupted != nullptr && *console.interrupted && !console.isTerminal) {
    hasQuit_ = true;
    status_ = status_ == Exit::Success ? Exit::Inconclusive : status_;
  }
}

void Interpreter::runFile(const std::string& path) {
  guarded([&] { read(path); }, {path, 1, 1});
}

SourceRange Interpreter::runCompleteCommands(SourceRange text) {
  while (!hasQuit_) {
    text = withoutRemarks(text, workbench::Input::Open, bench_.diagnostics());
    bench_.invocation.printWarnings();
    const std::optional<SourceRange> command = workbench::firstCommandOf(text);
    if (!command) {
      break;
    }
    runCommand(*command);
    text.begin = command->end;
  }
  return text;
}

void Interpreter::finish(SourceRange rest) {
  if (hasQuit_) {
    return;
  }
  rest = withoutRemarks(rest, workbench::Input::Ended, bench_.diagnostics());
  bench_.invocation.printWarnings();
  if (!workbench::trimmed(rest).text().empty()) {
    runCommand(rest);
  }
}

void Interpreter::closeOutputs() {
  while (bench_.outputs.isRedirected()) {
    guarded([&] { bench_.outputs.close(); }, {"output", 1, 1});
  }
}

void Interpreter::runCommand(SourceRange text) {
  const auto handle = [&](const workbench::Command& command) { obey(command); };
  const auto run = [&] {
    // A file has been judged as a whole.
    if (openFiles_ == 0) {
      workbench::refuseOtherDialects(text);
    }
    parseCommands(text, bench_.definitions, handle, bench_.diagnostics());
  };
  guarded(run, workbench::trimmed(text).location());
}

void Interpreter::read(const std::string& path) {
  Invocation& invocation = bench_.invocation;
  if (extensionOf(path) == ".lun" || extensionOf(path) == ".aut") {
    const std::unique_ptr<Model> model =
        load(path, {}, invocation.options.load, invocation.workspace).model;
    const std::string name = cwb::legalAgentName(model->name());
    bench_.define(cwb::legalised(exportedSystem(*model, bench_.budget())), name, name + "_");
    return;
  }
  const SourceFile& file = invocation.workspace.sources.read(path);
  workbench::refuseOtherDialects(file.whole());
  bench_.definitions.speaksCaal = bench_.definitions.speaksCaal || workbench::isCaalFile(path);
  ++openFiles_;
  finish(runCompleteCommands(file.whole()));
  --openFiles_;
}

void Interpreter::obey(const workbench::Command& command) {
  refuseMisspeltDefinition(command);
  const bool isObeyed = (simulation_ && simulation_->obey(command)) || obeyHousekeeping(command) ||
                        answerQuery(command);
  if (!isObeyed) {
    refuse(command);
  }
}

bool Interpreter::obeyHousekeeping(const workbench::Command& command) {
  const std::string word = workbench::fullCommandName(command.word.text);
  if (workbench::isDefinitionKeyword(word)) {
    showDefinition(command);
  } else if (word == "input") {
    if (openFiles_ >= workbench::deepestInput) {
      hasQuit_ = true;
      failAt(command.word.range, "files read each other in a circle");
    }
    read(inputPathOf(command));
  } else if (word == "echo") {
    bench_.out() << textArgumentOf(command) << '\n';
  } else if (word == "print") {
    bench_.out() << definitionsAsText("\n");
  } else if (word == "save") {
    const SourceRange place = argumentsOf(command, 1).front();
    bench_.outputs.save(textArgumentOf(command), definitionsAsText(";\n"), place);
  } else if (word == "output") {
    redirect(command);
  } else if (word == "clear") {
    bench_.definitions = {.speaksCaal = bench_.invocation.options.load.language == "ccs"};
  } else if (word == "sim") {
    simulation_.emplace(bench_,
                        bench_.agent(argumentsOf(command, 1).front(), workbench::Lookup::Lazy));
  } else if (word == "help") {
    help(workbench::fullCommandName(textArgumentOf(command)));
  } else if (word == "quit") {
    hasQuit_ = !simulation_;
    simulation_.reset();
  } else {
    return false;
  }
  return true;
}

void Interpreter::redirect(const workbench::Command& command) {
  if (const SourceRange file = workbench::trimmed(command.arguments); !file.text().empty()) {
    bench_.outputs.open(textArgumentOf(command), file);
  } else if (bench_.outputs.isRedirected()) {
    bench_.outputs.close();
  } else {
    failAt(command.word.range, "answers are not going to a file");
  }
}

bool Interpreter::answerQuery(const workbench::Command& command) {
  const auto query =
      std::ranges::find(queries_, workbench::fullCommandName(command.word.text), &Query::name);
  if (query == queries_.end()) {
    return false;
  }
  const bool takesList = llvm::is_contained(query->parameters, "...");
  query->answer(
      bench_, takesList ? argumentListOf(command) : argumentsOf(command, query->parameters.size()));
  return true;
}

void Interpreter::refuse(const workbench::Command& command) const {
  std::vector<std::string> names{"input",  "print", "clear", "save",
                                 "output", "echo",  "quit",  "help"};
  for (const Query& query : queries_) {
    names.push_back(query.name);
  }
  failAt(command.word.range, fmt::format("the command '{}' is unsupported", command.word.text),
         suggestion(command.word.text, names));
}

void Interpreter::showDefinition(const workbench::Command& command) const {
  const std::string keyword = workbench::fullCommandName(command.word.text);
  const auto found = bench_.definitions.texts.find({keyword, textArgumentOf(command)});
  if (found == bench_.definitions.texts.end()) {
    failAt(workbench::trimmed(command.arguments),
           fmt::format("there is no {} named '{}'", keyword, textArgumentOf(command)));
  }
  bench_.out() << found->second.text() << '\n';
}

/// The latest agent stands last, so that a saved file has the same default agent.
std::string Interpreter::definitionsAsText(const char* ending) const {
  std::string text;
  std::string last;
  for (const auto& [key, definition] : bench_.definitions.texts) {
    const bool isLast = key.first == "agent" && key.second == bench_.definitions.lastAgent;
    (isLast ? last : text).append(definition.text()).append(ending);
  }
  return text + last;
}

void Interpreter::help(const std::string& topic) const {
  std::vector<TableRow> rows;
  llvm::transform(queries_, std::back_inserter(rows), helpFor);
  llvm::append_range(rows, otherCommands);
  llvm::for_each(rows, addShortForms);
  const auto isOnTopic = [&](const TableRow& row) { return commandIn(row) == topic; };
  if (llvm::any_of(rows, isOnTopic)) {
    llvm::erase_if(rows, std::not_fn(isOnTopic));
  }
  bench_.console() << (simulation_ ? TermSimulation::help : indented(alignedLines(rows), 0));
}

}  // namespace lunsen::cli
