#include "lunsen/compiler/lunsen/formulas.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/syntax/parse.h"

namespace lunsen {
namespace {

using workbench::DomainValue;

constexpr std::uint64_t mostValuesInDomain = 10'000;

DeclaredFormula asDeclared(const ast::FormulaDeclaration& formula) {
  using Stated = ast::FormulaDeclaration::Fairness;
  DeclaredFormula declared{{formula.name.text, formula.name.range}, formula.text, formula.isLinear};
  if (formula.fairness != Stated::None) {
    declared.fairness =
        formula.fairness == Stated::Strong ? ltl::Fairness::Strong : ltl::Fairness::Weak;
  }
  return declared;
}

/// The program is checked with its predicates, and there is one for each value. So to learn the
/// values it is first checked without.
std::vector<DomainValue> valuesOfDomain(SourceRange domain, const ast::Program& program,
                                        Loader& loader) {
  Diagnostics& diagnostics = loader.workspace.diagnostics;
  CheckOptions options = checkOptionsFor({}, loader.options, loader.workspace);
  options.domains = {parseType(domain, diagnostics)};
  const checked::Program source = checkWithThreads(program, options, loader.workspace);
  const TypeId id = source.domains.front();
  if (source.threadType && llvm::is_contained(source.types.leafTypesOf(id), *source.threadType)) {
    failAt(domain, "a formula cannot range over threads, which have no names to write",
           "range over the type of their 'parfor', or put the quantifier inside the braces");
  }
  const std::uint64_t count = source.types.valueCount(id);
  if (count > mostValuesInDomain) {
    failAt(domain, "a formula may range over at most " + counted(mostValuesInDomain, "value"));
  }
  const Type& type = source.types[id];
  std::vector<DomainValue> values;
  for (Integer offset = 0; std::cmp_less(offset, count); ++offset) {
    values.push_back({source.types.show(id, type.low + offset), type.isTuple()});
  }
  return values;
}

/// Puts values in the place of the variables that quantifiers bind.
class Substituter {
public:
  explicit Substituter(Workspace& workspace) : workspace_(workspace) {}

  void substitute(ast::Expr& expr, const workbench::Instance& instance) {
    const DomainValue* const value = isBareName(expr) ? valueOf(expr.name.text, instance) : nullptr;
    if (value != nullptr) {
      const SourceRange use = expr.range;
      expr = expressionOf(*value);
      moveTo(use, expr);
    } else if (!namesLabel(expr)) {
      const bool hides = expr.kind == ast::Expr::Kind::Quantified;
      for (ast::Expr& operand : expr.operands) {
        const bool isBody = hides && &operand == &expr.operands.back();
        substitute(operand, isBody ? without(expr.name.text, instance) : instance);
      }
    }
  }

private:
  static bool isBareName(const ast::Expr& expr) {
    return expr.kind == ast::Expr::Kind::Reference && expr.operands.empty();
  }

  static workbench::Instance without(const std::string& name, workbench::Instance instance) {
    std::erase_if(instance, [&](const auto& binding) { return binding.first == name; });
    return instance;
  }

  static bool namesLabel(const ast::Expr& expr) {
    return expr.kind == ast::Expr::Kind::Application &&
           (expr.name.text == "at" || expr.name.text == "count") && expr.operands.size() == 1 &&
           isBareName(expr.operands.front());
  }

  /// An error must point at what the user wrote.
  static void moveTo(SourceRange use, ast::Expr& expr) {
    expr.range = use;
    expr.name.range = use;
    for (ast::Expr& operand : expr.operands) {
      moveTo(use, operand);
    }
  }

  /// Every value is shown as it is written.
  const ast::Expr& expressionOf(const DomainValue& value) {
    const auto [entry, isNew] = expressions_.try_emplace(value.text);
    if (isNew) {
      const SourceFile& file = workspace_.sources.add("<value>", value.text);
      entry->second = parseExpression(file.whole(), workspace_.diagnostics);
    }
    return entry->second;
  }

  Workspace& workspace_;
  std::map<std::string, ast::Expr> expressions_;
};

}  // namespace

CheckOptions readFormulasOn(const ast::Program& program, Loader& loader) {
  for (const ast::FormulaDeclaration& formula : program.main.formulas) {
    loader.declared.push_back(asDeclared(formula));
  }
  std::map<std::string_view, std::vector<DomainValue>> domains;
  loader.definitions.valuesOf = [&](SourceRange domain) {
    if (!domains.contains(domain.text())) {
      domains.emplace(domain.text(), valuesOfDomain(domain, program, loader));
    }
    return domains.at(domain.text());
  };
  const std::vector<SourceRange> predicates = loader.readFormulas();
  loader.definitions.valuesOf = nullptr;

  CheckOptions options = checkOptionsFor(predicates, loader.options, loader.workspace);
  Substituter substituter(loader.workspace);
  for (const auto& [predicate, instance] : loader.problem.mentions.instances) {
    substituter.substitute(options.predicates[indexOf(predicate)], instance);
  }
  return options;
}

}  // namespace lunsen
