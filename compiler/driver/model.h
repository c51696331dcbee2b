#pragma once

#include <iosfwd>
#include <memory>

#include "lunsen/compiler/driver/language.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/compiler/source/names.h"
#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/evidence/source_map.h"
#include "lunsen/runtime/support/memory_model.h"
#include "lunsen/runtime/track/track.h"

namespace lunsen {

/// What all the work on one request shares. It must outlive the models that are loaded with it.
struct Workspace {
  Sources sources;
  Diagnostics diagnostics;
  Budget budget;
};

struct LoadOptions {
  bool optimise = true;
  bool strict = false;
  /// `NAME=VALUE`, for constants.
  std::vector<std::string> defines;
  /// Of a Workbench file, the last one if empty; or of a CSP file, `MAIN` if empty.
  std::string agent;
  /// Of an Aldebaran file.
  std::string silentLabel = "tau";
  /// An extension, for a model whose name has none that is known.
  std::string language;
  /// Of real-time machines, in place of what their file gives.
  std::string delta;
  /// Whether a Lunsen program is to have `Model::raceFreedom`.
  bool watchesRaces = false;
  /// Whether one with `implements` is to claim that it is lock-free.
  bool watchesProgress = false;
  MemoryModel memory = MemoryModel::Sc;
  /// How many writes a store buffer holds. With 0, one of `usualBufferSizes` is chosen.
  unsigned bufferSize = 0;
  /// In place of what the file holds.
  std::optional<std::string> text;
  /// Of real-time machines, the times at which a saved run stops. With none, it goes by ticks.
  std::vector<std::string> instants;
};

/// The first that a short search does not fill is taken.
inline constexpr std::array<unsigned, 3> usualBufferSizes{4U, 8U, 16U};
constexpr unsigned largestBuffer = 256;

struct StoreBuffers {
  MemoryModel memory = MemoryModel::Tso;
  /// In writes.
  unsigned size = 0;
};

struct Define {
  SourceRange name;
  SourceRange value;
};

/// Splits one of `LoadOptions::defines`. Throws `InputError`.
Define parseDefine(const std::string& define, Sources& sources);

class Model;

/// A property that a file states, or that its language defines, and that needs a search of its own.
struct Claim {
  std::string name;
  /// A counterexample in the space of the subject, or nothing if the claim holds.
  std::function<std::optional<Evidence>(Budget&)> refute;
  /// What it speaks of, if that is not the model itself, and the `--agent` that loads that.
  std::shared_ptr<Model> subject;
  std::string agent;
  /// Otherwise its counterexample is only remarks.
  bool givesRuns = true;
  /// The verdict that the file has for it from another tool.
  std::optional<bool> saved;
  /// If set, `refute` says there whether it saw every state, and with which reduction or engine.
  std::shared_ptr<const CheckOutcome> search;
};

/// A value that a file asks to have shown.
struct Query {
  std::string name;
  /// May throw `InputError`.
  std::function<std::string()> answer;
  /// If set, `answer` searches, and says there how far it went.
  std::shared_ptr<const CheckOutcome> search;
};

/// An invariant that is false somewhere along a run.
struct Violation {
  std::string name;
  /// How many steps lead there.
  std::size_t steps = 0;
  std::vector<std::string> grounds;
};

/// A system in any language, ready to be run.
class Model {
public:
  using Spelling = std::function<std::string(const std::string& action)>;

  virtual ~Model() = default;

  virtual Language language() const = 0;
  virtual std::string name() const = 0;
  virtual StateSpace& space() = 0;
  /// A model overrides one of these two. The second is the released name of the first.
  virtual SourceMap& sourceMap() { return narrator(); }
  virtual SourceMap& narrator() { return sourceMap(); }

  /// The same, with any silent steps that only its export needs.
  virtual StateSpace& spaceAsExported() { return space(); }

  /// Every visible action that it might perform; or, where those have no end, some and all that
  /// have been met.
  virtual std::vector<std::string> alphabet() const = 0;

  /// Whether exploring it can add to its alphabet.
  virtual bool learnsActions() const { return false; }
  /// False only if no run performs it.
  virtual bool mightPerform(const std::string& action) const;

  virtual std::vector<Property> invariants() const { return {}; }
  /// For each invariant, the first place where it is false, from `first` steps on, in a run of the
  /// source map's space.
  virtual std::vector<Violation> violationsAlong(std::span<const Step> run, std::size_t first);
  /// True in the states of its space in which no two threads race. Nothing if it cannot tell.
  virtual std::optional<Proposition> raceFreedom() const { return std::nullopt; }
  virtual std::vector<MentionedLabel> labelsInProperties() const { return {}; }
  virtual NameKind kindOfName(const std::string& /*name*/) const { return NameKind::Unknown; }

  /// Whether it is a program: it has statements, and its space knows its active threads.
  virtual bool hasThreads() const { return false; }
  /// Of a program, in the order of the source. It takes a search of its own.
  virtual std::vector<SourceRange> statementsThatNeverRun(Budget& /*budget*/) { return {}; }

  /// Whether its space leaves out the durations that are not whole numbers.
  virtual bool hasWholeDurations() const { return false; }

  /// Nothing under sequential consistency.
  virtual std::optional<StoreBuffers> storeBuffers() const { return std::nullopt; }
  /// A run of its space after which their bound may leave something out. The first call may search.
  virtual std::optional<Evidence> runThatFillsBuffer(Budget& /*budget*/) { return std::nullopt; }
  /// Whether a run is cut short at a bound on a path that the program does not state. Likewise.
  virtual bool passesGuessedBound(Budget& /*budget*/) { return false; }

  /// If there are any, they are checked in place of freedom from deadlocks and faults.
  virtual std::vector<Claim> claims(bool /*reduces*/) { return {}; }
  /// The same, for searches that may use threads and engines.
  virtual std::vector<Claim> claimsUnder(const CheckSettings& settings) {
    return claims(settings.reduces);
  }
  /// For each property, a claim that decides it in place of the space, if that is more exact. Empty
  /// if there are none.
  virtual std::vector<std::optional<Claim>> exactClaimsFor(std::span<const Property> /*properties*/,
                                                           const CheckSettings& /*settings*/) {
    return {};
  }
  /// They are answered along with the claims.
  virtual std::vector<Query> queries() { return {}; }
  /// False for a file of definitions that names none of them as the system. `space` then throws.
  virtual bool hasSpace() const { return true; }
  /// Of a run of the source map's space.
  virtual Track trackOf(std::span<const Step> run);

  /// The names that `LoadOptions::defines` can give a value.
  virtual std::vector<std::string> constants() const { return {}; }

  /// The whole state space.
  Lts toLts(Budget& budget);

  /// The system with its structure kept, for a language that has any. `spell` names the visible
  /// actions, if they are not those of CCS already.
  virtual std::optional<ccs::System> toCcs(const Spelling& /*spell*/) { return std::nullopt; }
};

}  // namespace lunsen
