#include "lunsen/cli/trace_json.h"

#include "lunsen/cli/saved_run.h"
#include "lunsen/runtime/evidence/history.h"

namespace lunsen::cli {
namespace {

Json writeAsJson(const BufferedWrite& write, const std::vector<std::string>& threads) {
  return {{"thread", threads[write.thread]}, {"line", write.location.line}, {"write", write.text}};
}

Json operationAsJson(const Operation& operation, const std::vector<std::string>& threads) {
  return {{"thread", threads[operation.thread]},
          {"call", operation.call},
          {"result", operation.result ? Json(*operation.result) : Json()},
          {"first_step", operation.firstRow},
          {"last_step", operation.lastRow}};
}

/// A reader may round a number, so it is given as text too.
void addTime(Json& json, const std::string& instant) {
  if (!instant.empty()) {
    json["time"] = Json::parse(instant);
    json["exact_time"] = instant;
  }
}

Json rowAsJson(const Event& event, const std::vector<std::string>& threads) {
  Json json{{"thread", event.thread ? Json(threads[*event.thread]) : Json()}};
  addPlace(json, event.location, event.statement);
  json["action"] = event.action.empty() ? Json() : Json(event.action);
  json["reads"] = valuesAsJson(event.reads);
  json["changes"] = valuesAsJson(event.changes);
  addTime(json, event.instant);
  if (event.buffered || event.drained) {
    json["buffer"] = event.buffered ? "enters" : "leaves";
  }
  for (const BufferedWrite& write : event.missed) {
    json["missed"].push_back(writeAsJson(write, threads));
  }
  return json;
}

Json standingAsJson(const Standing& standing, const std::vector<std::string>& threads) {
  Json json{{"thread", threads[standing.thread]}};
  addPlace(json, standing.location, standing.statement);
  json["situation"] = standing.situation;
  for (const CallSite& call : standing.calls) {
    addPlace(json["calls"].emplace_back(), call.location, call.statement);
  }
  return json;
}

Json traceFrom(const PackedState& start, const Trace& trace, const Evidence& evidence,
               SourceMap& sourceMap) {
  constexpr std::array endings{"deadlock", "fault", "violation", "loop", "stop",
                               "branches", "open",  "stuck",     "race", "blocked"};
  const std::vector<std::string> threads = sourceMap.threadNames();
  const std::vector<VariableGroup> variables = sourceMap.variables(trace.last);
  Json json{
      {"trace", trace.actions},
      {"steps", Json::array()},
      {"ending", endings[indexOf(trace.ending)]},
      {"loop_start", trace.ending == Ending::Loop ? Json(trace.loopStart) : Json()},
      {"threads", Json::array()},
      {"grounds", trace.grounds},
      {"variables", variables.empty() ? Json::object() : valuesAsJson(variables.front().values)},
      {"branches", Json::array()}};
  addTime(json, trace.instant);
  for (const Row& row : trace.rows) {
    json["steps"].push_back(rowAsJson(row.event, threads));
  }
  for (const Operation& operation : historyOf(trace.rows)) {
    json["history"].push_back(operationAsJson(operation, threads));
  }
  if (!trace.reorderings.empty()) {
    json["reorderings"] = trace.reorderings;
  }
  for (const Standing& standing : trace.standings) {
    json["threads"].push_back(standingAsJson(standing, threads));
  }
  for (std::size_t index = 0; index < trace.branches.size(); ++index) {
    json["branches"].push_back(
        traceFrom(trace.last, trace.branches[index], evidence.branches[index], sourceMap));
  }
  json["replay"] = movesAsJson(start, evidence, sourceMap);
  return json;
}

}  // namespace

Json valuesAsJson(const std::vector<NamedValue>& values) {
  Json json = Json::object();
  for (const auto& [name, value] : values) {
    json[name] = value;
  }
  return json;
}

void addPlace(Json& json, const Location& location, const std::string& statement) {
  if (location.line != 0) {
    json["file"] = location.file;
    json["line"] = location.line;
    json["column"] = location.column;
    json["statement"] = statement;
  }
}

Json traceAsJson(const Trace& trace, const Evidence& evidence, SourceMap& sourceMap) {
  return traceFrom(sourceMap.space().initial(), trace, evidence, sourceMap);
}

}  // namespace lunsen::cli
