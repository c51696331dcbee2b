#include "lunsen/compiler/driver/loader.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/ccs/commands.h"
#include "lunsen/compiler/ccs/linear.h"
#include "lunsen/compiler/ccs/parse.h"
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
    source_ = options.text ? &workspace.sources.add(shownName(path), *options.text)
                           : &workspace.sources.read(path);
  }
  return *source_;
}

std::vector<SourceRange> Loader::readFormulas() {
  if (!formulas.history.empty()) {
    throw InputError({"--history"}, "a model in this language has no histories");
  }
  if (!formulas.delays.empty()) {
    throw InputError({"--bounds"}, "only real-time machines have delays");
  }
  Diagnostics& diagnostics = workspace.diagnostics;
  definitions.areModalitiesWeak = formulas.areWeak;
  defineDeclaredFormulas();
  if (formulas.fromModel) {
    addDeclaredFormulas();
  }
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

void Loader::defineDeclaredFormulas() {
  for (const DeclaredFormula& formula : declared) {
    const workbench::Word& name = formula.name;
    if (formula.isLinear) {
      definitions.linear[name.text] =
          workbench::parseLinear(formula.text, workspace.diagnostics, true);
    } else {
      definitions.props[name.text] = {
          name, {}, workbench::parseFormula(formula.text, workspace.diagnostics, true)};
    }
  }
}

/// Before any file is read, so that none can change what they mean.
void Loader::addDeclaredFormulas() {
  for (const DeclaredFormula& formula : declared) {
    const workbench::Word& name = formula.name;
    if (formulas.skipsDeclared) {
      workspace.diagnostics.warn(
          "unchecked-formula", name.range,
          "'" + name.text + "' is not checked, since ranks cannot share the work on a formula",
          "check it without --distributed");
    } else if (formula.isLinear) {
      add(name.text, definitions.linear.at(name.text));
      problem.formulas.back().fairness = formula.fairness;
    } else {
      add(name.text,
          workbench::FormulaSyntax{workbench::FormulaSyntax::Kind::Reference, name.range, name});
    }
  }
}

/// A result is known by its name.
void Loader::refuseDeclaredName(const workbench::Word& name) const {
  for (const DeclaredFormula& formula : declared) {
    if (formulas.fromModel && formula.name.text == name.text) {
      failAt(name.range, "the program has a formula named '" + name.text + "' too");
    }
  }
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
    refuseDeclaredName(name);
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
  Property property{.kind = Property::Kind::Linear, .name = name};
  for (auto& [formula, instance] : resolveConjuncts(syntax, definitions, problem.mentions,
                                                    workspace.diagnostics, standsForVariable)) {
    property.linear.operands.push_back(std::move(formula));
    property.conjuncts.push_back(std::move(instance));
  }
  problem.formulas.push_back(std::move(property));
  problem.places.push_back(syntax.word.range);
}

void Loader::add(const std::string& name, const workbench::FormulaSyntax& syntax) {
  Property property{.kind = Property::Kind::Modal, .name = name};
  property.modal = resolveFormula(syntax, definitions, problem.mentions, workspace.diagnostics,
                                  &property.conjuncts);
  problem.formulas.push_back(std::move(property));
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
