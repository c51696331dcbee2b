#pragma once

#include <iosfwd>
#include <memory>

#include "lunsen/compiler/driver/language.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/evidence/narrator.h"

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
  /// `NAME=VALUE`, for the constants of a Lunsen program.
  std::vector<std::string> defines;
  /// Of a Workbench file; the last one if empty.
  std::string agent;
  /// Of an Aldebaran file.
  std::string silentLabel = "tau";
  /// An extension, for a model whose name has none that is known.
  std::string language;
};

/// A system in any language, ready to be run.
class Model {
public:
  using Spelling = std::function<std::string(const std::string& action)>;

  virtual ~Model() = default;

  virtual Language language() const = 0;
  virtual std::string name() const = 0;
  virtual StateSpace& space() = 0;
  virtual Narrator& narrator() = 0;

  /// Every visible action that it might perform.
  virtual std::vector<std::string> alphabet() const = 0;

  virtual std::vector<Property> invariants() const { return {}; }

  /// The names that `LoadOptions::defines` can give a value.
  virtual std::vector<std::string> constants() const { return {}; }

  /// The whole state space.
  Lts toLts(Budget& budget);

  /// The system with its structure kept, for a language that has any. `spell` names the visible
  /// actions, if they are not those of CCS already.
  virtual std::optional<ccs::System> toCcs(const Spelling& /*spell*/) { return std::nullopt; }
};

}  // namespace lunsen
