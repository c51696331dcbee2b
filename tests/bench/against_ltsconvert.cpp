#include <fstream>
#include <map>

#include <fmt/format.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/bench/process.h"

namespace lunsen::tests {
namespace {

/// The last number of an .aut header.
std::uint64_t statesIn(const std::string& path) {
  std::string header;
  std::getline(std::ifstream(path), header);
  return std::stoull(header.substr(header.rfind(',') + 1));
}

std::string comparedWithPeer(const Scratch& folder, const Timed& ours,
                             const std::string& equivalence) {
  constexpr int patience = 30;
  if (!isOnPath(folder, "ltsconvert")) {
    return "ltsconvert is not on PATH";
  }
  const std::string name = equivalence == "strong" ? "bisim" : equivalence + "-bisim";
  const Timed peer =
      timed(folder, fmt::format("ltsconvert -e {} whole.aut peer.aut", name), patience);
  if (!peer.wasCut && statesIn(folder.path("peer.aut")) != statesIn(folder.path("ours.aut"))) {
    throw std::runtime_error("the quotients differ");
  }
  return fmt::format("ltsconvert: {}{:.2f} s, {:.0f} MB; {:.1f} times as fast",
                     peer.wasCut ? "stopped at " : "", peer.seconds, peer.megabytes,
                     peer.seconds / ours.seconds);
}

void minimiseFile(benchmark::State& state, const std::string& source,
                  const std::string& equivalence) {
  const Scratch folder;
  const std::string model = folder.write(source.starts_with("program") ? "m.lun" : "m.cwb", source);
  timed(folder, "lunsen explore -o whole.aut " + model);
  const Timed ours = timed(folder, "lunsen minimise whole.aut -o ours.aut --equiv " + equivalence);
  report(state, ours.seconds,
         fmt::format("{} to {} states, {:.0f} MB; {}", statesIn(folder.path("whole.aut")),
                     statesIn(folder.path("ours.aut")), ours.megabytes,
                     comparedWithPeer(folder, ours, equivalence)));
}

/// In CCS, where no optimiser takes out the silent steps that let the tasks overlap.
std::string schedulerInCcs(int tasks) {
  std::string text;
  std::vector<std::string> parts;
  std::vector<std::string> tokens;
  for (int task = 0; task < tasks; ++task) {
    text += fmt::format("W{0} = go{0}.S{0}; S{0} = start{0}.(tau.'go{1}.W{0} + 'go{1}.tau.W{0});\n",
                        task, (task + 1) % tasks);
    parts.push_back(fmt::format("{}{}", task == 0 ? 'S' : 'W', task));
    tokens.push_back(fmt::format("go{}", task));
  }
  return fmt::format("{}All = ({})\\{{{}}};\n", text, fmt::join(parts, " | "),
                     fmt::join(tokens, ","));
}

bool registerAll() {
  const std::map<std::string, std::string> sources{{"filter4", filterLock(4).lunsen},
                                                   {"philosophers12", philosophers(12).lunsen},
                                                   {"pipeline10", pipeline(10).lunsen},
                                                   {"scheduler16", schedulerInCcs(16)}};
  for (const auto& [model, source] : sources) {
    for (const std::string equivalence : {"strong", "branching", "weak"}) {
      const std::string name = fmt::format("minimiseFile/{}/{}", model, equivalence);
      benchmark::RegisterBenchmark(name.c_str(), minimiseFile, source, equivalence)->Apply(once);
    }
  }
  return true;
}

[[maybe_unused]] const bool areRegistered = registerAll();

}  // namespace
}  // namespace lunsen::tests
