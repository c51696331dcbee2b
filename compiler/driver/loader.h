#pragma once

#include "lunsen/compiler/driver/load.h"

namespace lunsen {

/// An `ltl` or a `prop` that stands in a program.
struct DeclaredFormula {
  workbench::Word name;
  SourceRange text;
  bool isLinear = false;
  std::optional<ltl::Fairness> fairness;
};

/// One file on its way to a `Problem`. The front end of its language does the work, with this.
class Loader {
public:
  Loader(const std::string& file, FormulaSources asked, const LoadOptions& chosen,
         Workspace& shared)
      : path(file), options(chosen), workspace(shared), formulas(std::move(asked)) {}

  Problem run() &&;

  /// Read once, since it may be standard input.
  const SourceFile& source();

  /// Adds what is left in `formulas` to the problem. Returns their predicates, which must become
  /// the first propositions of the model.
  std::vector<SourceRange> readFormulas();

  const std::string& path;
  const LoadOptions& options;
  Workspace& workspace;
  /// A front end first takes out what is in a notation of its own, such as a history.
  FormulaSources formulas;
  /// What formulas may refer to.
  workbench::Definitions definitions;
  /// A front end sets these before it calls `readFormulas`.
  std::vector<DeclaredFormula> declared;
  Problem problem;

private:
  void defineDeclaredFormulas();
  void addDeclaredFormulas();
  void refuseDeclaredName(const workbench::Word& name) const;
  void addDefinedFormulas();
  void add(const std::string& name, const workbench::LinearSyntax& syntax);
  void add(const std::string& name, const workbench::FormulaSyntax& syntax);
  bool isCondition(const std::string& name);

  const SourceFile* source_ = nullptr;
  Workspace trialWorkspace_;
  std::unique_ptr<Model> trial_;
};

}  // namespace lunsen
