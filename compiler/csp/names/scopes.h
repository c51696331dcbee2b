#pragma once

#include <deque>
#include <map>

#include "lunsen/compiler/csp/names/specification.h"
#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::csp {

struct Scope;

/// What a name stands for.
struct Entry {
  enum class Kind { Variable, Definition, Tag, Builtin, Unsupported, Module, Instance };

  Kind kind = Kind::Variable;
  std::uint32_t number = 0;
  SourceRange range;
  bool isHidden = false;
  /// Of a module or an instance.
  const Declaration* declaration = nullptr;
  /// Where that was declared.
  Scope* home = nullptr;
  /// Its members. A module with parameters has none.
  Scope* members = nullptr;
};

/// The names of a file, of an instance of a module, or of a `let`.
struct Scope {
  Scope* outer = nullptr;
  /// What stands before its names when they are shown: `M::`.
  std::string qualifier;
  std::map<std::string, Entry, std::less<>> entries;
};

/// A declaration whose expressions are still to be resolved.
struct Task {
  Declaration declaration;
  Scope* scope = nullptr;
  /// What a clause or a binding defines.
  std::vector<DefinitionId> definitions;
  /// The channel or the constructor.
  TagId tag{};
  /// Of the parameter of a module, where its argument is written.
  Scope* scopeOfValue = nullptr;
};

/// Gives every declared name an entry, and a place in the specification's tables.
class Scopes {
public:
  /// Declares the whole file, with a copy of a module's members for each of its instances.
  Scopes(const Script& script, Specification& into, Diagnostics& diagnostics, Budget& budget);

  Scope& top() { return scopes_.front(); }

  /// Declares the definitions of a `let` in `local`, and returns their tasks.
  std::vector<Task> declareLocally(const Block& block, Scope& local);
  /// The others' tasks. Each look-up in the library can add to them.
  std::deque<Task>& tasks() { return tasks_; }

  /// Nothing if no one declares it. Reports a bad path through modules.
  std::optional<Entry> lookUp(Identifier word, Scope& scope);
  /// By the file, and not by the library.
  bool isDeclared(Identifier word, Scope& scope) { return find(word, scope) != nullptr; }
  /// Whether a pattern matches the name, and does not bind it.
  bool isTag(Identifier word, Scope& scope);
  /// Gives the annotation to what `block` declares by that name. Its types are sought in `scope`.
  void annotate(const Declaration& declaration, const Scope& block, Scope& scope);
  /// For a file that has no `channel`, as in the papers.
  Entry declareByUse(Identifier word);
  std::vector<std::string> namesIn(const Scope& scope) const;

private:
  void declareAll(const Block& block, Scope& scope, std::vector<Task>& tasks);
  void declareTag(const Declaration& declaration, Scope& scope, std::vector<Task>& tasks);
  DefinitionId declareClause(const Declaration& clause, Scope& scope);
  Task declareBinding(const Declaration& binding, Scope& scope);
  void declareImport(const Declaration& import, Scope& scope);
  DefinitionId addDefinition(Identifier word, const Declaration& declaration, Scope& scope);
  Entry* addEntry(Identifier word, Entry entry, Scope& scope);
  Scope* membersOf(Entry& module);
  Scope* instantiate(const Entry& module, const Entry& instance);
  Entry* find(Identifier word, Scope& scope);
  std::optional<Entry> findInLibrary(const std::string& name);

  const Script& script_;
  Specification& specification_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::deque<Scope> scopes_{1};
  Scope library_;
  std::deque<Task> tasks_;
  /// Modules and instances that may still need their members.
  std::deque<Entry*> modules_;
  std::vector<const Entry*> beingInstantiated_;
};

/// The names in a pattern, whether it binds or matches them.
std::vector<Identifier> namesInPattern(NodeId pattern, const Nodes& nodes);

}  // namespace lunsen::csp
