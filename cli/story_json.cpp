#include "lunsen/cli/story_json.h"

namespace lunsen::cli {
namespace {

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

Json rowAsJson(const Event& event, const std::vector<std::string>& threads) {
  Json json{{"thread", event.thread ? Json(threads[*event.thread]) : Json()}};
  addPlace(json, event.location, event.statement);
  json["action"] = event.action.empty() ? Json() : Json(event.action);
  json["reads"] = valuesAsJson(event.reads);
  json["changes"] = valuesAsJson(event.changes);
  return json;
}

}  // namespace

Json storyAsJson(const Story& story, const std::vector<std::string>& threads) {
  constexpr std::array endings{"deadlock", "fault", "violation"};
  Json json{{"trace", story.trace},
            {"steps", Json::array()},
            {"ending", endings[indexOf(story.ending)]},
            {"threads", Json::array()}};
  for (const Event& row : story.rows) {
    json["steps"].push_back(rowAsJson(row, threads));
  }
  for (const Standing& standing : story.standings) {
    Json thread{{"thread", threads[standing.thread]}};
    addPlace(thread, standing.location, standing.statement);
    thread["situation"] = standing.situation;
    json["threads"].push_back(std::move(thread));
  }
  json["grounds"] = story.grounds;
  json["variables"] = valuesAsJson(story.variables);
  return json;
}

}  // namespace lunsen::cli
