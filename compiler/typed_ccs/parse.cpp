#include "lunsen/compiler/typed_ccs/parse.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/typed_ccs/evaluate.h"
#include "lunsen/compiler/typed_ccs/parsing.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::typed_ccs {
namespace {

using TccsParsing = Parsing<lunsen_grammar::TccsLexer, Grammar>;

const Glossary& glossary() {
  static const Glossary words{{{"declaration", "a definition"},
                               {"agent", "an agent"},
                               {"composition", "an agent"},
                               {"prefixed", "an agent"},
                               {"simpleType", "a type"},
                               {"expression", "a value"},
                               {"negation", "a value"},
                               {"operand", "a value"},
                               {"primary", "a value"},
                               {"name", "a name"},
                               {"NAME", "a name"},
                               {"QUOTED", "a name"},
                               {"NUMERAL", "a number"},
                               {"SEND", "'!'"},
                               {"TAU", "'tau'"},
                               {"STRAY", "a stray character"}}};
  return words;
}

void addVariablesOf(const Expr& expr, std::vector<VariableId>& variables) {
  if (expr.kind == Expr::Kind::Variable) {
    variables.push_back(static_cast<VariableId>(expr.value));
  }
  for (const Expr& operand : expr.operands) {
    addVariablesOf(operand, variables);
  }
}

/// What the declarations have named.
struct Declared {
  Names<PortId> ports{"port"};
  Names<RegisterId> registers{"register"};
  Names<DefinitionId> agents{"agent"};
  Interner<std::uint32_t, Integer> choices;
};

class AgentBuilder {
public:
  AgentBuilder(DefinitionId owner, Program& program, Declared& declared, DataBuilder& data,
               Typing& typing)
      : owner_(owner), program_(program), declared_(declared), data_(data), typing_(typing) {}

  NodeId build(Grammar::AgentContext* tree) {
    return combine(Node::Kind::Sum, tree, tree->composition());
  }

private:
  NodeId add(Node node) {
    node.owner = owner_;
    for (const NodeId operand : node.operands) {
      llvm::append_range(node.free, program_.nodes[operand].free);
    }
    std::erase_if(node.free,
                  [&](VariableId each) { return llvm::is_contained(node.prefix.inputs, each); });
    addVariablesOf(node.prefix.index, node.free);
    for (const Expr& value : llvm::concat<Expr>(node.values, node.prefix.message)) {
      addVariablesOf(value, node.free);
    }
    sortUnique(node.free);
    return program_.nodes.add(std::move(node));
  }

  template <class Tree, class Part>
  NodeId combine(Node::Kind kind, Tree* tree, const std::vector<Part*>& parts) {
    Node node{kind, data_.rangeOf(tree)};
    for (Part* part : parts) {
      node.operands.push_back(build(part));
    }
    return parts.size() == 1 ? node.operands.front() : add(std::move(node));
  }

  NodeId build(Grammar::CompositionContext* tree) {
    return combine(Node::Kind::Parallel, tree, tree->prefixed());
  }

  /// In a loop, since a row of prefixes may be long.
  NodeId build(Grammar::PrefixedContext* tree) {
    const std::size_t outer = typing_.boundCount();
    std::vector<Node> row;
    for (const auto& [prefix, joint] : llvm::zip(tree->prefix(), tree->joints)) {
      row.push_back({.kind = Node::Kind::Prefix,
                     .range = data_.rangeOf(prefix),
                     .prefix = build(prefix, joint->getText() == "::")});
    }
    NodeId rest = tree->atom() != nullptr ? build(tree->atom()) : build(tree->conditional());
    for (Grammar::PostfixContext* postfix : tree->postfix()) {
      rest = add({.kind = Node::Kind::Mapped,
                  .range = data_.rangeOf(postfix),
                  .operands = {rest},
                  .ports = build(postfix)});
    }
    for (Node& node : llvm::reverse(row)) {
      node.operands = {rest};
      rest = add(std::move(node));
    }
    typing_.unbindTo(outer);
    return rest;
  }

  NodeId build(Grammar::ConditionalContext* tree) {
    Node node{Node::Kind::Conditional, data_.rangeOf(tree)};
    for (Grammar::ExpressionContext* condition : tree->expression()) {
      node.values.push_back(typing_.check(data_.build(condition), TypeId::Boolean));
    }
    for (Grammar::AgentContext* branch : tree->agent()) {
      node.operands.push_back(build(branch));
    }
    return add(std::move(node));
  }

  NodeId build(Grammar::AtomContext* tree) {
    const SourceRange range = data_.rangeOf(tree);
    if (tree->name() == nullptr) {
      return tree->agent() != nullptr ? build(tree->agent()) : add({Node::Kind::Sum, range});
    }
    const DefinitionId callee = declared_.agents[data_.rangeOf(tree->name())];
    std::vector<Expr> arguments = tree->primary() != nullptr
                                      ? std::vector{data_.build(tree->primary())}
                                      : data_.build(tree->expressions());
    return add({.kind = Node::Kind::Call,
                .range = range,
                .values = typing_.checkAll(std::move(arguments),
                                           program_.definitions[callee].parameters, range),
                .callee = callee});
  }

  std::map<PortId, std::optional<PortId>> build(Grammar::PostfixContext* tree) {
    std::map<PortId, std::optional<PortId>> ports;
    std::optional<PortId> replacement;
    for (Grammar::NameContext* name : tree->name()) {
      const PortId id = declared_.ports[data_.rangeOf(name)];
      if (tree->restricts == nullptr && !replacement) {
        replacement = id;
        continue;
      }
      const Port& own = program_.ports[id];
      const Port& other = program_.ports[replacement.value_or(id)];
      if (own.type != other.type || own.index != other.index) {
        failAt(data_.rangeOf(name),
               fmt::format("'{}' and '{}' have different types", other.name, own.name));
      }
      if (!ports.emplace(id, std::exchange(replacement, {})).second && tree->restricts == nullptr) {
        failAt(data_.rangeOf(name), fmt::format("'{}' is relabelled twice", own.name));
      }
    }
    return ports;
  }

  Prefix build(Grammar::PrefixContext* tree, bool isGlued) {
    Prefix prefix;
    if (tree->name() != nullptr) {
      prefix = buildExchange(tree);
    } else if (tree->word != nullptr) {
      prefix = buildWord(tree);
    }
    prefix.isGlued = isGlued;
    if (isGlued ? prefix.kind < Prefix::Kind::Read : prefix.kind > Prefix::Kind::Write) {
      failAt(data_.rangeOf(tree), isGlued ? "this is a step of its own, so '.' must follow it"
                                          : "this is only part of a step, so '::' must follow it");
    }
    return prefix;
  }

  Prefix buildWord(Grammar::PrefixContext* tree) {
    static const std::map<std::string, Prefix::Kind> kinds{
        {"skip", Prefix::Kind::Skip},       {"way", Prefix::Kind::Way},
        {"round", Prefix::Kind::Way},       {"pick", Prefix::Kind::Pick},
        {"offered", Prefix::Kind::Offered}, {"otherwise", Prefix::Kind::Otherwise}};
    const SourceRange range = data_.rangeOf(tree);
    const std::string word = tree->word->getText();
    if (!kinds.contains(word)) {
      failAt(range, fmt::format("'{}' needs a direction", word),
             fmt::format("write {0}! to send, and {0}? to receive", word));
    }
    Prefix prefix{kinds.at(word)};
    const bool picks = tree->parameter() != nullptr && tree->parameter()->type() != nullptr;
    if (picks != (prefix.kind == Prefix::Kind::Pick) ||
        (tree->NUMERAL() != nullptr) != (prefix.kind >= Prefix::Kind::Offered)) {
      failAt(range, "expected skip, way, pick(x: T), offered(1) or otherwise(1)");
    }
    if (picks) {
      prefix.type = data_.build(tree->parameter()->type());
      requireCodes(prefix.type, range);
      prefix.inputs = {typing_.bind(data_.rangeOf(tree->parameter()->name()), prefix.type)};
    } else if (tree->NUMERAL() != nullptr) {
      prefix.subject =
          declared_.choices.intern(DataBuilder::numberAt(range, tree->NUMERAL()->getText()));
    }
    return prefix;
  }

  Prefix buildExchange(Grammar::PrefixContext* tree) {
    const SourceRange range = data_.rangeOf(tree);
    const SourceRange name = data_.rangeOf(tree->name());
    const bool sends = tree->SEND() != nullptr;
    Prefix prefix;
    TypeId index{};
    if (tree->word == nullptr) {
      const Port& port = program_.ports[declared_.ports[name]];
      const auto receives = tree->exact != nullptr ? Prefix::Kind::Match : Prefix::Kind::Receive;
      prefix = {.kind = sends ? Prefix::Kind::Send : receives,
                .subject = indexOf(declared_.ports[name]),
                .type = port.type};
      index = port.index;
    } else if (tree->word->getText() == (sends ? "write" : "read") && tree->exact == nullptr) {
      const Register& cell = program_.registers[declared_.registers[name]];
      prefix = {.kind = sends ? Prefix::Kind::Write : Prefix::Kind::Read,
                .subject = indexOf(declared_.registers[name]),
                .type = cell.type};
      index = cell.index;
    } else {
      failAt(range, "a register is used as in 'read x?v' and 'write x!v'");
    }
    prefix.index = typing_.checkAll(data_.build(tree->expressions()), {&index, 1}, range).front();
    if (sends || tree->exact != nullptr) {
      prefix.message = typing_.checkAll(tree->expression() == nullptr
                                            ? std::vector<Expr>{}
                                            : std::vector{data_.build(tree->expression())},
                                        partsOfMessage(prefix.type, program_.types), range);
    } else if (tree->inputs() != nullptr) {
      prefix.inputs = bindInputs(tree->inputs(), prefix.type);
    }
    return prefix;
  }

  std::vector<VariableId> bindInputs(Grammar::InputsContext* tree, TypeId type) {
    const std::vector<Grammar::NameContext*> names = tree->name();
    const std::vector<TypeId> types =
        names.size() == 1 ? std::vector{type} : program_.types[type].parts;
    if (names.size() != types.size()) {
      failAt(data_.rangeOf(tree),
             fmt::format("{} cannot take a value of type {}", counted(names.size(), "variable"),
                         program_.types.describe(type)));
    }
    std::vector<VariableId> inputs;
    for (const auto& [name, own] : llvm::zip(names, types)) {
      inputs.push_back(typing_.bind(data_.rangeOf(name), own));
    }
    return inputs;
  }

  void requireCodes(TypeId type, SourceRange range) const {
    if (!program_.types.hasCodes(type)) {
      failAt(range, "this type may have at most " + counted(Types::mostValues, "value"));
    }
  }

  DefinitionId owner_;
  Program& program_;
  Declared& declared_;
  DataBuilder& data_;
  Typing& typing_;
};

class ProgramBuilder {
public:
  explicit ProgramBuilder(SourceRange text) : program_{text} {}

  /// Names first and meanings after, because definitions stand in any order.
  void declareAll(Grammar::FileContext* tree, const AntlrText& text) {
    data_.readFrom(text);
    std::map<std::string, std::vector<Grammar::DeclarationContext*>> byWord;
    for (Grammar::DeclarationContext* declaration : tree->declaration()) {
      byWord[declaration->word == nullptr ? "" : declaration->word->getText()].push_back(
          declaration);
    }
    llvm::for_each(byWord["type"], std::bind_front(&DataBuilder::declareType, &data_));
    for (Grammar::DeclarationContext* type : byWord["type"]) {
      data_.typeNamed(type->name());
    }
    llvm::for_each(byWord["port"], std::bind_front(&ProgramBuilder::declarePorts, this));
    if (byWord["port"].empty()) {
      declarePortsByUse(tree);
    }
    llvm::for_each(byWord["register"], std::bind_front(&ProgramBuilder::declareRegister, this));
    llvm::for_each(byWord[""], std::bind_front(&ProgramBuilder::declareAgent, this));
    for (const DefinitionId id : program_.definitions.ids()) {
      Grammar::DeclarationContext* const definition = byWord[""][indexOf(id)];
      define(id, parameterNamesOf(definition), definition->agent());
    }
  }

  Program finish(Grammar::AgentContext* root, const AntlrText& text) && {
    data_.readFrom(text);
    program_.root = program_.definitions.add({.range = text.rangeOf(root)});
    define(program_.root, {}, root);
    return std::move(program_);
  }

private:
  void declarePorts(Grammar::DeclarationContext* tree) {
    for (Grammar::SlotContext* slot : tree->slot()) {
      const SourceRange name = data_.rangeOf(slot->name());
      const TypeId index = data_.indexTypeOf(slot->type(), name);
      declared_.ports.declare(name,
                              program_.ports.add({nameAt(name), index, data_.build(tree->type())}));
    }
  }

  /// As the paper's example takes for granted, one that is used with a value carries a boolean.
  void declarePortsByUse(Grammar::FileContext* tree) {
    std::map<std::string, PortId> known;
    for (auto* found : antlr4::tree::Trees::findAllRuleNodes(tree, Grammar::RulePrefix)) {
      auto* const use = dynamic_cast<Grammar::PrefixContext*>(found);
      if (use->name() == nullptr || use->word != nullptr) {
        continue;
      }
      const SourceRange name = data_.rangeOf(use->name());
      if (!known.contains(nameAt(name))) {
        known[nameAt(name)] = program_.ports.add({nameAt(name)});
        declared_.ports.declare(name, known[nameAt(name)]);
      }
      if (use->expression() != nullptr || use->inputs() != nullptr) {
        program_.ports[known[nameAt(name)]].type = TypeId::Boolean;
      }
    }
  }

  void declareRegister(Grammar::DeclarationContext* tree) {
    const SourceRange name = data_.rangeOf(tree->slot(0)->name());
    Register cell{nameAt(name), data_.indexTypeOf(tree->slot(0)->type(), name),
                  data_.build(tree->type())};
    for (Grammar::MarkContext* mark : marksOf(tree)) {
      if (mark->getText() != "get" && mark->getText() != "put") {
        failAt(data_.rangeOf(mark), "expected 'get' or 'put'");
      }
      (mark->getText() == "get" ? cell.isReadable : cell.isWritable) = true;
    }
    const Types& types = program_.types;
    const std::uint64_t count = types.valueCount(cell.index);
    const bool isSeen = cell.isReadable || cell.isWritable;
    if (types.valueCount(cell.type) > (isSeen ? mostListedValues / count : Types::mostValues)) {
      failAt(name, "this register has too many values");
    }
    for (Expr& value : data_.build(tree->expressions())) {
      cell.initial.push_back(evaluate(typing_.check(std::move(value), cell.type), {}, types));
    }
    if (cell.initial.size() != 1 && cell.initial.size() != count) {
      failAt(data_.rangeOf(tree->expressions()), "expected one value, or one for each element");
    }
    cell.initial.resize(count, cell.initial.front());
    declared_.registers.declare(name, program_.registers.add(std::move(cell)));
  }

  static std::vector<Grammar::MarkContext*> marksOf(Grammar::DeclarationContext* tree) {
    return tree->marks() == nullptr ? std::vector<Grammar::MarkContext*>{} : tree->marks()->mark();
  }

  std::vector<SourceRange> parameterNamesOf(Grammar::DeclarationContext* tree) const {
    std::vector<SourceRange> names;
    if (Grammar::ParametersContext* const written = tree->parameters()) {
      for (Grammar::ParameterContext* parameter : written->parameter()) {
        names.push_back(data_.rangeOf(parameter->name()));
      }
      if (written->name() != nullptr) {
        names.push_back(data_.rangeOf(written->name()));
      }
    }
    return names;
  }

  /// Each has its own, or one after them all gives the tuple of theirs.
  std::vector<TypeId> parameterTypesOf(Grammar::DeclarationContext* tree) {
    const std::size_t count = parameterNamesOf(tree).size();
    std::vector<TypeId> types;
    if (tree->type() != nullptr) {
      const TypeId whole = data_.build(tree->type());
      types = count == 1 ? std::vector{whole} : program_.types[whole].parts;
    }
    for (Grammar::ParameterContext* parameter :
         count == 0 ? std::vector<Grammar::ParameterContext*>{} : tree->parameters()->parameter()) {
      if (parameter->type() != nullptr) {
        types.push_back(data_.build(parameter->type()));
      }
    }
    if (types.size() != count) {
      failAt(data_.rangeOf(tree->name()), "each parameter needs one type",
             "write K(x: T, y: U), or K(x, y): T * U");
    }
    return types;
  }

  void declareAgent(Grammar::DeclarationContext* tree) {
    static const std::map<std::string, Definition::Role> roles{
        {"ends", Definition::Role::Ends},
        {"faults", Definition::Role::Faults},
        {"idle", Definition::Role::Idle},
        {"serving", Definition::Role::Serving}};
    const SourceRange name = data_.rangeOf(tree->name());
    Definition definition{nameAt(name), name, parameterTypesOf(tree)};
    for (Grammar::MarkContext* mark : marksOf(tree)) {
      if (roles.contains(mark->getText())) {
        definition.role = roles.at(mark->getText());
      } else if (mark->NAME()->getText() == "at" && mark->NUMERAL() != nullptr) {
        definition.place = DataBuilder::numberAt(data_.rangeOf(mark), mark->NUMERAL()->getText());
      } else {
        failAt(data_.rangeOf(mark), "expected 'ends', 'faults', 'idle', 'serving' or 'at 1'");
      }
    }
    declared_.agents.declare(name, program_.definitions.add(std::move(definition)));
  }

  void define(DefinitionId id, const std::vector<SourceRange>& parameters,
              Grammar::AgentContext* body) {
    typing_.beginDefinition();
    Names<bool> seen("parameter");
    for (const auto& [name, type] : llvm::zip(parameters, program_.definitions[id].parameters)) {
      seen.declare(name, true);
      typing_.bind(name, type);
    }
    program_.definitions[id].body =
        AgentBuilder(id, program_, declared_, data_, typing_).build(body);
    program_.definitions[id].variableCount = typing_.variableCount();
  }

  Program program_;
  Declared declared_;
  DataBuilder data_{program_.types};
  Typing typing_{program_.types};
};

}  // namespace

Program parseProgram(SourceRange text, std::optional<SourceRange> root, Diagnostics& diagnostics) {
  TccsParsing file(text);
  Grammar::FileContext* const tree =
      file.parse(&Grammar::file, Grammar::RuleFile, glossary(), diagnostics);
  ProgramBuilder builder(text);
  builder.declareAll(tree, file);
  if (root) {
    TccsParsing own(*root);
    auto* lone = own.parse(&Grammar::loneAgent, Grammar::RuleLoneAgent, glossary(), diagnostics);
    return std::move(builder).finish(lone->agent(), own);
  }
  if (tree->agent() == nullptr) {
    failAt({text.file, text.begin, text.begin}, "this file does not say which agent to run",
           "begin it as in 'K(true) where', or give --agent");
  }
  return std::move(builder).finish(tree->agent(), file);
}

}  // namespace lunsen::typed_ccs
