#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lunsen/compiler/source/decode.h"
#include "lunsen/compiler/source/source_file.h"

/// Workbench definitions as they were written. Names are looked up only when something is asked.
namespace lunsen::workbench {

struct Word {
  std::string text;
  SourceRange range;
  /// In quotes, a word is an action whatever it looks like.
  bool quoted = false;

  bool isCapitalised() const { return !quoted && startsWithCapital(text); }
};

struct Renaming {
  Word replacement;
  Word original;
};

/// A restriction or a relabelling, written out or by name.
struct Postfix {
  bool restricts = false;
  std::optional<Word> name;
  std::vector<Word> actions;
  std::vector<Renaming> renamings;
};

/// `prefixes`, then the rest of the agent, then `postfixes`, which bind tighter.
struct AgentSyntax {
  enum class Kind {
    Sum,
    Parallel,
    Undefined,
    Name,    ///< With its arguments as operands.
    Action,  ///< Only as an argument, in `name`.
    Set,     ///< Only as an argument, in `members`.
  };

  Kind kind = Kind::Sum;
  /// Each is one action, or several that happen in any order.
  std::vector<std::vector<Word>> prefixes;
  std::vector<AgentSyntax> operands;
  Word name;
  std::vector<Word> members;
  std::vector<Postfix> postfixes;
};

struct ActionList {
  bool complemented = false;
  std::vector<Word> items;
};

/// `i in T`, in a quantifier. `T` is a type or a constant set of Lunsen's.
struct Binder {
  std::string name;
  SourceRange type;
};

/// A value of such a type.
struct DomainValue {
  /// As Lunsen writes it.
  std::string text;
  bool isTuple = false;

  auto operator<=>(const DomainValue&) const = default;
};

struct FormulaSyntax {
  enum class Kind {
    And,
    Or,
    Not,
    Box,
    Diamond,
    Least,
    Greatest,
    Reference,  ///< A variable or a prop, with its arguments as operands.
    Braced,     ///< A predicate; or actions, as an argument.
    Actions,    ///< Only as an argument.
    Forall,
    Exists,
  };

  Kind kind = Kind::And;
  SourceRange range;
  Word name;
  ActionList actions;
  bool weak = false;
  std::vector<FormulaSyntax> operands;
  std::vector<Binder> binders;
  /// Of braces: Lunsen's comments may stand in them.
  bool isInProgram = false;
};

struct LinearSyntax {
  enum class Kind { And, Or, Not, Implies, Iff, Temporal, Until, Atom, Forall, Exists };

  Kind kind = Kind::And;
  /// The operator or the atom.
  Word word;
  std::vector<LinearSyntax> operands;
  std::vector<Binder> binders;
};

struct AgentDefinition {
  Word name;
  std::vector<Word> formals;
  AgentSyntax body;
};

struct PropDefinition {
  Word name;
  std::vector<Word> formals;
  FormulaSyntax body;
  /// Written `X max= F`. The body is then a fixpoint whose variable other equations may use.
  bool isEquation = false;
};

/// A later definition of a name replaces an earlier one.
struct Definitions {
  std::map<std::string, AgentDefinition> agents;
  std::map<std::string, std::vector<Word>> sets;
  std::map<std::string, std::vector<Renaming>> relabellings;
  std::map<std::string, PropDefinition> props;
  std::map<std::string, LinearSyntax> linear;
  /// By keyword and name, the text of each definition.
  std::map<std::pair<std::string, std::string>, SourceRange> texts;
  /// Some of it came from a file of CAAL's, where a weak `tau` is our `eps`.
  bool speaksCaal = false;
  /// Whether a strong modality is taken for the weak one.
  bool areModalitiesWeak = false;
  /// An agent of CAAL's has an action named `eps`, which is no reserved word there.
  bool hasEpsAction = false;
  std::string lastAgent;
  /// The props without parameters and the LTL entries, in order.
  std::vector<Word> properties;
  /// The values of a binder's type. Empty unless the model has types. May throw `InputError`.
  std::function<std::vector<DomainValue>(SourceRange type)> valuesOf;
  /// Likewise, the value of a constant of the model.
  std::function<std::optional<DomainValue>(std::string_view name)> constantNamed;
};

template <class Definition>
std::vector<std::string> namesIn(const std::map<std::string, Definition>& definitions) {
  std::vector<std::string> names;
  names.reserve(definitions.size());
  for (const auto& [name, definition] : definitions) {
    names.push_back(name);
  }
  return names;
}

}  // namespace lunsen::workbench
