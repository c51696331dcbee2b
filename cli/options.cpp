#include "lunsen/cli/options.h"

#include <cmath>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/cli/help/completions.h"
#include "lunsen/cli/help/man_page.h"
#include "lunsen/cli/help/usage_notes.h"

namespace lunsen::cli {
namespace {

const std::vector<std::string> warningNames{"all",
                                            "unused-variable",
                                            "unmatched-port",
                                            "if-can-fault",
                                            "unreachable-code",
                                            "local-visible",
                                            "strong-modality",
                                            "unknown-action",
                                            "ignored-command",
                                            "redefined-prop",
                                            "silent-label",
                                            "loose-channel",
                                            "precedence",
                                            "mixed-types",
                                            "unreached-label",
                                            "par-layout",
                                            "polled-copy",
                                            "redefined-name",
                                            "unchecked-formula",
                                            "uncalled-object",
                                            "bounded-buffers"};

std::uint64_t parseCount(const std::string& option, llvm::StringRef text) {
  std::uint64_t count = 0;
  if (text.getAsInteger(10, count) || count == 0) {
    throw CLI::ValidationError(option, "expected a whole number above 0");
  }
  return count;
}

std::uint64_t parseMemory(const std::string& text) {
  const std::string upper = llvm::StringRef(text).upper();
  llvm::StringRef amount = llvm::StringRef(upper).rtrim('B').rtrim('I');
  const std::size_t unit =
      amount.empty() ? std::string_view::npos : std::string_view("KMGT").find(amount.back());
  const bool hasUnit = unit != std::string_view::npos;
  const int shift = hasUnit ? 10 * (static_cast<int>(unit) + 1) : 20;
  const llvm::StringRef number = hasUnit ? amount.drop_back().rtrim() : upper;
  double count = 0;
  if (number.find_first_not_of("0123456789.") != llvm::StringRef::npos ||
      !llvm::to_float(number, count) || count == 0) {
    throw CLI::ValidationError("--max-memory", "expected a size above 0, such as 500M or 1.5G");
  }
  constexpr double beyondAnyMachine = 0x1p62;
  return static_cast<std::uint64_t>(std::min(std::ldexp(count, shift), beyondAnyMachine));
}

/// An option that takes one value each time it is given.
CLI::Option* addRepeatable(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                           const std::string& valueName, const std::string& help) {
  return app.add_option(name, values, help)->allow_extra_args(false)->type_name(valueName);
}

class Parser {
public:
  Parser() {
    app_.set_version_flag("--version", "lunsen " LUNSEN_VERSION);
    app_.footer(fmt::format(
        "A model's extension gives its language: {}.\n"
        "Exit status: 0 holds or done, 1 fails, 2 bad input or usage, 3 inconclusive.\n\n"
        "Examples:\n  lunsen check peterson.lun mutex.mu\n  lunsen check --help",
        listed(modelExtensions(), "or")));
    oneOf(app_.add_option("--generate", generated_,
                          "Print the man page, or the completions for a shell"),
          "WHAT", {"man", "bash", "zsh", "fish"});
    app_.require_subcommand(0, 1);
    addCompile();
    addExplore();
    addMinimise();
    addCheck();
    addFences();
    addCompare();
    addSimulate();
    addTrack();
    addRaces();
    addCommand(Command::Script, "script", "Run commands of the Concurrency Workbench",
               {"cells.cwb", "< cells.cwb"});
    addFormat();
    addBareCommand(Command::Lsp, "lsp", "Serve an editor, by the Language Server Protocol",
                   {"--stdio"})
        .add_flag("--stdio")
        ->description("Use standard input and output, as it does anyway");
  }

  std::variant<Options, Exit> parse(const std::vector<std::string>& arguments,
                                    const Console& console) && {
    try {
      requireKnownCommand(arguments);
      app_.parse(std::vector(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::Success& request) {
      app_.exit(request, console.out, console.err);
      return Exit::Success;
    } catch (const CLI::Error& error) {
      console.err << fmt::format(
          "lunsen: error: {}\n  hint: --help lists the commands and their options\n", error.what());
      return Exit::BadInput;
    }
    if (!generated_.empty()) {
      console.out << generate();
      return Exit::Success;
    }
    if (app_.get_subcommands().empty()) {
      console.err << app_.help();
      return Exit::BadInput;
    }
    return std::move(options_);
  }

private:
  CLI::Option* oneOf(CLI::Option* option, const std::string& valueName,
                     const std::vector<std::string>& choices) {
    usage_.choices[option] = choices;
    return option->type_name(valueName)->check(CLI::IsMember(choices));
  }

  std::string generate() const {
    static const std::map<std::string, std::string (*)(const Usage&)> writers{
        {"man", manPageOf},
        {"bash", bashCompletionOf},
        {"zsh", zshCompletionOf},
        {"fish", fishCompletionOf}};
    return writers.at(generated_)(usage_.describe(app_));
  }

  void requireKnownCommand(const std::vector<std::string>& arguments) {
    if (arguments.empty() || arguments.front().starts_with('-')) {
      return;
    }
    std::vector<std::string> names;
    for (const CLI::App* command : app_.get_subcommands({})) {
      if (command->check_name(arguments.front())) {
        return;
      }
      names.push_back(command->get_name());
    }
    const std::string guess = suggestion(arguments.front(), names);
    throw CLI::ValidationError(fmt::format("there is no command '{}'{}{}", arguments.front(),
                                           guess.empty() ? "" : "; ", guess));
  }

  CLI::App& addBareCommand(Command command, const std::string& name, const std::string& purpose,
                           std::vector<std::string> examples) {
    CLI::App& app = *app_.add_subcommand(name, purpose);
    for (std::string& example : examples) {
      example = fmt::format("lunsen {} {}", name, example);
    }
    app.footer(fmt::format("Examples:\n  {}", fmt::join(examples, "\n  ")));
    usage_.examples[&app] = std::move(examples);
    app.callback([this, &app, command, name] {
      if (command == Command::Fences && app.count("--memory") == 0) {
        options_.load.memory = MemoryModel::Tso;
      }
      options_.command = command;
      options_.commandName = name;
    });
    return app;
  }

  /// With the options of all commands that read a model.
  CLI::App& addCommand(Command command, const std::string& name, const std::string& purpose,
                       std::vector<std::string> examples) {
    CLI::App& app = addBareCommand(command, name, purpose, std::move(examples));
    addModelOptions(app);
    addRunOptions(app);
    // The other commands know it only to refuse it by name.
    app.add_flag("--distributed", options_.isDistributed,
                 "Share the search among the ranks of mpirun")
        ->group(command == Command::Check || command == Command::Explore ? "Running" : "");

    if (command == Command::Script) {
      app.add_option("FILE", options_.files, "Files of commands (default: standard input)");
      return app;
    }
    app.add_option(command == Command::Compare ? "LEFT" : "FILE", options_.file,
                   "The model, or - for standard input")
        ->required();
    if (command != Command::Compile) {
      app.add_flag("--json", options_.json, "Give the result as JSON");
    }
    if (command >= Command::Explore && command <= Command::Compare) {
      addRepeatable(app, "--hide", options_.hidden, "NAMES", "Make these ports or actions silent");
    }
    return app;
  }

  void addModelOptions(CLI::App& app) {
    const std::string group = "Reading the model";
    LoadOptions& load = options_.load;
    oneOf(
        app.add_option("--lang", load.language, "The language of a model whose name does not tell"),
        "EXT", modelExtensions())
        ->group(group);
    oneOf(
        app.add_option("-O", load.optimise, "0: every variable a register; 1: optimised (default)"),
        "LEVEL", {"0", "1"})
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(group);
    addRepeatable(app, "-D", load.defines, "NAME=VALUE", "Give a constant another value")
        ->group(group);
    app.add_flag("--strict", load.strict, "Admit only the language of the paper")->group(group);
    app.add_option(
           "--agent", load.agent,
           "A CCS agent (default: the last) or CSP process (default: MAIN); to compare, A,B")
        ->type_name("NAME")
        ->group(group);
    app.add_option("--tau", load.silentLabel, "The silent label of .aut files (default: tau)")
        ->type_name("LABEL")
        ->group(group);
    app.add_option("--delta", load.delta,
                   "The least time that a real-time machine spends in a state")
        ->type_name("TIME")
        ->group(group);
    addMemoryModel(app, group);
    addRepeatable(app, "--no-warn", options_.silencedWarnings, "NAMES",
                  "Switch off these warnings, or all")
        ->delimiter(',')
        ->check(CLI::IsMember(warningNames).description(""))
        ->group(group);
    usage_.choices[app.get_option("--no-warn")] = warningNames;
  }

  void addMemoryModel(CLI::App& app, const std::string& group) {
    LoadOptions& load = options_.load;
    const auto setMemory = [&](const std::string& name) {
      load.memory =
          idAt<MemoryModel>(std::ranges::find(memoryModelNames, name) - memoryModelNames.begin());
    };
    oneOf(app.add_option_function<std::string>("--memory", setMemory,
                                               "The memory model (default: sc; for fences, tso)"),
          "MODEL", {memoryModelNames.begin(), memoryModelNames.end()})
        ->group(group);
    const auto setSize = [&](const std::string& text) {
      const std::uint64_t size = parseCount("--buffer-size", text);
      if (size > largestBuffer) {
        throw CLI::ValidationError("--buffer-size",
                                   fmt::format("it can be at most {}", largestBuffer));
      }
      load.bufferSize = static_cast<unsigned>(size);
    };
    app.add_option_function<std::string>("--buffer-size", setSize,
                                         "How many writes a store buffer holds")
        ->type_name("N")
        ->group(group);
  }

  void addRunOptions(CLI::App& app) {
    const std::string group = "Running";
    Limits& limits = options_.limits;
    const auto addLimit = [&](const std::string& name, const std::string& valueName,
                              const std::string& help,
                              const std::function<void(const std::string&)>& set) {
      return app.add_option_function<std::string>(name, set, help)
          ->type_name(valueName)
          ->group(group);
    };
    addLimit("--max-states", "N", "Give up after N states",
             [&](const std::string& text) { limits.states = parseCount("--max-states", text); });
    addLimit("--max-memory", "SIZE", "Give up at this much memory: 500M, 1.5G",
             [&](const std::string& text) { limits.bytes = parseMemory(text); });
    addLimit("--timeout", "SECONDS", "Give up after this long", [&](const std::string& text) {
      double seconds = 0;
      if (llvm::StringRef(text).getAsDouble(seconds) || !(seconds > 0)) {
        throw CLI::ValidationError("--timeout", "expected a number of seconds above 0");
      }
      limits.seconds = seconds;
    });
    addLimit("--threads", "N", "Use at most N threads (default: all cores)",
             [&](const std::string& text) {
               options_.threads = static_cast<unsigned>(
                   std::clamp<std::uint64_t>(parseCount("--threads", text), 1, options_.threads));
             });
    app.add_flag_callback(
           "--no-reduce", [&] { options_.reduces = false; }, "Search every interleaving")
        ->group(group);
    app.add_flag("-v,--verbose", options_.verbose, "Log each phase; in races, show the traces")
        ->group(group);
  }

  /// A flag has always taken "true" and "false" too.
  void addFairness(CLI::App& app) {
    const auto choose = [this](const std::string& kind) {
      const bool isNamed = kind == "weak" || kind == "strong";
      bool isFair = isNamed;
      if (!isNamed && !CLI::detail::lexical_cast(kind, isFair)) {
        throw CLI::ValidationError("--fair", "it can be weak or strong, and not '" + kind + "'");
      }
      options_.fairness = isFair ? ltl::Fairness::Weak : ltl::Fairness::None;
      options_.fairness = kind == "strong" ? ltl::Fairness::Strong : options_.fairness;
    };
    app.add_flag("--fair")
        ->description("Assume weak fairness between threads, for LTL; --fair=strong assumes strong")
        ->each(choose);
  }

  void addWeakness(CLI::App& app) {
    app.add_flag("--weak", options_.formulas.areWeak, "Read every modality as a weak one");
  }

  void addEngine(CLI::App& app) {
    const auto choose = [this](const std::string& name) {
      options_.engine = idAt<Engine>(std::ranges::find(engineNames, name) - engineNames.begin());
    };
    oneOf(app.add_option_function<std::string>("--engine", choose,
                                               "How states are stored (default: auto)"),
          "NAME", {engineNames.begin(), engineNames.end()});
  }

  void addOutput(CLI::App& app, const std::string& formats = ".cwb, .aut, .dot or .svg") {
    app.add_option("-o,--output", options_.output, "Write a " + formats + " file")
        ->type_name("OUT");
  }

  CLI::Option* addRelation(CLI::App& app, const std::string& option,
                           std::span<const RelationName> relations, const std::string& help) {
    std::vector<std::string> names;
    for (const RelationName& relation : relations) {
      names.emplace_back(relation.option);
    }
    const auto set = [this, relations](const std::string& name) {
      options_.relation = *std::ranges::find(relations, name, &RelationName::option);
    };
    return oneOf(app.add_option_function<std::string>(option, set, help), "NAME", names);
  }

  void addCompile() {
    CLI::App& app =
        addCommand(Command::Compile, "compile", "Translate a model for the Concurrency Workbench",
                   {"peterson.lun --props mutex.mu -o peterson.cwb", "peterson.lun --emit tccs"});
    oneOf(app.add_option("--emit", options_.emit, "What to write (default: cwb)"), "WHAT",
          {"cwb", "tccs", "predicate"});
    addRepeatable(app, "--props", options_.formulas.files, "F.mu", "Export these formulas too");
    addWeakness(app);
    addOutput(app);
  }

  void addExplore() {
    CLI::App& app = addCommand(Command::Explore, "explore", "Build the whole state space",
                               {"peterson.lun -o peterson.aut", "- --lang ccs < vending.ccs"});
    addEngine(app);
    addOutput(app);
  }

  void addMinimise() {
    CLI::App& app =
        addCommand(Command::Minimise, "minimise", "Reduce a model modulo an equivalence",
                   {"peterson.lun --equiv branching -o peterson.svg", "peterson.lun --hide req"});
    app.alias("minimize");
    addRelation(app, "--equiv", equivalences().first(equivalences().size() - 1),
                "The equivalence (default: weak)");
    addEngine(app);
    addOutput(app);
  }

  void addProperties(CLI::App& app) {
    app.add_option("F.mu", options_.formulas.files, "Files of formulas");
    addRepeatable(app, "-f,--formula", options_.formulas.texts, "FORMULA",
                  "Check this mu-calculus formula, counting invariant or deadline");
    addRepeatable(app, "--ltl", options_.formulas.linearTexts, "FORMULA", "Check this LTL formula");
    addWeakness(app);
    addFairness(app);
    oneOf(addRepeatable(app, "--also", options_.also, "NAMES", "Check these further results"),
          "NAMES", {"never-stuck", "race-free", "lock-free"})
        ->delimiter(',');
  }

  void addCheck() {
    CLI::App& app = addCommand(
        Command::Check, "check", "Check properties",
        {"peterson.lun mutex.mu", "filter.lun -D N=4", "hyman.lun mutex.mu -o report.html"});
    addProperties(app);
    app.add_option("--history", options_.formulas.history, "Check this history against the model")
        ->type_name("FILE");
    addRepeatable(app, "--bounds", options_.formulas.delays, "'B follows A'",
                  "Find the least and the greatest delay in real-time machines");
    addEngine(app);
    app.add_flag("--witness", options_.witness, "Also show why formulas hold");
    app.add_flag("--coverage", options_.coverage, "List the statements that never run");
    addOutput(app, ".html or .json; for real-time machines also a .history, .svg or .vcd");
  }

  void addFences() {
    CLI::App& app = addCommand(
        Command::Fences, "fences", "Find the fewest fences that make properties hold",
        {"peterson.lun mutex.mu --memory tso", "seqlock.lun --memory pso -o fenced.lun"});
    addProperties(app);
    addOutput(app, ".lun");
  }

  void addCompare() {
    CLI::App& app = addCommand(
        Command::Compare, "compare", "Decide whether a model equals or refines another",
        {"abp_lossy.lun buffer.lun --equiv weak", "abp_safe.lun buffer.lun --refines failures"});
    app.add_option("RIGHT", options_.otherFile, "The other model")->required();
    CLI::Option* equivalence =
        addRelation(app, "--equiv", equivalences(), "The equivalence (default: weak)");
    addRelation(app, "--refines", preorders(), "Whether LEFT implements RIGHT")
        ->excludes(equivalence);
  }

  void addChoiceOfRun(CLI::App& app) {
    RunOptions& run = options_.run;
    const auto setSeed = [&](const std::string& text) {
      run.seed = text == "0" ? 0 : parseCount("--seed", text);
    };
    const auto setSteps = [&](const std::string& text) { run.steps = parseCount("--steps", text); };
    const auto setTrace = [&](const std::string& text) { run.trace = text; };
    CLI::Option* seed = app.add_option_function<std::string>("--seed", setSeed, "Take a random run")
                            ->type_name("N");
    CLI::Option* trace = app.add_option_function<std::string>(
        "--trace", setTrace, "Take a shortest run with these actions");
    CLI::Option* replay =
        app.add_option("--replay", run.replay, "Take a run that check or simulate saved");
    trace->type_name("A,B,C")->excludes(seed);
    replay->type_name("RUN.json")->excludes(seed)->excludes(trace);
    app.add_option_function<std::string>("--steps", setSteps,
                                         "Moves in a random run (default: 100)")
        ->type_name("N");
    app.add_option("--property", run.property, "Whose saved run (default: the first)")
        ->type_name("NAME")
        ->needs(replay);
  }

  void addSimulate() {
    CLI::App& app = addCommand(
        Command::Simulate, "simulate", "Run a model by hand, at random or along a saved run",
        {"peterson.lun --seed 7", "peterson.lun", "railway.crsm --until 60 -o railway.svg"});
    addChoiceOfRun(app);
    app.add_flag("-i,--interactive", options_.run.interactive,
                 "Go on by hand from the end of that run");
    addTiming(app);
    addOutput(app, ".json; for real-time machines also a .history, .svg or .vcd");
  }

  void addTiming(CLI::App& app) {
    const std::string group = "Real-time machines";
    TimingOptions& timing = options_.timing;
    const auto addTime = [&](const std::string& name, std::optional<Time>& time,
                             const std::string& help) {
      const auto set = [name, &time](const std::string& text) {
        time = parseTime(text);
        if (!time) {
          throw CLI::ValidationError(name, formOfTimes);
        }
      };
      app.add_option_function<std::string>(name, set, help)->type_name("TIME")->group(group);
    };
    addTime("--until", timing.until, "Run up to this time");
    addTime("--grain", timing.grain, "The spacing of random durations (default: 0.01)");
    oneOf(app.add_option("--project", timing.projection, "Show only this part of the history"),
          "PART", {"channels", "external", "messages"})
        ->group(group);
    app.add_option("--machine", timing.machine, "Show only this machine's part")
        ->type_name("NAME")
        ->group(group);
  }

  void addTrack() {
    CLI::App& app = addCommand(
        Command::Track, "track", "Show a run as a graph of source positions",
        {"peterson.lun --trace 'req!1,enter!1' -o track.svg", "peterson.lun --seed 7 --slice"});
    addChoiceOfRun(app);
    app.add_flag("--slice", options_.slice, "Print the source with the executed parts marked");
    addOutput(app, ".dot, .svg or .json");
  }

  void addRaces() {
    CLI::App& app =
        addCommand(Command::Races, "races", "Decide whether the schedule changes the result",
                   {"counter.gcl --all", "lost_update.lun"});
    RaceOptions& races = options_.races;
    app.add_option_function<std::string>(
           "--schedule", [&](const std::string& text) { races.schedule = text; },
           "Begin the first run with these processes")
        ->type_name("0,0,2");
    app.add_flag("--all", races.followsAll, "Follow the other branches too, and report deadlocks");
    app.add_option_function<std::string>(
           "--steps", [&](const std::string& text) { races.steps = parseCount("--steps", text); },
           "Cut a run at N steps (default: 1,000 more than the program has)")
        ->type_name("N");
  }

  void addFormat() {
    CLI::App& app = addBareCommand(Command::Format, "format", "Lay out Lunsen programs and modules",
                                   {"peterson.lun --check", "- < peterson.lun"});
    app.add_option("FILE", options_.files, "Files to rewrite; - goes from standard input to output")
        ->required();
    app.add_flag("--check", options_.onlyChecks, "Write nothing; fail if a file would change");
  }

  CLI::App app_{"Compiles, minimises and model-checks concurrent algorithms.", "lunsen"};
  Options options_;
  std::string generated_;
  UsageNotes usage_;
};

}  // namespace

std::variant<Options, Exit> parseOptions(const std::vector<std::string>& arguments,
                                         const Console& console) {
  return Parser().parse(arguments, console);
}

}  // namespace lunsen::cli
