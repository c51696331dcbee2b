#pragma once

#include "lunsen/compiler/ccs/formulas.h"
#include "lunsen/compiler/driver/model.h"

namespace lunsen {

struct FormulaSources {
  /// Of Workbench definitions. Each prop without parameters, and each LTL entry, is a property.
  std::vector<std::string> files;
  /// Each is a property, named by its own text.
  std::vector<std::string> texts;
  std::vector<std::string> linearTexts;
  /// Whether the props of a Workbench model, and the formulas of a program, are properties too.
  bool fromModel = false;
  /// A file with a history, in a language that has them.
  std::string history;
  /// Leaves out the formulas of a program after all, with a warning, as a cluster must.
  bool skipsDeclared = false;
  /// Whether every modality is read as a weak one.
  bool areWeak = false;
  /// Of real-time machines, each `b follows a` whose least and greatest delay is wanted.
  std::vector<std::string> delays;

  bool hasTexts() const { return !texts.empty() || !linearTexts.empty(); }
  bool empty() const { return files.empty() && !hasTexts() && history.empty() && delays.empty(); }
};

/// A model, and formulas whose predicates are its propositions.
struct Problem {
  std::unique_ptr<Model> model;
  std::vector<Property> formulas;
  /// By formula, where it was written.
  std::vector<SourceRange> places;
  workbench::Mentions mentions;
  /// What was asked in the model's own language, and not in a formula.
  std::vector<Claim> claims;
  /// Whether the invariants and the like are checked beside those claims.
  bool claimsAreExtra = false;
  /// What was asked for that has a value, and no verdict.
  std::vector<Query> queries;
};

/// Throws `InputError`.
Problem load(const std::string& path, const FormulaSources& formulas, const LoadOptions& options,
             Workspace& workspace);

/// `load` passes over a define that names no constant, since it may be meant for another model.
/// This throws `InputError` for it.
void requireDefinesAmong(const std::vector<std::string>& constants, const LoadOptions& options);

}  // namespace lunsen
