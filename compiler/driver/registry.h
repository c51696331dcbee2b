#pragma once

#include "lunsen/compiler/driver/model.h"

namespace lunsen {

class Loader;

/// How a language writes its visible actions.
enum class ActionStyle {
  Ports,   ///< `link[0]!1`, or any other text.
  Ccs,     ///< `'link_0_1`, as the export does.
  Events,  ///< `link.0.1`, with no direction, and an event for termination.
};

/// How `races` learns whether a program's result depends on the schedule.
enum class RaceAnalysis {
  None,
  FinalStates,  ///< From the state space.
  Schedules,    ///< From the classes of its schedules.
};

/// A language as the rest of lunsen sees it, before there is a model to ask.
struct FrontEnd {
  using Listing = std::string (*)(const SourceFile&, const LoadOptions&, Workspace&);

  Language language;
  /// Without their dots.
  std::vector<std::string> extensions;
  /// Calls `readFormulas` once, and sets the model of the problem. Throws `InputError`.
  void (*load)(Loader&);

  ActionStyle actions = ActionStyle::Ports;
  /// Formulas may then have predicates.
  bool hasVariables = false;
  /// Whether a model has silent steps then depends on the options.
  bool isOptimised = false;
  /// The ranks of a cluster can share the search of its models.
  bool isSharable = false;
  /// Its random runs come from a simulator with real durations, and not from the state space.
  bool isTimed = false;
  /// Lunsen is translated to it with a step for each start and join of a thread.
  bool spellsOutThreads = false;
  RaceAnalysis races = RaceAnalysis::None;

  /// What `compile --emit` prints; null where the language has no such thing.
  Listing typedCcs = nullptr;
  Listing predicate = nullptr;
};

std::span<const FrontEnd> frontEnds();

const FrontEnd& frontEndOf(Language language);

/// Throws `InputError` if neither the path nor the options name a language.
const FrontEnd& frontEndOf(const std::string& path, const LoadOptions& options);

}  // namespace lunsen
