#include "lunsen/cli/saved_run.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/simulation/simulation.h"

namespace lunsen::cli {
namespace {

constexpr const char* formatName = "lunsen-runs";
constexpr int formatVersion = 1;
constexpr int greatestDepth = 100;

/// `[action, statement, thread, alternative, ...]`, and last the list of picks if there are any.
/// Lines are left out, so that a run still replays after a comment is added.
Json moveAsJson(StateView state, const Step& step, SourceMap& sourceMap) {
  const std::vector<std::string> threads = sourceMap.threadNames();
  const Event event = sourceMap.describe(state, step).front();
  Json move{step.label == Label::Tau ? Json() : Json(sourceMap.space().labels()[step.label]),
            event.statement};
  for (const Choice& choice : step.choices) {
    move.push_back(threads.empty() ? Json(choice.thread) : Json(threads[choice.thread]));
    move.push_back(choice.alternative);
  }
  if (!step.picks.empty()) {
    move.push_back(step.picks);
  }
  // Labels may be any bytes, and have to compare equal to what comes back from a file.
  return Json::parse(move.dump(-1, ' ', false, Json::error_handler_t::replace));
}

class RunFile {
public:
  RunFile(const std::string& path, Sources& sources) : file_(sources.read(path)) {
    const auto limitDepth = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth > greatestDepth) {
        fail("it is nested too deeply");
      }
      return true;
    };
    try {
      json_ = Json::parse(file_.text(), limitDepth);
    } catch (const Json::parse_error& error) {
      const auto offset = static_cast<std::uint32_t>(std::min(error.byte - 1, file_.text().size()));
      failAt({&file_, offset, offset}, "this is not valid JSON");
    }
    if (!json_.is_object() || json_.value("format", Json()) != formatName) {
      fail("it was not written by 'lunsen check' or 'lunsen simulate'");
    }
    if (json_.at("version").get<double>() != formatVersion) {
      fail(fmt::format("it has version {} of the format, which needs a later lunsen",
                       json_.at("version").dump()));
    }
  }

  /// What the user gives now comes later, and so has the last word.
  void restoreOptions(LoadOptions& load, const std::string& property) const {
    const auto saved = json_.at("defines").get<std::vector<std::string>>();
    load.defines.insert(load.defines.begin(), saved.begin(), saved.end());
    if (load.delta.empty()) {
      load.delta = json_.value("delta", "");
    }
    if (load.agent.empty()) {
      load.agent = holderOf(property).value("agent", json_.at("agent").get<std::string>());
    }
    load.instants = runNamed(property).at("replay").value("instants", load.instants);
    restoreMemoryModel(load);
    load.silentLabel = load.silentLabel == LoadOptions().silentLabel
                           ? json_.at("tau").get<std::string>()
                           : load.silentLabel;
  }

  /// A run takes the same steps with any buffers that are large enough for it.
  void restoreMemoryModel(LoadOptions& load) const {
    const auto saved = std::ranges::find(memoryModelNames, json_.value("memory", "sc"));
    if (saved == memoryModelNames.end()) {
      fail("its memory model is unknown");
    }
    if (load.memory == MemoryModel::Sc) {
      load.memory = idAt<MemoryModel>(saved - memoryModelNames.begin());
    }
    if (load.bufferSize == 0 && load.memory != MemoryModel::Sc) {
      load.bufferSize =
          std::min(json_.value("buffer_size", usualBufferSizes.back()), largestBuffer);
    }
  }

  const Json& runNamed(const std::string& property) const {
    const Json& holder = holderOf(property);
    return holder.contains("run")
               ? holder.at("run")
               : holder.at(holder.contains("witness") ? "witness" : "counterexample");
  }

  /// The whole file; or the result with the first counterexample, or else with the first witness.
  const Json& holderOf(const std::string& property) const {
    if (json_.contains("run")) {
      return json_;
    }
    for (const char* kind : {"counterexample", "witness"}) {
      for (const Json& result : json_.at("results")) {
        if (result.contains(kind) && (property.empty() || result.at("name") == property)) {
          return result;
        }
      }
    }
    fail(property.empty() ? "it holds no run" : fmt::format("it holds no run for '{}'", property));
  }

  Evidence follow(const Json& saved, Walk walk) const {
    for (const Json& move : saved.at("replay").at("moves")) {
      const std::vector<Step> possible = walk.possibleSteps();
      const auto found = llvm::find_if(possible, [&](const Step& step) {
        return moveAsJson(walk.state(), step, walk.sourceMap()) == move;
      });
      if (found == possible.end()) {
        fail(fmt::format("the model cannot take its move {}, {}", walk.steps().size() + 1,
                         move.dump()),
             "the model has changed since the run was saved");
      }
      walk.take(*found);
    }
    Evidence run{walk.steps(), endingOf(walk)};
    if (saved.value("ending", Json()) == "race" && !walk.sourceMap().racers(walk.state()).empty()) {
      run.ending = Ending::Race;
    }
    run.remarks = saved.at("grounds").get<std::vector<std::string>>();
    if (const Json& loopStart = saved.at("replay").at("loop_start"); !loopStart.is_null()) {
      run.ending = Ending::Loop;
      run.loopStart = std::min(loopStart.get<std::size_t>(), run.steps.size());
    }
    for (const Json& branch : saved.at("branches")) {
      run.branches.push_back(follow(branch, walk.onwards()));
    }
    return run;
  }

  [[noreturn]] void fail(const std::string& reason, std::string hint = "") const {
    throw InputError({file_.name(), 1, 1}, "cannot replay this file: " + reason, std::move(hint));
  }

private:
  const SourceFile& file_;
  Json json_;
};

}  // namespace

Json savedRunHeader(const Options& options) {
  Json header{{"format", formatName},
              {"version", formatVersion},
              {"defines", options.load.defines},
              {"agent", options.load.agent},
              {"tau", options.load.silentLabel}};
  if (!options.load.delta.empty()) {
    header["delta"] = options.load.delta;
  }
  addMemoryModel(header, options.load.memory);
  if (options.load.bufferSize != 0) {
    header["buffer_size"] = options.load.bufferSize;
  }
  return header;
}

Json movesAsJson(const PackedState& start, const Evidence& evidence, SourceMap& sourceMap) {
  Json moves = Json::array();
  const PackedState* state = &start;
  for (const Step& step : evidence.steps) {
    moves.push_back(moveAsJson(*state, step, sourceMap));
    state = &step.target;
  }
  Json replay{{"loop_start", evidence.ending == Ending::Loop ? Json(evidence.loopStart) : Json()},
              {"moves", std::move(moves)}};
  if (const std::vector<std::string> instants = sourceMap.instants(); !instants.empty()) {
    replay["instants"] = instants;
  }
  return replay;
}

LoadedRun loadSavedRun(Invocation& invocation) {
  const std::string& path = invocation.options.run.replay;
  try {
    const RunFile file(path, invocation.workspace.sources);
    file.restoreOptions(invocation.options.load, invocation.options.run.property);
    std::unique_ptr<Model> model = invocation.load().model;
    SourceMap& sourceMap = model->sourceMap();
    Evidence run =
        file.follow(file.runNamed(invocation.options.run.property),
                    Walk(sourceMap, invocation.workspace.budget, sourceMap.space().initial()));
    return {std::move(model), std::move(run)};
  } catch (const Json::exception&) {
    throw InputError({path, 1, 1},
                     "cannot replay this file: a field is missing or has the wrong type");
  }
}

}  // namespace lunsen::cli
