#include "lunsen/cli/races/guarded_commands.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/cli/text_table.h"
#include "lunsen/compiler/gcl/model.h"
#include "lunsen/compiler/gcl/races.h"

namespace lunsen::cli {
namespace {

gcl::Schedule parseSchedule(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words, ", ");
  gcl::Schedule schedule;
  for (const llvm::StringRef word : words) {
    if (word.ltrim("ιit").getAsInteger(10, schedule.emplace_back())) {
      throw InputError({"--schedule"},
                       fmt::format("expected the number of a process, found '{}'", word.str()));
    }
  }
  return schedule;
}

std::string scheduleText(const gcl::Schedule& schedule) {
  return fmt::to_string(fmt::join(schedule, ","));
}

/// Puts a report into words and into JSON at once.
class RaceWriter {
public:
  RaceWriter(const gcl::Program& program, const gcl::RaceReport& report,
             const Invocation& invocation)
      : program_(program),
        report_(report),
        followsAll_(invocation.options.races.followsAll),
        paint_(invocation.console.paintOut) {
    writeVerdict();
    writeResults();
    writeRace();
    writeFailures("deadlocks", report.deadlocks);
    writeFailures("faults", report.faults);
    writeTraces();
    if (!report.limit.empty()) {
      json["inconclusive"] = report.limit;
      text += fmt::format("inconclusive: {}\n", report.limit);
    }
  }

  Json json;
  std::string text;

private:
  void writeVerdict() {
    const bool isKnown = report_.hasFailed() || report_.limit.empty();
    json = {{"classes", report_.classCount()},
            {"final_states", Json::array()},
            {"deterministic", isKnown ? Json(!report_.hasFailed()) : Json()},
            {"all", followsAll_}};
    const std::size_t results = report_.results.size();
    if (report_.hasFailed()) {
      text = paint_(Colour::Red, results > 1 ? "the result depends on the schedule"
                                             : "a schedule does not come to an end") +
             "\n";
    } else if (isKnown) {
      text = paint_(Colour::Green, followsAll_
                                       ? "the result does not depend on the schedule"
                                       : "the result is the same in every permutation of one run") +
             "\n";
    }
    text += fmt::format(
        "{} {} of {}, {}\n", fmt::group_digits(report_.classCount()),
        report_.classCount() == 1 ? "class" : "classes",
        followsAll_ ? "schedules" : "permutations of one run (--all follows other branches too)",
        counted(results, "final state"));
  }

  void writeResults() {
    std::vector<TableRow> rows;
    for (const auto& [values, result] : report_.results) {
      Json state = Json::object();
      std::vector<std::string> shown;
      for (const auto& [variable, value] : llvm::zip(program_.variables, values)) {
        state[variable.name] = variable.isBoolean ? Json(value != 0) : Json(value);
        shown.push_back(fmt::format("{} = {}", variable.name, variable.show(value)));
      }
      json["final_states"].push_back(std::move(state));
      json["schedules"].push_back(scheduleOf(result.first.trace));
      rows.push_back({llvm::join(shown, ", "),
                      fmt::format("{} of {}", result.classes, report_.classCount()),
                      "by " + scheduleText(scheduleOf(result.first.trace))});
    }
    text += indented(alignedLines(rows), 2);
  }

  void writeRace() {
    if (report_.results.size() < 2) {
      return;
    }
    const std::array traces{&report_.results.begin()->second.first.trace,
                            &std::next(report_.results.begin())->second.first.trace};
    const std::array<std::size_t, 2> places = firstRace(*traces[0], *traces[1], program_).value();
    std::vector<TableRow> rows;
    for (const auto& [trace, place] : llvm::zip(traces, places)) {
      const gcl::Taken& step = (*trace)[place];
      const std::uint32_t line = step.move.command->range.location().line;
      const std::string label = labelsOf(*trace, program_)[place];
      json["race"].push_back({{"schedule", scheduleOf(*trace)},
                              {"step", place + 1},
                              {"process", step.process},
                              {"line", line},
                              {"label", label}});
      rows.push_back({scheduleText(scheduleOf(*trace)), fmt::format("step {}", place + 1),
                      fmt::format("line {}", line), label});
    }
    text += "The first two part over which of these steps goes first:\n" +
            indented(alignedLines(rows), 2);
  }

  void writeFailures(const char* kind, const std::vector<gcl::Run>& runs) {
    json[kind] = Json::array();
    for (const gcl::Run& run : runs) {
      json[kind].push_back(scheduleOf(run.trace));
      text += fmt::format(
                  "{} {}:\n",
                  run.trace.empty() ? "The empty schedule" : scheduleText(scheduleOf(run.trace)),
                  kind) +
              indented(stuckProcessesOf(run.last), 2);
    }
  }

  std::vector<std::string> stuckProcessesOf(const gcl::Configuration& state) const {
    std::vector<TableRow> rows;
    for (std::size_t number = 0; number < state.processes.size(); ++number) {
      if (const gcl::Process& process = state.processes[number];
          process.fault || (process.isLive() && !state.hasFaulted())) {
        const SourceRange range = program_.points[process.point].range;
        rows.push_back({gcl::nameOfProcess(number), fmt::format("line {}", range.location().line),
                        process.fault ? gcl::Machine(program_).describeFault(process)
                                      : fmt::format("waits at '{}'", range.oneLine("//"))});
      }
    }
    return alignedLines(rows);
  }

  void writeTraces() {
    for (const gcl::ShownTrace& trace : report_.traces) {
      json["traces"].push_back(
          {{"schedule", trace.schedule},
           {"labels", trace.labels},
           {"path_condition", trace.pathCondition ? Json(*trace.pathCondition) : Json()},
           {"executable", trace.isExecutable}});
      text +=
          fmt::format("{}{}:\n{}  path condition: {}\n", scheduleText(trace.schedule),
                      trace.isExecutable ? "" : " cannot be executed", indented(trace.labels, 2),
                      trace.pathCondition.value_or("too long to show"));
    }
  }

  const gcl::Program& program_;
  const gcl::RaceReport& report_;
  bool followsAll_;
  Painter paint_;
};

}  // namespace

Exit racesOfGuardedCommands(Invocation& invocation) {
  const Options& options = invocation.options;
  Workspace& workspace = invocation.workspace;
  const gcl::Program program =
      compileGcl(workspace.sources.read(options.file), {}, options.load, workspace);
  requireDefinesAmong(sharedNamesOf(program), invocation.options.load);
  constexpr std::size_t stepsForLoops = 1000;
  const gcl::RaceSettings settings{
      parseSchedule(options.races.schedule.value_or("")), options.races.followsAll,
      options.races.steps.value_or(stepsForLoops + program.points.size()), options.verbose};
  const gcl::RaceReport report = findRaces(program, settings, workspace.budget);
  const RaceWriter writer(program, report, invocation);
  invocation.answer(writer.json, writer.text);
  if (report.hasFailed()) {
    return Exit::Fails;
  }
  return report.limit.empty() ? Exit::Success : Exit::Inconclusive;
}

}  // namespace lunsen::cli
