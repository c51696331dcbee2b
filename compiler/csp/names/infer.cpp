#include "lunsen/compiler/csp/names/infer.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/data/builtins.h"
#include "lunsen/compiler/csp/names/annotations.h"
#include "lunsen/compiler/csp/names/dependencies.h"
#include "lunsen/compiler/csp/names/types.h"

namespace lunsen::csp {
namespace {

/// The operands of an operator that come after its processes.
std::string_view signatureOfValuesOf(NodeKind kind) {
  switch (kind) {
    case NodeKind::Rename:
    case NodeKind::Linked:
      return "a";
    case NodeKind::Prioritise:
      return "<{E}>";
    default:
      return "{E}";
  }
}

class Inferrer {
public:
  Inferrer(Specification& specification, Diagnostics& diagnostics, Budget& budget)
      : specification_(specification),
        diagnostics_(diagnostics),
        budget_(budget),
        definitions_(specification.definitions.size()),
        isGeneral_(specification.definitions.size()),
        tags_(specification.tags.size()) {}

  void run() {
    for (const Group& group : groupsOf(specification_)) {
      inferGroup(group);
    }
    for (const Node& node : specification_.nodes) {
      if (node.kind == NodeKind::Datatype) {
        checkConstructors(node);
      }
    }
    for (const Assertion& assertion : specification_.assertions) {
      require("P", assertion.subject);
      if (assertion.other) {
        require(assertion.kind == Assertion::Kind::Refines ? "P" : "<E>", *assertion.other);
      }
    }
    for (const NodeId value : specification_.prints) {
      infer(value);
    }
    if (specification_.root) {
      const Definition* const main = specification_.calledBy(specification_[*specification_.root]);
      const NodeId place = main == nullptr ? *specification_.root
                                           : specification_[main->clauses.front()].operands.back();
      agree(types_.parse("P"), infer(*specification_.root), place);
    }
    retryDoubts();
  }

private:
  struct Fields {
    std::vector<Types::Field> types;
    std::vector<NodeId> nodes;

    void add(NodeId node, Types::Field type) {
      nodes.push_back(node);
      types.push_back(type);
    }
  };

  /// Two types that must agree.
  struct Demand {
    TypeId wanted;
    TypeId found;
    SourceRange range;
    /// Where a process and a value are mixed, if they are.
    SourceRange sign;
  };

  /// The type of a definition is kept as a tuple: its captures, and then its own.
  void inferGroup(const Group& group) {
    for (const DefinitionId id : group.definitions) {
      std::vector<TypeId> parts(specification_.definitions[id].captures.size() + 1);
      std::ranges::generate(parts, [&] { return types_.variable(); });
      definitions_[id] = types_.make(TypeKind::Tuple, parts);
    }
    for (const TagId id : group.tags) {
      tags_[id] = typeOfTag(specification_.tags[id]);
    }
    std::vector<TypeId> results;
    for (const DefinitionId id : group.definitions) {
      results.push_back(inferDefinition(id));
    }
    for (const TagId id : group.tags) {
      if (const std::optional<Annotation>& annotation = specification_.tags[id].annotation) {
        agree({typeOf(*annotation), *tags_[id], annotation->range, annotation->range});
      }
    }
    retryDoubts();
    for (const auto& [id, result] : llvm::zip(group.definitions, results)) {
      specification_.definitions[id].isProcess = types_[result].kind == TypeKind::Process;
      isGeneral_[id] = true;
    }
  }

  /// Returns the type of its result.
  TypeId inferDefinition(DefinitionId id) {
    const Definition& definition = specification_.definitions[id];
    const std::vector<TypeId> known = types_[definitions_[id]].parts;
    const TypeId result = types_.variable();
    std::vector<TypeId> parameters;
    TypeId whole = result;
    for (const std::size_t arity : llvm::reverse(definition.arities)) {
      std::vector<TypeId> parts(arity);
      std::ranges::generate(parts, [&] { return types_.variable(); });
      parameters.insert(parameters.begin(), parts.begin(), parts.end());
      parts.push_back(whole);
      whole = types_.make(TypeKind::Function, parts);
    }
    if (definition.annotation) {
      agree({typeOf(*definition.annotation), whole, definition.range, definition.range});
    }
    agree(known.back(), whole, definition.clauses.front());
    for (const NodeId clause : definition.clauses) {
      for (const auto& [name, type] : llvm::zip(definition.captures, known)) {
        bind(name, type);
      }
      for (const auto& [binder, type] :
           llvm::zip(specification_[clause].allButLast(), parameters)) {
        agree(type, inferPattern(specification_[binder].operands.front()), binder);
      }
      require(result, specification_[clause].operands.back());
      unbindTo(0);
    }
    return result;
  }

  TypeId typeOf(const Annotation& annotation) {
    return typeOfAnnotation(annotation, types_, [&](DefinitionId named) {
      const TypeId set = types_[types_.instanceOf(definitions_[named])].parts.back();
      return types_[set].kind == TypeKind::Set ? types_[set].parts.front() : types_.variable();
    });
  }

  TypeId madeBy(const Tag& tag) {
    return tag.isChannel() ? types_.make(TypeKind::Event)
                           : types_.make(TypeKind::Datatype, {}, *tag.datatype);
  }

  TypeId typeOfTag(const Tag& tag) {
    if (tag.isLoose || !tag.type) {
      return tag.isLoose ? types_.variable() : madeBy(tag);
    }
    std::vector<TypeId> parts;
    for (const NodeId set : partsOf(NodeKind::Dot, *tag.type, specification_.nodes)) {
      parts.push_back(elementOfType(set));
    }
    parts.push_back(madeBy(tag));
    return types_.make(TypeKind::Dotable, parts);
  }

  /// In a type, sets with dots or commas between them stand for their product.
  TypeId elementOfType(NodeId id) {
    const Node& node = specification_[id];
    if (node.kind == NodeKind::Tuple || node.kind == NodeKind::Dot) {
      std::vector<TypeId> parts;
      for (const NodeId part : node.operands) {
        parts.push_back(elementOfType(part));
      }
      return types_.make(node.kind == NodeKind::Tuple ? TypeKind::Tuple : TypeKind::Dot, parts);
    }
    const TypeId type = infer(id);
    const TypeId element = types_.variable();
    if (types_[type].kind != TypeKind::Tuple) {
      agree(types_.make(TypeKind::Set, {element}), type, id);
    }
    return element;
  }

  TypeId infer(NodeId id) {
    const std::size_t outer = bound_.size();
    budget_.spend();
    const Node& node = specification_[id];
    const TypeId type = node.isProcess() ? inferProcess(id) : inferValue(id);
    unbindTo(outer);
    return type;
  }

  TypeId inferValue(NodeId id) {
    const Node& node = specification_[id];
    switch (node.kind) {
      case NodeKind::Variable:
        return variables_.at(node.name).back();
      case NodeKind::Builtin:
        return types_.parse(builtins()[node.number].signature);
      case NodeKind::Reference:
        return inferReference(id);
      case NodeKind::Apply:
        return inferApply(node);
      case NodeKind::Operation:
        return applied(signatureOf(node.op), node);
      case NodeKind::Length:
        return applied("<a>N", node);
      case NodeKind::Range:
        return applied(node.operands.size() == 1 ? "NN" : "NNN", node);
      case NodeKind::Conditional:
        return applied("Baaa", node);
      case NodeKind::Type:
        return types_.make(TypeKind::Set, {elementOfType(node.operands.front())});
      case NodeKind::Datatype:
        return inferDatatype(node);
      case NodeKind::Select: {
        const Node& binder = specification_[node.operands.front()];
        const TypeId value = infer(binder.operands.back());
        agree(inferPattern(binder.operands.front()), value, binder.operands.back());
        return infer(node.operands.back());
      }
      default:
        return inferData(id, false);
    }
  }

  static std::string_view signatureOf(Operator op) {
    if (isLogical(op)) {
      return op == Operator::Not ? "BB" : "BBB";
    }
    if (isComparison(op)) {
      return "aaB";
    }
    return op == Operator::Negate ? "NN" : "NNN";
  }

  /// Its names stay bound.
  TypeId inferPattern(NodeId id) {
    const Node& node = specification_[id];
    if (node.kind != NodeKind::Variable) {
      return inferData(id, true);
    }
    const TypeId type = types_.variable();
    bind(node.name, type);
    return type;
  }

  /// What may be a value or a pattern.
  TypeId inferData(NodeId id, bool isPattern) {
    const Node& node = specification_[id];
    const auto inferPart = [&](NodeId part) {
      return isPattern ? inferPattern(part) : infer(part);
    };
    switch (node.kind) {
      case NodeKind::Number:
        return types_.make(TypeKind::Number);
      case NodeKind::Boolean:
        return types_.make(TypeKind::Boolean);
      case NodeKind::Character:
        return types_.make(TypeKind::Character);
      case NodeKind::Tag: {
        const std::optional<TypeId> type = tags_[idAt<TagId>(node.number)];
        return type ? types_.instanceOf(*type) : types_.variable();
      }
      case NodeKind::Dot: {
        Fields fields;
        addFields(id, isPattern, fields);
        return dotted(fields);
      }
      case NodeKind::Tuple: {
        std::vector<TypeId> parts;
        llvm::transform(node.operands, std::back_inserter(parts), inferPart);
        return types_.make(TypeKind::Tuple, parts);
      }
      default:
        return inferCollection(node, inferPart);
    }
  }

  TypeId inferCollection(const Node& node, llvm::function_ref<TypeId(NodeId)> inferPart) {
    // The type of each item, and that of the whole.
    static const std::map<NodeKind, std::string_view> signatures{
        {NodeKind::Set, "a{a}"},     {NodeKind::Sequence, "a<a>"},
        {NodeKind::Map, "(ab)[ab]"}, {NodeKind::Concatenation, "<a><a>"},
        {NodeKind::Both, "aa"},      {NodeKind::Productions, "a{a}"},
        {NodeKind::Relation, "ab"}};
    const std::vector<TypeId> both = types_[types_.parse(signatures.at(node.kind))].parts;
    inferStatements(std::span(node.operands).first(node.statements),
                    node.kind == NodeKind::Sequence);
    for (const NodeId item : llvm::drop_begin(node.operands, node.statements)) {
      const TypeId type = inferPart(item);
      if (node.kind == NodeKind::Relation) {
        checkPair(types_[type].parts, specification_[item]);
      } else {
        agree(both.front(), node.kind == NodeKind::Productions ? madeBy(type, item) : type, item);
      }
    }
    return both.back();
  }

  /// What the value is once it has all its fields.
  TypeId madeBy(TypeId type, NodeId id) {
    const TypeId made = types_.madeBy(type);
    const TypeKind kind = types_[made].kind;
    if (kind != TypeKind::Variable && kind != TypeKind::Datatype) {
      agree(types_.make(TypeKind::Event), made, id);
    }
    return made;
  }

  /// The two sides of a renaming or a link lack the same fields.
  void checkPair(std::vector<TypeId> sides, const Node& pair) {
    for (const auto& [type, side] : llvm::zip(sides, pair.operands)) {
      agree(types_.make(TypeKind::Event), types_.madeBy(type), side);
    }
    agree(sides.front(), sides.back(), pair.operands.back());
  }

  void inferStatements(std::span<const NodeId> statements, bool areOverSequences) {
    for (const NodeId id : statements) {
      if (specification_[id].kind == NodeKind::Binder) {
        inferGenerator(specification_[id], areOverSequences ? TypeKind::Sequence : TypeKind::Set);
      } else {
        require("B", id);
      }
    }
  }

  /// Returns the type of what it ranges over.
  TypeId inferGenerator(const Node& binder, TypeKind source) {
    const TypeId element = types_.variable();
    require(types_.make(source, {element}), binder.operands.back());
    agree(element, inferPattern(binder.operands.front()), binder.operands.front());
    return element;
  }

  TypeId inferReference(NodeId id) {
    const auto called = idAt<DefinitionId>(specification_[id].number);
    const std::optional<Annotation>& annotation = specification_.definitions[called].annotation;
    if (annotation && !isGeneral_[called]) {
      // Its recursive calls may have other types.
      return types_.instanceOf(typeOf(*annotation));
    }
    const TypeId kept = definitions_[called];
    const std::vector<TypeId> parts =
        types_[isGeneral_[called] ? types_.instanceOf(kept) : kept].parts;
    for (const auto& [name, type] : llvm::zip(specification_.definitions[called].captures, parts)) {
      agree(type, variables_.at(name).back(), id);
    }
    return parts.back();
  }

  TypeId inferApply(const Node& node) {
    const TypeId callee = infer(node.operands.front());
    std::vector<TypeId> parts(node.operands.size());
    std::ranges::generate(parts, [&] { return types_.variable(); });
    agree(types_.make(TypeKind::Function, parts), callee, node.operands.front());
    for (const auto& [type, argument] : llvm::zip(parts, llvm::drop_begin(node.operands))) {
      require(type, argument);
    }
    return parts.back();
  }

  /// Of an operator with this signature.
  TypeId applied(std::string_view signature, const Node& node) {
    const std::vector<TypeId> parts = types_[types_.parse(signature)].parts;
    for (const auto& [type, operand] : llvm::zip(parts, node.operands)) {
      require(type, operand);
    }
    return parts.back();
  }

  TypeId inferDatatype(const Node& node) {
    const Node& first =
        specification_[partsOf(NodeKind::Dot, node.operands[0], specification_.nodes)[0]];
    const TypeId element = first.kind == NodeKind::Tag
                               ? madeBy(specification_.tags[idAt<TagId>(first.number)])
                               : types_.variable();
    return types_.make(TypeKind::Set, {element});
  }

  /// Those of a subtype belong to one datatype, and their narrower sets fit their fields.
  void checkConstructors(const Node& datatype) {
    const TypeId whole = types_[inferDatatype(datatype)].parts.front();
    for (const NodeId id : datatype.operands) {
      const Node& member = specification_[id];
      if (member.kind != NodeKind::Dot) {
        agree(whole, types_.madeBy(infer(id)), id);
        continue;
      }
      Fields fields;
      fields.add(member.operands.front(), {infer(member.operands.front())});
      fields.add(member.operands.back(), {elementOfType(member.operands.back())});
      agree(whole, types_.madeBy(dotted(fields)), id);
    }
  }

  /// In a loop, since a row of prefixes may be long.
  TypeId inferProcess(NodeId id) {
    if (specification_[id].kind != NodeKind::Prefix) {
      inferOperator(specification_[id]);
      return types_.make(TypeKind::Process);
    }
    for (; specification_[id].kind == NodeKind::Prefix; id = specification_[id].operands.back()) {
      inferEvent(specification_[id]);
    }
    require("P", id);
    return types_.make(TypeKind::Process);
  }

  void inferOperator(const Node& node) {
    for (const NodeId id : node.operands) {
      const bool isStatement =
          node.kind == NodeKind::Guard ||
          (node.kind == NodeKind::Replicated && llvm::is_contained(node.replicatedOver(), id));
      if (llvm::is_contained(node.processes(), id)) {
        require("P", id);
      } else if (isStatement) {
        inferStatements({&id, 1}, sourceOf(node) == ValueKind::Sequence);
      } else {
        require(
            signatureOfValuesOf(node.kind == NodeKind::Replicated ? node.replicates : node.kind),
            id);
      }
    }
  }

  void inferEvent(const Node& prefix) {
    Fields fields;
    for (const NodeId id : prefix.allButLast()) {
      const Node& part = specification_[id];
      if (part.kind != NodeKind::Binder) {
        addFields(id, false, fields);
      } else if (part.operands.size() == 1) {
        addFields(part.operands.front(), true, fields);
      } else {
        fields.add(id, {inferGenerator(part, TypeKind::Set)});
      }
    }
    agree(types_.make(TypeKind::Event), dotted(fields), prefix.operands.front());
  }

  void addFields(NodeId id, bool isPattern, Fields& fields) {
    for (const NodeId part : partsOf(NodeKind::Dot, id, specification_.nodes)) {
      fields.add(part, {isPattern ? inferPattern(part) : infer(part),
                        isPattern && specification_[part].kind == NodeKind::Variable});
    }
  }

  TypeId dotted(const Fields& fields) {
    const auto [type, clash] = types_.join(fields.types);
    if (clash) {
      const Node& node = specification_[fields.nodes[clash->field]];
      report({clash->wanted, clash->found, node.range, node.sign});
    }
    return type;
  }

  void require(std::string_view signature, NodeId id) { require(types_.parse(signature), id); }
  void require(TypeId wanted, NodeId id) { agree(wanted, infer(id), id); }

  void agree(TypeId wanted, TypeId found, NodeId id) {
    agree({wanted, found, specification_[id].range, specification_[id].sign});
  }

  void agree(const Demand& demand) {
    const Types::Fit fit = types_.unify(demand.wanted, demand.found);
    if (fit == Types::Fit::Clashes) {
      report(demand);
    } else if (fit == Types::Fit::Unsure) {
      doubts_.push_back(demand);
    }
  }

  /// What is still unsure is left to the evaluator.
  void retryDoubts() {
    for (const Demand& demand : std::exchange(doubts_, {})) {
      agree(demand);
    }
    doubts_.clear();
  }

  void report(const Demand& demand) {
    const auto [wanted, found, range, sign] = demand;
    const auto isProcess = [&](TypeId type) { return types_[type].kind == TypeKind::Process; };
    const auto nameOf = [&](TypeId type) {
      return isProcess(type) ? "a process" : types_.show(type);
    };
    const std::string message = fmt::format("expected {}, found {}", nameOf(wanted), nameOf(found));
    if (isProcess(wanted) || isProcess(found)) {
      diagnostics_.error(sign, message,
                         types_[found].kind == TypeKind::Function ? "it needs its arguments" : "");
    } else {
      diagnostics_.warn("mixed-types", range, message, "FDR refuses a file that mixes types");
    }
  }

  void bind(NameId name, TypeId type) {
    variables_[name].push_back(type);
    bound_.push_back(name);
  }

  void unbindTo(std::size_t count) {
    for (; bound_.size() > count; bound_.pop_back()) {
      variables_[bound_.back()].pop_back();
    }
  }

  Specification& specification_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Types types_;
  Table<DefinitionId, TypeId> definitions_;
  /// Its group is done, so each use may give its variables other types.
  Table<DefinitionId, bool> isGeneral_;
  Table<TagId, std::optional<TypeId>> tags_;
  std::map<NameId, std::vector<TypeId>> variables_;
  std::vector<NameId> bound_;
  std::vector<Demand> doubts_;
};

}  // namespace

void inferTypes(Specification& specification, Diagnostics& diagnostics, Budget& budget) {
  Inferrer(specification, diagnostics, budget).run();
}

}  // namespace lunsen::csp
