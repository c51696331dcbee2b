#pragma once

#include "lunsen/compiler/lunsen/check/context.h"

namespace lunsen::checked {

class Scope;

/// Declarations stand in any order, so a type or a constant is worked out when first needed.
template <class Syntax, class Meaning>
struct Deferred {
  const Syntax* syntax = nullptr;
  Scope* scope = nullptr;
  std::optional<Meaning> meaning;
  bool underWay = false;
};

/// For each leaf of a value, the types that it may have.
using TypeChoices = std::vector<std::vector<TypeId>>;

/// What a `const` stands for. Where its value is in several enumerations, each use chooses anew.
struct NamedConstant {
  /// Of constants and tuples alone.
  Expr value;
  TypeChoices choices;
};

using TypeEntry = Deferred<ast::Type, TypeId>;
using ConstantEntry = Deferred<ast::Expr, NamedConstant>;
/// A constant of one enumeration or of several.
struct Enumerator {};
using FunctionEntry = Deferred<ast::Function, std::shared_ptr<const Function>>;
using ValueEntry = std::variant<VariableId, ConstantEntry, Enumerator, FunctionEntry>;

/// A procedure with parameters of the type `any`. It is checked anew for each type that it gets.
struct Generic {
  const ast::Routine* syntax = nullptr;
  Scope* scope = nullptr;
  std::map<TypeId, ProcedureId> instances;
};
using ProcedureEntry = std::variant<ProcedureId, Generic>;

/// The names of one block. Values, types, ports and procedures do not hide each other.
class Scope {
public:
  /// The scope of `boolean`, `true` and `false`.
  explicit Scope(Context& context);
  Scope(Scope& parent, ProcedureId procedure);

  /// A scope inside one of the library is the library's too.
  bool isLibrary = false;

  Context& context() const { return context_; }
  Program& program() const { return context_.program; }
  Types& types() const { return context_.program.types; }
  ProcedureId procedure() const { return procedure_; }
  void error(SourceRange range, std::string message, std::string hint = "") const;

  void declareValue(const ast::Name& name, ValueEntry entry);
  void declareType(const ast::Name& name, TypeEntry entry);
  void declarePort(const ast::Name& name, PortId port);
  void declareProcedure(const ast::Name& name, ProcedureEntry entry);
  void declareEnumerator(const ast::Name& name, TypeId type);

  ValueEntry* findValue(const std::string& name) { return find(&Scope::values_, name); }
  TypeEntry* findType(const std::string& name) { return find(&Scope::types_, name); }
  PortId* findPort(const std::string& name) { return find(&Scope::ports_, name); }
  ProcedureEntry* findProcedure(const std::string& name) { return find(&Scope::procedures_, name); }

  /// The enumerations in sight that have this constant, innermost first.
  std::vector<TypeId> enumerationsWith(const std::string& constant) const;

  std::vector<std::string> functionsInSight();

  /// The type `thread`, with its constants `self` and `nobody`. Nothing where they are not built
  /// in.
  std::optional<TypeId> threadType() const;

  enum class Kind { Value, Type, Port, Procedure };

  /// Reports that `name` is not declared as a `kind`, and what it may have been meant for.
  void reportUnknown(const ast::Name& name, Kind kind);

private:
  template <class Entry>
  using Names = std::map<std::string, Entry>;

  template <class Entry>
  Entry* find(Names<Entry> Scope::*names, const std::string& name) {
    for (Scope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (const auto found = (scope->*names).find(name); found != (scope->*names).end()) {
        return &found->second;
      }
    }
    return nullptr;
  }

  void claim(const ast::Name& name, Kind kind);
  void refuseOtherKinds(const ast::Name& name, Kind kind) const;
  std::vector<std::string> namesInSight(Kind kind) const;

  Context& context_;
  Scope* parent_ = nullptr;
  ProcedureId procedure_ = ProcedureId::Main;
  Names<ValueEntry> values_;
  Names<TypeEntry> types_;
  Names<PortId> ports_;
  Names<ProcedureEntry> procedures_;
  Names<std::vector<TypeId>> enumerations_;
  std::map<std::pair<Kind, std::string>, SourceRange> declaredAt_;
};

/// The meaning of a deferred definition, through `define(scope, syntax)` if this is its first use.
/// Nothing, after an error, if it depends on itself.
template <class Syntax, class Meaning, class Define>
std::optional<Meaning> resolve(Deferred<Syntax, Meaning>& entry, const ast::Name& use,
                               Define define) {
  if (entry.meaning) {
    return entry.meaning;
  }
  Context& context = entry.scope->context();
  if (entry.underWay) {
    context.diagnostics.error(use.range, "'" + use.text + "' is defined in terms of itself");
    return std::nullopt;
  }
  const Nesting nesting(context, use.range);
  entry.underWay = true;
  entry.meaning = define(*entry.scope, *entry.syntax);
  return entry.meaning;
}

}  // namespace lunsen::checked
