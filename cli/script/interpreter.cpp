#include "lunsen/cli/script/interpreter.h"

#include <ostream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/text_table.h"
#include "lunsen/compiler/workbench/dialects.h"
#include "lunsen/cwb-export/agents.h"

namespace lunsen::cli {
namespace {

const std::vector<TableRow> otherCommands{
    {"agent X = A;", "defines an agent; 'set', 'relabel' and 'prop' likewise"},
    {"agent X;", "shows a definition"},
    {"sim A;", "steps through A by hand"},
    {"input \"FILE\";", "runs a file, or loads a .lun or .aut file as an agent"},
    {"save \"FILE\";", "writes all definitions to a file"},
    {"print;", "shows all definitions"},
    {"clear;", "forgets them"},
    {"echo \"TEXT\";", "prints the text"},
    {"help [COMMAND];", "shows this"},
    {"quit;", "leaves"},
};

TableRow helpFor(const Query& query) {
  const std::string parameters = fmt::format("{}", fmt::join(query.parameters, ","));
  const std::string shortForm =
      query.names.size() > 1 ? fmt::format(" (also '{}')", query.names.back()) : "";
  return {query.names.front() +
              (query.parameters.size() == 1 ? " " + parameters : "(" + parameters + ")") + ";",
          query.purpose + shortForm};
}

std::string fullKeyword(const std::string& word) {
  static const std::map<std::string, std::string> keywords{
      {"agent", "agent"}, {"bi", "agent"}, {"set", "set"},        {"bsi", "set"},
      {"prop", "prop"},   {"bpi", "prop"}, {"relabel", "relabel"}};
  return keywords.contains(word) ? keywords.at(word) : "";
}

}  // namespace

Interpreter::Interpreter(Invocation& invocation) : bench_{invocation}, queries_(agentQueries()) {
  llvm::append_range(queries_, relationQueries());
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
  while (const std::optional<SourceRange> command =
             hasQuit_ ? std::nullopt : workbench::firstCommandOf(text)) {
    runCommand(*command);
    text.begin = command->end;
  }
  return text;
}

void Interpreter::finish(SourceRange rest) {
  if (!hasQuit_ && !workbench::trimmed(rest).text().empty()) {
    runCommand(rest);
  }
}

void Interpreter::runCommand(SourceRange text) {
  const auto handle = [&](const workbench::Command& command) { obey(command); };
  guarded([&] { parseCommands(text, bench_.definitions, handle, bench_.diagnostics()); },
          workbench::trimmed(text).location());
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
  const std::string& word = command.word.text;
  if (!fullKeyword(word).empty()) {
    showDefinition(command);
  } else if (word == "input" || word == "if") {
    if (openFiles_ >= workbench::deepestInput) {
      hasQuit_ = true;
      failAt(command.word.range, "files read each other in a circle");
    }
    read(inputPathOf(command));
  } else if (word == "echo") {
    bench_.out() << textArgumentOf(command) << '\n';
  } else if (word == "print" || word == "pe") {
    bench_.out() << definitionsAsText("\n");
  } else if (word == "save") {
    argumentsOf(command, 1);
    writeFile(textArgumentOf(command), definitionsAsText(";\n"), bench_.invocation);
  } else if (word == "clear") {
    bench_.definitions = {};
  } else if (word == "sim") {
    simulation_.emplace(bench_, bench_.agent(argumentsOf(command, 1).front()));
  } else if (word == "help" || word == "h" || word == "?") {
    help(textArgumentOf(command));
  } else if (word == "quit" || word == "q" || word == "exit" || word == "bye") {
    hasQuit_ = !simulation_;
    simulation_.reset();
  } else {
    return false;
  }
  return true;
}

bool Interpreter::answerQuery(const workbench::Command& command) {
  const auto query = llvm::find_if(
      queries_, [&](const Query& one) { return llvm::is_contained(one.names, command.word.text); });
  if (query != queries_.end()) {
    query->answer(bench_, argumentsOf(command, query->parameters.size()));
  }
  return query != queries_.end();
}

void Interpreter::refuse(const workbench::Command& command) const {
  std::vector<std::string> names{"input", "print", "clear", "save", "echo", "quit", "help"};
  for (const Query& query : queries_) {
    names.push_back(query.names.front());
  }
  failAt(command.word.range, fmt::format("the command '{}' is unsupported", command.word.text),
         suggestion(command.word.text, names));
}

void Interpreter::showDefinition(const workbench::Command& command) const {
  const std::string keyword = fullKeyword(command.word.text);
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
  const auto isOnTopic = [&](const TableRow& row) {
    return row.front().substr(0, row.front().find_first_of(" (;")) == topic;
  };
  if (llvm::any_of(rows, isOnTopic)) {
    llvm::erase_if(rows, std::not_fn(isOnTopic));
  }
  bench_.out() << (simulation_ ? TermSimulation::help : indented(alignedLines(rows), 0));
}

}  // namespace lunsen::cli
