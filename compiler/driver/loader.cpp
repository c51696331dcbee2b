#include "lunsen/compiler/driver/loader.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/ccs/commands.h"
#include "lunsen/compiler/ccs/linear.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen {
namespace {

/// Whether the name is an action's, or the one that the export gives to a receive.
bool namesAction(const std::string& name, const Model& model) {
  return llvm::any_of(model.alphabet(), [&](const std::string& action) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(action, words, "?[](),");
    return llvm::join(words, "_") == name;
  });
}

}  // namespace

Problem Loader::run() && {
  frontEndOf(path, options).load(*this);
  return std::move(problem);
}

const SourceFile& Loader::source() {
  if (source_ == nullptr) {
    source_ = &workspace.sources.read(path);
  }
  return *source_;
}

std::vector<SourceRange> Loader::readFormulas() {
  if (!formulas.history.empty()) {
    throw InputError({"--history"}, "a model in this language has no histories");
  }
  Diagnostics& diagnostics = workspace.diagnostics;
  addDefinedFormulas();
  for (const std::string& text : formulas.texts) {
    add(text, parseQuery(workspace.sources.add("-f", text).whole(), definitions, diagnostics));
  }
  for (const std::string& text : formulas.linearTexts) {
    add(text, workbench::parseLinear(workspace.sources.add("--ltl", text).whole(), diagnostics));
  }
  diagnostics.stopOnErrors();
  const Table<Proposition, SourceRange>& predicates = problem.mentions.predicates;
  if (!predicates.empty() && !frontEndOf(path, options).hasVariables) {
    failAt(*predicates.begin(), "a predicate needs the variables of a program");
  }
  return {predicates.begin(), predicates.end()};
}

void Loader::addDefinedFormulas() {
  if (!formulas.fromModel || !formulas.empty()) {
    definitions.properties.clear();
  }
  for (const std::string& file : formulas.files) {
    readDefinitions(file, definitions, workspace.sources, workspace.diagnostics);
  }
  if (!formulas.files.empty() && !formulas.hasTexts() && definitions.properties.empty()) {
    throw InputError({formulas.files.front(), 1, 1},
                     "this file has no prop without parameters, so there is nothing to check");
  }
  for (const workbench::Word& name : definitions.properties) {
    if (definitions.linear.contains(name.text)) {
      add(name.text, workbench::LinearSyntax{workbench::LinearSyntax::Kind::Atom, name});
    } else {
      add(name.text,
          workbench::FormulaSyntax{workbench::FormulaSyntax::Kind::Reference, name.range, name});
    }
  }
}

void Loader::add(const std::string& name, const workbench::LinearSyntax& syntax) {
  const auto standsForVariable = [&](const std::string& word) { return isCondition(word); };
  problem.formulas.push_back({.kind = Property::Kind::Linear,
                              .name = name,
                              .linear = resolveLinear(syntax, definitions, problem.mentions,
                                                      workspace.diagnostics, standsForVariable)});
  problem.places.push_back(syntax.word.range);
}

void Loader::add(const std::string& name, const workbench::FormulaSyntax& syntax) {
  problem.formulas.push_back(
      {.kind = Property::Kind::Modal,
       .name = name,
       .modal = resolveFormula(syntax, definitions, problem.mentions, workspace.diagnostics)});
  problem.places.push_back(syntax.range);
}

/// A program is compiled with its predicates, so to learn its names it is first compiled without.
bool Loader::isCondition(const std::string& name) {
  if (!frontEndOf(path, options).hasVariables) {
    return false;
  }
  if (!trial_) {
    trialWorkspace_.budget = workspace.budget;
    LoadOptions quick = options;
    quick.optimise = false;
    Loader loader(path, {}, quick, trialWorkspace_);
    loader.source_ = &source();
    trial_ = std::move(loader).run().model;
  }
  return trial_->kindOfName(name) == NameKind::BooleanVariable && !namesAction(name, *trial_);
}

}  // namespace lunsen
