#include "lunsen/compiler/csp/names/resolve.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include "lunsen/compiler/csp/data/builtins.h"
#include "lunsen/compiler/csp/names/free_variables.h"
#include "lunsen/compiler/csp/names/infer.h"
#include "lunsen/compiler/csp/names/loose_channels.h"
#include "lunsen/compiler/csp/names/scopes.h"

namespace lunsen::csp {
namespace {

/// In a file with no `channel`, the names that prefixes begin with. Otherwise nothing.
std::optional<std::set<NameId>> eventsByUseIn(const Script& script) {
  const auto hasChannel = [](const Block& block) {
    return llvm::is_contained(llvm::map_range(block, std::mem_fn(&Declaration::kind)),
                              Declaration::Kind::Channel);
  };
  if (hasChannel(script.top) || llvm::any_of(script.blocks, hasChannel)) {
    return std::nullopt;
  }
  std::set<NameId> events;
  for (const Node& node : script.nodes) {
    if (node.kind == NodeKind::Prefix) {
      const Node& head = script.nodes[partsOf(NodeKind::Dot, node.operands[0], script.nodes)[0]];
      if (head.kind == NodeKind::Name) {
        events.insert(head.name);
      }
    }
  }
  return events;
}

/// Copies the nodes of a script, those of a module once for each instance.
class Resolver {
public:
  Resolver(const Script& script, Diagnostics& diagnostics, Budget& budget)
      : script_(script),
        diagnostics_(diagnostics),
        budget_(budget),
        specification_{script.text},
        scopes_(script, specification_, diagnostics, budget),
        eventsByUse_(eventsByUseIn(script)) {}

  Specification run() && {
    doTasks();
    if (script_.root) {
      scope_ = &scopes_.top();
      specification_.root = copyProcess(*script_.root);
      doTasks();
    }
    return std::move(specification_);
  }

private:
  void doTasks() {
    for (std::deque<Task>& tasks = scopes_.tasks(); !tasks.empty(); tasks.pop_front()) {
      scope_ = tasks.front().scope;
      perform(tasks.front());
    }
  }

  void perform(const Task& task) {
    const Declaration& declaration = task.declaration;
    if (declaration.kind == Declaration::Kind::Binding) {
      bind(task);
    } else if (declaration.kind == Declaration::Kind::Annotation) {
      scopes_.annotate(declaration, *task.scope, *scope_);
    } else if (declaration.kind == Declaration::Kind::Assertion) {
      Assertion assertion = declaration.assertion;
      assertion.subject = copyProcess(assertion.subject);
      if (assertion.other) {
        assertion.other = assertion.kind == Assertion::Kind::Refines ? copyProcess(*assertion.other)
                                                                     : copy(*assertion.other);
      }
      specification_.assertions.push_back(assertion);
    } else if (const NodeId part = copy(declaration.parts.front()); !task.definitions.empty()) {
      specification_.definitions[task.definitions.front()].clauses.push_back(part);
    } else if (declaration.kind == Declaration::Kind::Print) {
      specification_.prints.push_back(part);
    } else {
      specification_.tags[task.tag].type = part;
    }
  }

  /// Each variable of the pattern is a constant, which selects its part of the value.
  void bind(const Task& task) {
    const NodeId written = task.declaration.parts.front();
    const SourceRange range = script_.nodes[written].range;
    scope_ = task.scopeOfValue != nullptr ? task.scopeOfValue : task.scope;
    const NodeId value = copy(task.declaration.parts.back());
    scope_ = task.scope;
    const llvm::SaveAndRestore inside(letDepth_, letDepth_ + 1);
    const std::size_t outer = bound_.size();
    const NodeId binder = add({NodeKind::Binder, range, range, {copyPattern(written), value}});
    for (const Identifier word : namesInPattern(written, script_.nodes)) {
      const auto isForWord = [&](DefinitionId id) {
        return specification_.definitions[id].range == word.range;
      };
      if (const auto id = llvm::find_if(task.definitions, isForWord);
          id != task.definitions.end()) {
        const NodeId variable = nodeFor(locals_[word.name].back(), word);
        const NodeId select = add({NodeKind::Select, range, range, {binder, variable}});
        specification_.definitions[*id].clauses = {add({NodeKind::Clause, range, range, {select}})};
      }
    }
    unbindTo(outer);
  }

  NodeId add(Node node) {
    budget_.spend();
    return specification_.nodes.add(std::move(node));
  }

  NodeId copyProcess(NodeId id) { return copy(id, false); }

  /// `mayBeEvent` says whether an unknown name there may declare one.
  NodeId copy(NodeId id, bool mayBeEvent = true) {
    const Node& node = script_.nodes[id];
    switch (node.kind) {
      case NodeKind::Name:
        return copyName(node, mayBeEvent);
      case NodeKind::Let:
        return copyLet(node, mayBeEvent);
      case NodeKind::Lambda:
        return copyLambda(node);
      case NodeKind::Apply:
        return copyApply(node);
      case NodeKind::Prefix:
        return copyPrefixes(id);
      case NodeKind::Field:
      case NodeKind::Maplet:
      case NodeKind::Both:
        diagnostics_.error(
            node.sign, fmt::format("did not expect '{}' here", node.sign.text()),
            node.kind == NodeKind::Field ? "an event needs '->' and a process after it" : "");
        return add({NodeKind::Stop, node.range, node.sign});
      default:
        return add(withOperandsCopied(node, mayBeEvent));
    }
  }

  Node withOperandsCopied(const Node& original, bool mayBeEvent) {
    const std::size_t outer = bound_.size();
    const bool holdsValues =
        original.kind == NodeKind::Conditional
            ? mayBeEvent
            : original.kind != NodeKind::Clause || original.operands.size() > 1;
    Node node = original;
    for (NodeId& operand : node.operands) {
      const bool isProcess = node.isProcess() && llvm::is_contained(original.processes(), operand);
      operand = holdsValues && !isProcess ? copyPart(operand) : copyProcess(operand);
    }
    if (node.kind == NodeKind::Clause) {
      warnOfRepeatedParameters(std::span(bound_).subspan(outer), node.sign);
    }
    unbindTo(outer);
    return node;
  }

  void warnOfRepeatedParameters(std::span<const NameId> names, SourceRange place) {
    std::set<NameId> seen;
    for (const NameId name : names) {
      if (!seen.insert(name).second && script_.names[name] != "_") {
        diagnostics_.warn("redefined-name", place,
                          fmt::format("two parameters are named '{}'", script_.names[name]),
                          "the later one counts, whether or not they are equal");
      }
    }
  }

  /// The names of a binder stay bound.
  NodeId copyPart(NodeId id) {
    if (script_.nodes[id].kind != NodeKind::Binder) {
      return copy(id);
    }
    Node binder = script_.nodes[id];
    if (binder.operands.size() == 2) {
      binder.operands.back() = copy(binder.operands.back());
    }
    binder.operands.front() = copyPattern(binder.operands.front());
    return add(std::move(binder));
  }

  /// In a loop, since a row of prefixes may be long.
  NodeId copyPrefixes(NodeId id) {
    const std::size_t outer = bound_.size();
    std::vector<Node> row;
    for (; script_.nodes[id].kind == NodeKind::Prefix; id = script_.nodes[id].operands.back()) {
      Node& prefix = row.emplace_back(script_.nodes[id]);
      requireChoicesFirst(prefix);
      prefix.operands.pop_back();
      for (NodeId& part : prefix.operands) {
        part = copyPart(part);
      }
    }
    NodeId rest = copyProcess(id);
    for (Node& prefix : llvm::reverse(row)) {
      prefix.operands.push_back(rest);
      rest = add(std::move(prefix));
    }
    unbindTo(outer);
    return rest;
  }

  void requireChoicesFirst(const Node& prefix) {
    bool followsInput = false;
    for (const NodeId id : prefix.allButLast()) {
      if (const Node& part = script_.nodes[id]; part.kind == NodeKind::Binder) {
        if (part.number == 1 && followsInput) {
          diagnostics_.error(part.range, "a '$' cannot come after a '?'");
        }
        followsInput = followsInput || part.number == 0;
      }
    }
  }

  NodeId copyLet(const Node& let, bool mayBeEvent) {
    Scope local{scope_};
    const std::vector<Task> tasks =
        scopes_.declareLocally(script_.blocks[idAt<BlockId>(let.number)], local);
    const std::size_t outer = bound_.size();
    const llvm::SaveAndRestore inside(letDepth_, letDepth_ + 1);
    for (const auto& [name, entry] : local.entries) {
      bindName(*script_.names.find(name), entry);
    }
    for (Task task : tasks) {
      task.scope = task.declaration.kind == Declaration::Kind::Annotation ? &local : scope_;
      perform(task);
    }
    const NodeId body = copy(let.operands.front(), mayBeEvent);
    unbindTo(outer);
    return body;
  }

  NodeId copyLambda(Node lambda) {
    const llvm::SaveAndRestore inside(letDepth_, letDepth_ + 1);
    lambda.kind = NodeKind::Clause;
    const NodeId clause = add(withOperandsCopied(lambda, true));
    const DefinitionId id =
        specification_.definitions.add({"λ", lambda.sign, {lambda.operands.size() - 1}, {clause}});
    return add({NodeKind::Reference, lambda.range, lambda.sign, {}, indexOf(id)});
  }

  /// Two of the built-in functions are operators on processes.
  NodeId copyApply(Node apply) {
    apply.operands.front() = copyProcess(apply.operands.front());
    for (NodeId& argument : llvm::drop_begin(apply.operands)) {
      argument = copy(argument);
    }
    const Node& callee = specification_[apply.operands.front()];
    const std::optional<std::size_t> arity = arityOf(callee);
    if (arity && *arity != apply.operands.size() - 1) {
      diagnostics_.error(callee.sign,
                         fmt::format("'{}' takes {}, not {}", callee.sign.text(),
                                     counted(*arity, "argument"), apply.operands.size() - 1));
    } else if (callee.kind == NodeKind::Builtin && builtins()[callee.number].operation) {
      apply.kind = *builtins()[callee.number].operation;
      apply.operands.erase(apply.operands.begin());
    }
    return add(std::move(apply));
  }

  /// Nothing if only a run can tell.
  std::optional<std::size_t> arityOf(const Node& callee) const {
    if (callee.kind == NodeKind::Builtin) {
      return builtins()[callee.number].arity;
    }
    if (callee.kind == NodeKind::Reference) {
      const Definition& definition = specification_.definitions[idAt<DefinitionId>(callee.number)];
      return definition.arities.empty() ? std::nullopt : std::optional(definition.arities.front());
    }
    return callee.kind == NodeKind::Tag ? std::optional(0) : std::nullopt;
  }

  NodeId copyName(const Node& node, bool mayBeEvent) {
    const Identifier word{node.name, node.sign};
    std::optional<Entry> entry;
    if (!locals_[node.name].empty()) {
      entry = locals_[node.name].back();
    } else {
      entry = scopes_.lookUp(word, *scope_);
      if (mayBeEvent && isEventByUse(word, entry)) {
        entry = scopes_.declareByUse(word);
      }
    }
    const NodeId id = entry ? nodeFor(*entry, word) : reportUnknown(word);
    specification_.nodes[id].range = node.range;
    return id;
  }

  /// Such an event may have the name of a built-in.
  bool isEventByUse(Identifier word, const std::optional<Entry>& entry) {
    if (!eventsByUse_ || word.range.text() == "_" ||
        word.range.text().find("::") != std::string::npos) {
      return false;
    }
    return !entry || (eventsByUse_->contains(word.name) && !scopes_.isDeclared(word, *scope_));
  }

  NodeId nodeFor(const Entry& entry, Identifier word) {
    Node node{NodeKind::Stop, word.range, word.range, {}, entry.number};
    switch (entry.kind) {
      case Entry::Kind::Variable:
        node.kind = NodeKind::Variable;
        node.name = idAt<NameId>(std::exchange(node.number, 0));
        break;
      case Entry::Kind::Definition:
        node.kind = NodeKind::Reference;
        break;
      case Entry::Kind::Tag:
        node.kind = NodeKind::Tag;
        break;
      case Entry::Kind::Builtin:
        node.kind = NodeKind::Builtin;
        break;
      case Entry::Kind::Unsupported:
        diagnostics_.error(word.range,
                           fmt::format("the built-in '{}' is not supported", word.range.text()));
        break;
      case Entry::Kind::Module:
      case Entry::Kind::Instance:
        diagnostics_.error(word.range, fmt::format("'{}' is a module", word.range.text()),
                           fmt::format("name a member of it, as in {}::P", word.range.text()));
    }
    return add(std::move(node));
  }

  NodeId reportUnknown(Identifier word) {
    std::vector<std::string> candidates = scopes_.namesIn(*scope_);
    for (const NameId name : bound_) {
      candidates.push_back(script_.names[name]);
    }
    diagnostics_.error(word.range, fmt::format("there is nothing named '{}'", word.range.text()),
                       suggestion(word.range.text(), candidates));
    budget_.spend(candidates.size());
    return add({NodeKind::Stop, word.range, word.range});
  }

  NodeId copyPattern(NodeId id) {
    Node node = script_.nodes[id];
    if (node.kind == NodeKind::Name) {
      return copyNameInPattern(node);
    }
    if (node.kind == NodeKind::Operation && node.op == Operator::Negate &&
        script_.nodes[node.operands.front()].kind == NodeKind::Number) {
      return add(
          {NodeKind::Number, node.range, node.sign, {}, -script_.nodes[node.operands[0]].number});
    }
    if (const char* const objection = objectionToPattern(id)) {
      diagnostics_.error(node.range, "this is not a pattern", objection);
      node.operands.clear();
    }
    for (NodeId& operand : node.operands) {
      operand = copyPattern(operand);
    }
    return add(std::move(node));
  }

  NodeId copyNameInPattern(const Node& node) {
    const Identifier word{node.name, node.sign};
    if (scopes_.isTag(word, *scope_)) {
      const std::optional<Entry> entry = scopes_.lookUp(word, *scope_);
      if (entry && entry->kind != Entry::Kind::Tag) {
        diagnostics_.error(word.range, "this is neither a channel nor a constructor");
      }
      return entry ? nodeFor(*entry, word) : reportUnknown(word);
    }
    if (const std::string_view name = word.range.text(); name == "True" || name == "False") {
      return add({NodeKind::Boolean, node.range, node.sign, {}, name == "True" ? 1 : 0});
    }
    // A definition captures variables by name, so none inside its `let` may have the same.
    const Entry variable{Entry::Kind::Variable, indexOf(variables_.intern({word.name, letDepth_}))};
    bindName(word.name, variable);
    const NodeId id = nodeFor(variable, word);
    specification_.nodes[id].range = node.range;
    return id;
  }

  const char* objectionToPattern(NodeId id) const {
    const Node& node = script_.nodes[id];
    const auto isOpen = [&](NodeId part) { return script_.nodes[part].kind != NodeKind::Sequence; };
    switch (node.kind) {
      case NodeKind::Number:
      case NodeKind::Boolean:
      case NodeKind::Character:
      case NodeKind::Dot:
      case NodeKind::Tuple:
      case NodeKind::Both:
      case NodeKind::Sequence:
        return nullptr;
      case NodeKind::Set:
        return node.operands.size() > 1 ? "only {} and {x} match sets" : nullptr;
      case NodeKind::Concatenation:
        return llvm::count_if(partsOf(node.kind, id, script_.nodes), isOpen) > 1
                   ? "only one of its parts may have any length"
                   : nullptr;
      default:
        return "a pattern is made of names, constants, dots, tuples, sequences, '^' and '@@'";
    }
  }

  void bindName(NameId name, const Entry& entry) {
    locals_[name].push_back(entry);
    bound_.push_back(name);
  }

  void unbindTo(std::size_t count) {
    for (; bound_.size() > count; bound_.pop_back()) {
      locals_[bound_.back()].pop_back();
    }
  }

  const Script& script_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Specification specification_;
  Scopes scopes_;
  std::optional<std::set<NameId>> eventsByUse_;
  Scope* scope_ = nullptr;
  /// The variables and local definitions in scope, by name and in order.
  std::map<NameId, std::vector<Entry>> locals_;
  std::vector<NameId> bound_;
  std::size_t letDepth_ = 0;
  Interner<NameId, std::pair<NameId, std::size_t>> variables_;
};

}  // namespace

Specification resolve(const Script& script, Diagnostics& diagnostics, Budget& budget) {
  Specification specification = Resolver(script, diagnostics, budget).run();
  diagnostics.stopOnErrors();
  findFreeVariables(specification, budget);
  findLooseChannels(specification, diagnostics);
  inferTypes(specification, diagnostics, budget);
  diagnostics.stopOnErrors();
  return specification;
}

}  // namespace lunsen::csp
