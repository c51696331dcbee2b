#include "lunsen/compiler/driver/load.h"

#include <filesystem>
#include <istream>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/ccs/commands.h"
#include "lunsen/compiler/ccs/linear.h"
#include "lunsen/compiler/crsm/model.h"
#include "lunsen/compiler/csp/model.h"
#include "lunsen/compiler/driver/aut_file.h"
#include "lunsen/compiler/driver/graph_models.h"
#include "lunsen/compiler/gcl/model.h"
#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/path/model.h"

namespace lunsen {
namespace {

using workbench::Definitions;

/// Whether the name is an action's, or the one that the export gives to a receive.
bool namesAction(const std::string& name, const Model& model) {
  return llvm::any_of(model.alphabet(), [&](const std::string& action) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(action, words, "?[](),");
    return llvm::join(words, "_") == name;
  });
}

class Loader {
public:
  Loader(const std::string& path, const LoadOptions& options, Workspace& workspace)
      : path_(path),
        options_(options),
        workspace_(workspace),
        diagnostics_(workspace.diagnostics) {}

  Problem run(FormulaSources formulas) && {
    const Language language = languageOf(path_, options_.language);
    if (language == Language::Crsm) {
      loadTimed(formulas);
      return std::move(problem_);
    }
    if (language == Language::Workbench) {
      loadWorkbench();
    } else if (language == Language::Path) {
      loadPaths(source(), formulas, problem_, workspace_);
    }
    if (!formulas.history.empty()) {
      throw InputError({"--history"}, "a model in this language has no histories");
    }
    loadFormulas(formulas);
    const Table<Proposition, SourceRange>& predicates = problem_.mentions.predicates;
    if (language == Language::Lunsen) {
      problem_.model = makeModel(
          compileLunsen(source(), {predicates.begin(), predicates.end()}, options_, workspace_),
          workspace_.budget);
    } else if (language == Language::Gcl) {
      problem_.model = makeModel(
          compileGcl(source(), {predicates.begin(), predicates.end()}, options_, workspace_),
          workspace_.budget);
    } else if (!predicates.empty()) {
      failAt(*predicates.begin(), "a predicate needs the variables of a program");
    } else if (language == Language::Csp) {
      problem_.model = loadCsp(source(), options_, workspace_);
    } else if (language == Language::Aldebaran) {
      problem_.model = makeModel(loadAut(path_, options_, workspace_),
                                 std::filesystem::path(shownName(path_)).stem());
    }
    return std::move(problem_);
  }

private:
  /// Read once, since it may be standard input.
  const SourceFile& source() {
    if (source_ == nullptr) {
      source_ = &workspace_.sources.read(path_);
    }
    return *source_;
  }

  /// A program is compiled with its predicates, so to learn its names it is first compiled without.
  bool isCondition(const std::string& name) {
    const Language language = languageOf(path_, options_.language);
    if (language != Language::Lunsen && language != Language::Gcl && language != Language::Crsm) {
      return false;
    }
    if (!trial_) {
      trialWorkspace_.budget = workspace_.budget;
      LoadOptions quick = options_;
      quick.optimise = false;
      Loader loader(path_, quick, trialWorkspace_);
      loader.source_ = &source();
      trial_ = std::move(loader).run({}).model;
    }
    return trial_->kindOfName(name) == NameKind::BooleanVariable && !namesAction(name, *trial_);
  }

  void loadTimed(const FormulaSources& asked) {
    FormulaSources formulas = asked;
    const std::vector<std::string> deadlines = takeDeadlines(formulas);
    loadFormulas(formulas);
    const Table<Proposition, SourceRange>& predicates = problem_.mentions.predicates;
    loadMachines(compileMachines(source(), {predicates.begin(), predicates.end()}, deadlines,
                                 options_, workspace_),
                 asked, problem_, workspace_);
  }

  void loadWorkbench() {
    definitions_.speaksCaal = modelExtensionOf(path_, options_.language) == "ccs";
    readDefinitions(path_, definitions_, workspace_.sources, diagnostics_);
    const std::string name = options_.agent.empty() ? definitions_.lastAgent : options_.agent;
    if (name.empty()) {
      throw InputError({shownName(path_), 1, 1}, "this file defines no agent without parameters");
    }
    if (!definitions_.agents.contains(name)) {
      throw InputError({shownName(path_)}, fmt::format("there is no agent named '{}'", name),
                       suggestion(name, namesIn(definitions_.agents)));
    }
    problem_.model = makeModel(resolveAgent(definitions_, name, diagnostics_), workspace_.budget);
  }

  void loadFormulas(const FormulaSources& formulas) {
    if (!formulas.fromModel || !formulas.empty()) {
      definitions_.properties.clear();
    }
    for (const std::string& file : formulas.files) {
      readDefinitions(file, definitions_, workspace_.sources, diagnostics_);
    }
    if (!formulas.files.empty() && !formulas.hasTexts() && definitions_.properties.empty()) {
      throw InputError({formulas.files.front(), 1, 1},
                       "this file has no prop without parameters, so there is nothing to check");
    }
    for (const workbench::Word& name : definitions_.properties) {
      if (definitions_.linear.contains(name.text)) {
        add(name.text, workbench::LinearSyntax{workbench::LinearSyntax::Kind::Atom, name});
      } else {
        add(name.text,
            workbench::FormulaSyntax{workbench::FormulaSyntax::Kind::Reference, name.range, name});
      }
    }
    for (const std::string& text : formulas.texts) {
      add(text, parseQuery(workspace_.sources.add("-f", text).whole(), definitions_, diagnostics_));
    }
    for (const std::string& text : formulas.linearTexts) {
      add(text,
          workbench::parseLinear(workspace_.sources.add("--ltl", text).whole(), diagnostics_));
    }
    diagnostics_.stopOnErrors();
  }

  void add(const std::string& name, const workbench::LinearSyntax& syntax) {
    const auto standsForVariable = [&](const std::string& word) { return isCondition(word); };
    problem_.formulas.push_back({.kind = Property::Kind::Linear,
                                 .name = name,
                                 .linear = resolveLinear(syntax, definitions_, problem_.mentions,
                                                         diagnostics_, standsForVariable)});
    problem_.places.push_back(syntax.word.range);
  }

  void add(const std::string& name, const workbench::FormulaSyntax& syntax) {
    problem_.formulas.push_back(
        {.kind = Property::Kind::Modal,
         .name = name,
         .modal = resolveFormula(syntax, definitions_, problem_.mentions, diagnostics_)});
    problem_.places.push_back(syntax.range);
  }

  const std::string& path_;
  const LoadOptions& options_;
  Workspace& workspace_;
  Diagnostics& diagnostics_;
  Definitions definitions_;
  Problem problem_;
  const SourceFile* source_ = nullptr;
  Workspace trialWorkspace_;
  std::unique_ptr<Model> trial_;
};

}  // namespace

Problem load(const std::string& path, const FormulaSources& formulas, const LoadOptions& options,
             Workspace& workspace) {
  return Loader(path, options, workspace).run(formulas);
}

}  // namespace lunsen
