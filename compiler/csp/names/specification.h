#pragma once

#include "lunsen/compiler/csp/syntax/script.h"

namespace lunsen::csp {

enum class DefinitionId : std::uint32_t {};
enum class TagId : std::uint32_t {};

/// A process, a function, a constant or a type, wherever it is defined. A lambda is one too.
struct Definition {
  /// What a definition of the library is, beyond its text.
  enum class Role : std::uint8_t {
    Plain,
    /// Its argument is checked where that is written.
    TakesEvents,
    Compression,
    /// A compression after which FDR has other silent steps, or none.
    Normalisation,
  };

  /// With the modules that it is in: `M::P`.
  std::string name;
  SourceRange range;
  /// The number of parameters in each pair of brackets.
  std::vector<std::size_t> arities;
  std::vector<NodeId> clauses;
  /// The variables that it needs from around its `let`, in ascending order.
  std::vector<NameId> captures;
  /// False too if only a run can tell.
  bool isProcess = false;
  Role role = Role::Plain;
  /// The file defines it, outside all modules and all `let`.
  bool isGlobal = false;
  bool isInLibrary = false;
  /// It is a datatype, a subtype or a nametype.
  bool isType = false;
  std::optional<Annotation> annotation;

  bool compresses() const { return role >= Role::Compression; }
};

/// What a dotted value starts with: a channel, or a constructor of a datatype.
struct Tag {
  std::string name;
  std::optional<NodeId> type;
  /// Nothing for a channel.
  std::optional<std::string> datatype;
  /// A channel that is used in a way that its type does not allow. It carries whatever it is given.
  bool isLoose = false;
  std::optional<Annotation> annotation;

  bool isChannel() const { return !datatype; }
};

/// A CSPM file with no modules and no `let` left, in which each name has its meaning.
struct Specification {
  SourceRange text;
  Nodes nodes;
  Table<DefinitionId, Definition> definitions;
  Table<TagId, Tag> tags;
  std::vector<Assertion> assertions;
  /// The values to print.
  std::vector<NodeId> prints;
  std::optional<NodeId> root;
  /// Some input on a loose channel has no set to range over.
  bool hasOpenInputs = false;

  const Node& operator[](NodeId id) const { return nodes[id]; }

  /// The definition that the node names, if it gives that all its arguments.
  const Definition* calledBy(const Node& call) const {
    std::size_t brackets = 0;
    const Node* callee = &call;
    for (; callee->kind == NodeKind::Apply; ++brackets) {
      callee = &nodes[callee->operands.front()];
    }
    if (callee->kind != NodeKind::Reference) {
      return nullptr;
    }
    const Definition& definition = definitions[idAt<DefinitionId>(callee->number)];
    return definition.arities.size() == brackets ? &definition : nullptr;
  }
};

}  // namespace lunsen::csp
