#include "lunsen/compiler/lunsen/model.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/check.h"
#include "lunsen/compiler/lunsen/check/properties.h"
#include "lunsen/compiler/lunsen/compile/compile.h"
#include "lunsen/compiler/lunsen/compile/race_freedom.h"
#include "lunsen/compiler/lunsen/expand/basic_ccs.h"
#include "lunsen/compiler/lunsen/expand/propositions.h"
#include "lunsen/compiler/lunsen/lower/lower.h"
#include "lunsen/compiler/lunsen/memory/store_buffers.h"
#include "lunsen/compiler/lunsen/objects/claims.h"
#include "lunsen/compiler/lunsen/optimise/optimise.h"
#include "lunsen/compiler/lunsen/source_map/coverage.h"
#include "lunsen/compiler/lunsen/source_map/source_map.h"
#include "lunsen/compiler/lunsen/symmetry/folder.h"
#include "lunsen/compiler/lunsen/syntax/modules.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"
#include "lunsen/compiler/lunsen/tccs/actions.h"
#include "lunsen/compiler/lunsen/warnings/warnings.h"
#include "lunsen/runtime/check/refutations.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {
namespace {

/// A larger program is not kept as it was lowered, but lowered again if a run has to be shown.
constexpr std::size_t mostAgentsCopied = 50'000;

tccs::Program lowerVariant(const checked::Program& source, const Variant& variant, Budget& budget,
                           BlockEntry entry = BlockEntry::Plain) {
  if (variant.memory == MemoryModel::Sc) {
    return lower(source, budget, {entry, variant.showsCalls});
  }
  tccs::Program program = lower(source, budget, {BlockEntry::BehindWay, variant.showsCalls});
  addStoreBuffers(program, variant.memory, variant.bufferSize, variant.mostForCertain, budget);
  return program;
}

Compilation finish(Compilation compilation, tccs::Program program, bool optimises, Budget& budget) {
  if (!optimises) {
    compilation.lowered = std::make_shared<const tccs::Program>(std::move(program));
    compilation.final = compilation.lowered;
    return compilation;
  }
  if (program.agents.size() <= mostAgentsCopied) {
    compilation.lowered = std::make_shared<const tccs::Program>(program);
  }
  if (compilation.watchesRaces) {
    keepRacingChains(program);
  }
  compilation.final = std::make_shared<const tccs::Program>(optimise(std::move(program), budget));
  return compilation;
}

/// Whether the bound on its store buffers never gets in the way, with a run if it does.
Verdict verdictOnBuffers(const Compilation& compilation, Budget& budget) {
  const auto mayFill = [](const tccs::StoreBuffer& buffer) { return buffer.isFull.has_value(); };
  if (llvm::none_of(compilation.final->storeBuffers, mayFill)) {
    return {.holds = true};
  }
  const auto last = idAt<Proposition>(propositionCount(*compilation.source));
  const Property hasRoom{.kind = Property::Kind::Invariant, .invariant = last};
  const auto space = spaceOf(compilation, ts::UseOfNativeCode::OnceItPays, budget);
  std::optional<Evidence> run = counterexampleTo(hasRoom, *space, {.reduces = true}, budget);
  if (!run) {
    return {.holds = true};
  }
  return {.holds = false, .evidence = Evidence{std::move(run->steps)}};
}

constexpr double anyTime = 1e9;

/// Nothing if a short search cannot tell.
std::optional<bool> seemsToHaveRoom(const Compilation& compilation, Budget& budget) {
  constexpr std::uint64_t mostStates = 100'000;
  try {
    Budget brief = budget.forAnotherThread().narrowed(mostStates, anyTime);
    return verdictOnBuffers(compilation, brief).holds;
  } catch (const LimitReached&) {
    budget.check();
    return std::nullopt;
  }
}

bool hasGuessedBound(const checked::Program& source) {
  return source.hasGuessedBound && source.pathAlarm;
}

bool passesPathBound(const Compilation& compilation, Budget& budget) {
  const checked::Program& source = *compilation.source;
  const std::string alarm = source.ports[*source.pathAlarm].name.text + "!";
  const auto space = spaceOf(compilation, ts::UseOfNativeCode::OnceItPays, budget);
  for (Search search(*space, budget); search.advance();) {
    const Successors& steps = search.batch().successors();
    for (std::size_t index = 0; index < steps.size(); ++index) {
      if (space->labels()[steps.label(index)] == alarm) {
        return true;
      }
    }
  }
  return false;
}

/// False too if a short search cannot tell.
bool soonPassesPathBound(const std::shared_ptr<const checked::Program>& source, Budget& budget) {
  constexpr std::uint64_t mostStates = 200'000;
  try {
    Budget brief = budget.forAnotherThread().narrowed(mostStates, anyTime);
    return passesPathBound(finish({.source = source}, lower(*source, budget), true, budget), brief);
  } catch (const LimitReached&) {
    budget.check();
    return false;
  }
}

/// With bounds for its paths that it does not pass, if there are any. Otherwise the least show best
/// how it passes them.
std::shared_ptr<const checked::Program> checkWithBounds(const ast::Program& syntax,
                                                        CheckOptions checking,
                                                        Workspace& workspace) {
  constexpr unsigned mostCopiesOfThread = 256;
  const auto check = [&] {
    return std::make_shared<const checked::Program>(checkWithThreads(syntax, checking, workspace));
  };
  auto least = check();
  auto source = least;
  try {
    while (hasGuessedBound(*source) && soonPassesPathBound(source, workspace.budget)) {
      checking.copiesOfThread *= 2;
      if (checking.copiesOfThread > mostCopiesOfThread) {
        return least;
      }
      source = check();
    }
  } catch (const InputError&) {
    // The path has come to need too many states.
    return least;
  }
  return source;
}

std::string boundsOf(const tccs::Program& program) {
  std::vector<std::string> bounds;
  for (const tccs::StoreBuffer& buffer : program.storeBuffers) {
    bounds.push_back(fmt::format("{} for {}", counted(buffer.bound, "write"),
                                 program.threads[buffer.owner].name));
  }
  return bounds.empty() ? "It needs no buffers."
                        : "The buffers hold " + listed(bounds, "and") + ".";
}

class LunsenModel : public Model {
public:
  LunsenModel(Compilation compilation, Budget& budget)
      : compilation_(std::move(compilation)), budget_(budget) {}

  Language language() const override { return Language::Lunsen; }
  std::string name() const override { return compilation_.final->name; }
  std::vector<std::string> alphabet() const override { return alphabetOf(*compilation_.final); }

  ts::SystemSpace& space() override {
    if (!space_) {
      space_ = spaceOf(compilation_, ts::UseOfNativeCode::OnceItPays, budget_);
    }
    return *space_;
  }

  std::vector<std::string> constants() const override { return compilation_.source->constantNames; }

  StateSpace& spaceAsExported() override {
    if (!exported_) {
      exported_ = makeStateSpace(
          compile(*compilation_.final, *compilation_.source, budget_, {.keepsHandshakes = true}),
          {}, budget_);
    }
    return *exported_;
  }

  /// Runs are replayed on the expansion of the unoptimised program, which shares no code with the
  /// transition system.
  SourceMap& sourceMap() override {
    if (!sourceMap_) {
      if (!compilation_.lowered) {
        compilation_.lowered = std::make_shared<const tccs::Program>(
            lowerVariant(*compilation_.source, compilation_.variant, budget_));
      }
      expansion_ = std::make_shared<tccs::Expansion>(compilation_.lowered, budget_);
      Network network = expansion_->network();
      addPropositions(network, compilation_.source, expansion_);
      network_ = makeStateSpace(std::move(network));
      std::vector<std::vector<Choice>> opening = space().opening();
      sourceMap_ = makeSourceMap(*network_, *expansion_, *compilation_.source, *compilation_.final);
      sourceMap_->furtherOpening = std::move(opening);
    }
    return *sourceMap_;
  }

  std::vector<Property> invariants() const override { return invariantsOf(*compilation_.source); }

  std::optional<Proposition> raceFreedom() const override {
    const auto last = idAt<Proposition>(propositionCount(*compilation_.source));
    return compilation_.watchesRaces ? std::optional(last) : std::nullopt;
  }

  std::vector<MentionedLabel> labelsInProperties() const override {
    return checked::labelsInProperties(*compilation_.source);
  }

  NameKind kindOfName(const std::string& name) const override {
    const checked::Program& source = *compilation_.source;
    return checked::kindOfName(name, source.procedures[checked::ProcedureId::Main].variables,
                               source);
  }

  bool hasThreads() const override { return true; }

  std::vector<SourceRange> statementsThatNeverRun(Budget& budget) override {
    const checked::Program& source = *compilation_.source;
    return tccs::statementsThatNeverRun(
        source, lowerVariant(source, compilation_.variant, budget, BlockEntry::BehindWay), budget);
  }

  std::optional<StoreBuffers> storeBuffers() const override {
    const Variant& variant = compilation_.variant;
    if (variant.memory == MemoryModel::Sc) {
      return std::nullopt;
    }
    return StoreBuffers{variant.memory, variant.bufferSize};
  }

  std::optional<Evidence> runThatFillsBuffer(Budget& budget) override {
    if (!onBuffers_) {
      onBuffers_ = verdictOnBuffers(compilation_, budget);
    }
    return onBuffers_->evidence;
  }

  /// To pass it is a fault, and the search for those can be reduced.
  bool passesGuessedBound(Budget& budget) override {
    if (!passesGuessedBound_) {
      passesGuessedBound_ =
          hasGuessedBound(*compilation_.source) &&
          counterexampleTo({Property::Kind::FaultFree}, space(), {.reduces = true}, budget) &&
          passesPathBound(compilation_, budget);
    }
    return *passesGuessedBound_;
  }

  std::optional<ccs::System> toCcs(const Spelling& spell) override {
    for (const tccs::Port& port : compilation_.final->ports) {
      if (port.isTwin) {
        failAt(port.declaration,
               "CCS cannot let this port wait for a store buffer only between threads",
               "use one port for the observer, and another between the threads");
      }
    }
    ccs::System system =
        toBasicCcs(*std::make_shared<tccs::Expansion>(compilation_.final, budget_), spell, budget_);
    if (const std::optional<StoreBuffers> buffers = storeBuffers()) {
      std::prev(system.agents.end())->comment +=
          fmt::format(", under {}. {}", nameOf(buffers->memory), boundsOf(*compilation_.final));
    }
    return system;
  }

private:
  Compilation compilation_;
  Budget& budget_;
  std::unique_ptr<ts::SystemSpace> space_;
  std::unique_ptr<ts::SystemSpace> exported_;
  std::shared_ptr<tccs::Expansion> expansion_;
  std::unique_ptr<NetworkSpace> network_;
  std::unique_ptr<SourceMap> sourceMap_;
  std::optional<Verdict> onBuffers_;
  std::optional<bool> passesGuessedBound_;
};

ts::SpaceSettings settingsFor(const Compilation& compilation, ts::UseOfNativeCode native) {
  return {native, [source = compilation.source](Proposition proposition) {
            return truthWithoutValue(*source, proposition);
          }};
}

}  // namespace

CheckOptions checkOptionsFor(std::span<const SourceRange> predicates, const LoadOptions& options,
                             Workspace& workspace) {
  CheckOptions checking{options.strict};
  for (const std::string& define : options.defines) {
    const auto [name, value] = parseDefine(define, workspace.sources);
    checking.overrides.push_back(
        {{std::string(name.text()), name}, parseExpression(value, workspace.diagnostics)});
  }
  for (const SourceRange predicate : predicates) {
    checking.predicates.push_back(parseExpression(predicate, workspace.diagnostics));
  }
  return checking;
}

ast::Program readProgram(const SourceFile& file, Workspace& workspace) {
  ast::Program syntax = parseProgram(file.whole(), workspace.diagnostics);
  takeInModules(syntax, workspace.sources, workspace.diagnostics);
  releaseFreedMemory();
  return syntax;
}

checked::Program checkWithThreads(const ast::Program& syntax, CheckOptions checking,
                                  Workspace& workspace) {
  checked::Program source = checkProgram(syntax, checking, workspace.diagnostics);
  if (!source.threadType) {
    return source;
  }
  checking.threadNames.clear();
  const tccs::Program trial = lower(source, workspace.budget);
  for (const tccs::Thread& thread : trial.threads) {
    checking.threadNames.push_back(thread.name);
  }
  return checkProgram(syntax, checking, workspace.diagnostics);
}

Compilation compileLunsen(const SourceFile& file, std::span<const SourceRange> predicates,
                          const LoadOptions& options, Workspace& workspace) {
  ast::Program syntax = readProgram(file, workspace);
  return compileLunsen(std::move(syntax), checkOptionsFor(predicates, options, workspace), options,
                       workspace);
}

Compilation compileLunsen(ast::Program syntax, const CheckOptions& checking,
                          const LoadOptions& options, Workspace& workspace) {
  const auto source = checkWithBounds(syntax, checking, workspace);
  syntax = {};
  releaseFreedMemory();
  tccs::Program program = lower(*source, workspace.budget);
  warnAboutProgram(*source, program, workspace.diagnostics);
  if (options.memory != MemoryModel::Sc || options.agent == agentWithCalls) {
    return compileChecked(source, options, workspace.budget);
  }
  return finish({.source = source, .watchesRaces = options.watchesRaces}, std::move(program),
                options.optimise, workspace.budget);
}

Compilation compileChecked(const std::shared_ptr<const checked::Program>& source,
                           const LoadOptions& options, Budget& budget) {
  const auto compileWith = [&](unsigned bufferSize, unsigned mostForCertain) {
    const Variant variant{options.memory, bufferSize, mostForCertain,
                          options.agent == agentWithCalls};
    return finish({.source = source, .watchesRaces = options.watchesRaces, .variant = variant},
                  lowerVariant(*source, variant, budget), options.optimise, budget);
  };
  if (options.bufferSize != 0) {
    return compileWith(options.bufferSize, 0);
  }
  // A larger buffer makes a larger search, so one is taken only if it is known to be enough.
  Compilation smallest = compileWith(usualBufferSizes.front(), usualBufferSizes.back());
  std::optional<bool> hasRoom = seemsToHaveRoom(smallest, budget);
  for (std::size_t next = 1; next < usualBufferSizes.size() && hasRoom == false; ++next) {
    Compilation larger = compileWith(usualBufferSizes.at(next), usualBufferSizes.back());
    hasRoom = seemsToHaveRoom(larger, budget);
    if (hasRoom == true) {
      return larger;
    }
  }
  return smallest;
}

std::unique_ptr<ts::SystemSpace> spaceOf(const Compilation& compilation, ts::UseOfNativeCode native,
                                         Budget& budget) {
  ts::SpaceSettings settings = settingsFor(compilation, native);
  settings.foldedFor = [compilation, native, &budget,
                        folder = std::shared_ptr<symmetry::Folder>()](const Focus& focus) mutable {
    if (!compilation.final->optimised) {
      return Focused{.notes = {"no symmetry is sought at -O0"}};
    }
    if (compilation.variant.memory != MemoryModel::Sc || compilation.variant.showsCalls) {
      return Focused{.notes = {"no symmetry is sought among store buffers or calls"}};
    }
    folder = folder ? folder : folderOf(compilation, native, budget);
    return folder->fold(focus);
  };
  const tccs::CompileOptions options{.watchesRaces = compilation.watchesRaces};
  return makeStateSpace(compile(*compilation.final, *compilation.source, budget, options),
                        std::move(settings), budget);
}

std::unique_ptr<symmetry::Folder> folderOf(const Compilation& compilation,
                                           ts::UseOfNativeCode native, Budget& budget) {
  const auto lowered =
      compilation.lowered
          ? compilation.lowered
          : std::make_shared<const tccs::Program>(lower(*compilation.source, budget));
  return std::make_unique<symmetry::Folder>(
      *compilation.source, *lowered, *compilation.final,
      tccs::CompileOptions{.watchesRaces = compilation.watchesRaces},
      settingsFor(compilation, native), budget);
}

std::unique_ptr<Model> makeModel(Compilation compilation, Budget& budget) {
  return std::make_unique<LunsenModel>(std::move(compilation), budget);
}

}  // namespace lunsen
