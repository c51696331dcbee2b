#include "lunsen/compiler/lunsen/syntax/parse.h"

#include <llvm/ADT/STLExtras.h>
#include <lunsen/grammar/LunsenLexer.h>
#include <lunsen/grammar/LunsenParser.h>

#include "lunsen/compiler/lunsen/syntax/foreign.h"
#include "lunsen/compiler/lunsen/syntax/layout.h"
#include "lunsen/compiler/lunsen/syntax/soft_keywords.h"
#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen {
namespace {

using Grammar = lunsen_grammar::LunsenParser;
using LunsenParsing = Parsing<lunsen_grammar::LunsenLexer, Grammar>;
using ExprKind = ast::Expr::Kind;
using Form = decltype(ast::Command::form);

/// A chain of operators is flat in the grammar but deep as a tree.
constexpr std::uint32_t greatestHeight = 1000;

const Glossary& glossary() {
  static const Glossary glossary{.words = wordsOfLunsen(), .advice = programAdvice()};
  return glossary;
}

Operator binaryOperator(const antlr4::Token& token) {
  switch (token.getType()) {
    case Grammar::AT_MOST:
      return Operator::AtMost;
    case Grammar::AT_LEAST:
      return Operator::AtLeast;
    case Grammar::DIFFERS:
      return Operator::NotEqual;
    default:
      break;
  }
  auto op = Operator::Or;
  while (spellingOf(op) != token.getText()) {
    op = idAt<Operator>(indexOf(op) + 1);
  }
  return op;
}

bool isInThePaper(Operator op) {
  return isLogical(op) || isNeighbour(op) || op == Operator::Equal || op == Operator::AtMost;
}

/// Turns a parse tree into a syntax tree, and notes what goes beyond the paper.
class Builder {
public:
  Builder(LunsenParsing& text, Diagnostics& diagnostics) : text_(text), diagnostics_(diagnostics) {}

  ast::Program program(Grammar::ProgramContext* tree) && {
    ast::Routine main = routine(tree);
    if (tree->last == nullptr) {
      additions_.push_back({main.name.range, "a program without ';' after 'endprog'"});
    }
    return {std::move(main), std::move(additions_)};
  }

  ast::Routine module(Grammar::ModuleContext* tree) { return declarationsOf(tree); }

  ast::Expr build(Grammar::ExpressionContext* tree) {
    const std::vector<Grammar::ConjunctionContext*> operands = tree->conjunction();
    return implication(operands, tree->operators);
  }

  ast::Type build(Grammar::TypeContext* tree) { return usedType(tree, anyType(tree)); }

  ast::Command build(Grammar::CommandContext* tree) {
    if (auto* block = dynamic_cast<Grammar::BlockContext*>(tree)) {
      return build(block->sequence());
    }
    if (auto* communication = dynamic_cast<Grammar::CommunicationContext*>(tree)) {
      return build(communication->event());
    }
    return {text_.rangeOf(tree), formOf(tree)};
  }

  void add(Grammar::DeclarationContext* tree, ast::Routine& into) { declare(tree, into); }

private:
  template <class Node>
  void noteAddition(Node* node, std::string what) {
    additions_.push_back({text_.rangeOf(node), std::move(what)});
  }

  void noteEmptyBrackets(antlr4::ParserRuleContext* tree) {
    const auto isEmptyPair = [](antlr4::tree::ParseTree* left, antlr4::tree::ParseTree* right) {
      return left->children.empty() && right->children.empty() && right->getText() == ")";
    };
    const auto opening = std::ranges::adjacent_find(tree->children, isEmptyPair);
    if (opening != tree->children.end()) {
      noteAddition(dynamic_cast<antlr4::tree::TerminalNode*>(*opening), "empty brackets");
    }
  }

  template <class Node>
  ast::Name nameOf(Node* node) const {
    const SourceRange range = text_.rangeOf(node);
    std::string_view word = range.text();
    while (word.size() > 1 && word.front() == '0') {
      word.remove_prefix(1);
    }
    return {std::string(word), range};
  }

  template <class Tree>
  auto buildAll(const std::vector<Tree*>& trees) {
    std::vector<decltype(build(trees.front()))> built;
    built.reserve(trees.size());
    for (Tree* tree : trees) {
      built.push_back(build(tree));
    }
    return built;
  }

  template <class Tree>
  auto buildIfPresent(Tree* tree) {
    return tree == nullptr ? std::nullopt : std::optional(build(tree));
  }

  // Declarations

  template <class Tree>
  ast::Routine declarationsOf(Tree* tree) {
    ast::Routine result{.name = nameOf(tree->name())};
    for (Grammar::DeclarationContext* declaration : tree->declaration()) {
      declare(declaration, result);
    }
    return result;
  }

  template <class Tree>
  ast::Routine routine(Tree* tree) {
    ast::Routine result = declarationsOf(tree);
    result.body = build(tree->sequence());
    return result;
  }

  void declare(Grammar::DeclarationContext* tree, ast::Routine& into) {
    if (auto* type = dynamic_cast<Grammar::TypeDeclarationContext*>(tree)) {
      into.types.push_back({nameOf(type->name()), definedType(type->type())});
    } else if (auto* constant = dynamic_cast<Grammar::ConstantDeclarationContext*>(tree)) {
      noteAddition(tree->start, "'const'");
      into.constants.push_back({nameOf(constant->name()), build(constant->expression())});
    } else if (auto* variable = dynamic_cast<Grammar::VariableDeclarationContext*>(tree)) {
      declareVariables(variable, into);
    } else if (auto* port = dynamic_cast<Grammar::PortDeclarationContext*>(tree)) {
      into.ports.push_back(build(port));
    } else if (auto* procedure = dynamic_cast<Grammar::ProcedureDeclarationContext*>(tree)) {
      noteEmptyBrackets(procedure);
      into.procedures.push_back(routine(procedure));
      into.procedures.back().parameters = buildAll(procedure->parameter());
      into.procedures.back().closing = text_.rangeOf(procedure->closing);
    } else if (auto* paths = dynamic_cast<Grammar::PathDeclarationContext*>(tree)) {
      noteAddition(tree->start, "'path'");
      into.paths.push_back(text_.rangeOf(paths->pathExpression()));
    } else if (auto* invariant = dynamic_cast<Grammar::InvariantDeclarationContext*>(tree)) {
      noteAddition(tree->start, "'invariant'");
      into.invariants.push_back({nameOf(invariant->name()), build(invariant->expression())});
    } else if (auto* function = dynamic_cast<Grammar::FunctionDeclarationContext*>(tree)) {
      noteAddition(tree->start, "'function'");
      into.functions.push_back({nameOf(function->name()), buildAll(function->formal()),
                                build(function->type()), build(function->expression())});
    } else if (auto* formula = dynamic_cast<Grammar::FormulaDeclarationContext*>(tree)) {
      into.formulas.push_back(build(formula));
    } else if (auto* use = dynamic_cast<Grammar::UseDeclarationContext*>(tree)) {
      noteAddition(tree->start, "'use'");
      llvm::append_range(into.modules, buildAll(use->name()));
    }
  }

  void declareVariables(Grammar::VariableDeclarationContext* tree, ast::Routine& into) {
    const std::string access = tree->access == nullptr ? "" : tree->access->getText();
    const ast::VariableDeclaration shared{.readable = access.starts_with("read"),
                                          .writable = access.ends_with("write"),
                                          .type = build(tree->type()),
                                          .initial = buildIfPresent(tree->expression())};
    const std::vector<Grammar::NameContext*> names = tree->name();
    for (Grammar::NameContext* name : names) {
      into.variables.emplace_back(shared).name = nameOf(name);
    }
    if (names.size() > 1) {
      noteAddition(names[1], "several variables in one declaration");
    }
    if (shared.initial && shared.initial->kind == ExprKind::List) {
      const std::vector<ast::Expr>& items = shared.initial->operands;
      if (const auto row = std::ranges::find(items, ExprKind::List, &ast::Expr::kind);
          row != items.end()) {
        additions_.push_back({row->range, "braces around a row"});
      }
    }
  }

  ast::FormulaDeclaration build(Grammar::FormulaDeclarationContext* tree) {
    using Fairness = ast::FormulaDeclaration::Fairness;
    noteAddition(tree->word, "'" + tree->word->getText() + "'");
    const Fairness ifFair = tree->strongly == nullptr ? Fairness::Weak : Fairness::Strong;
    return {nameOf(tree->name()), tree->word->getText() == "ltl",
            tree->fair == nullptr ? Fairness::None : ifFair, text_.rangeOf(tree->formula())};
  }

  ast::Name build(Grammar::NameContext* tree) const { return nameOf(tree); }

  ast::Parameter build(Grammar::FormalContext* tree) {
    return {nameOf(tree->name()), ast::Mode::In, build(tree->type())};
  }

  ast::PortDeclaration build(Grammar::PortDeclarationContext* tree) {
    ast::PortDeclaration port{.name = nameOf(tree->name()),
                              .visible = tree->VISIBLE() != nullptr,
                              .type = buildIfPresent(tree->type())};
    if (tree->indexTypes() != nullptr) {
      noteAddition(tree->name(), "an array of ports");
      port.dimensions = buildAll(tree->indexTypes()->type());
    } else if (!port.type) {
      noteAddition(tree->name(), "a port without a value");
    }
    if (Grammar::BufferingContext* buffering = tree->buffering()) {
      noteAddition(buffering, "'buffer'");
      port.capacity = build(buffering->sum());
      for (const antlr4::Token* manner : buffering->manners) {
        (manner->getText() == "lossy" ? port.isLossy : port.isUnordered) = true;
      }
    }
    return port;
  }

  ast::Parameter build(Grammar::ParameterContext* tree) {
    static const std::map<std::string, ast::Mode> modes{{"in", ast::Mode::In},
                                                        {"out", ast::Mode::Out},
                                                        {"inout", ast::Mode::InOut},
                                                        {"ref", ast::Mode::Ref},
                                                        {"port", ast::Mode::Port}};
    const ast::Mode mode = modes.at(tree->usage->getText());
    if (mode == ast::Mode::Port) {
      noteAddition(tree->usage, "a port as a parameter");
    } else if (mode == ast::Mode::Ref) {
      noteAddition(tree->usage, "'ref'");
    }
    return {nameOf(tree->name()), mode, buildIfPresent(tree->type())};
  }

  // Types

  /// A type that is used, where the paper allows only a name.
  template <class Tree>
  ast::Type usedType(Tree* tree, ast::Type type) {
    if (type.kind != ast::Type::Kind::Named) {
      noteAddition(tree, "a type written in place");
    }
    return type;
  }

  ast::Type build(Grammar::SimpleTypeContext* tree) { return usedType(tree, anyType(tree)); }

  ast::Type definedType(Grammar::TypeContext* tree) {
    ast::Type type = anyType(tree);
    if (type.kind == ast::Type::Kind::Named) {
      noteAddition(tree, "a second name for a type");
    }
    return type;
  }

  ast::Type anyType(Grammar::TypeContext* tree) {
    const std::vector<Grammar::SimpleTypeContext*> parts = tree->simpleType();
    if (parts.size() == 1) {
      return anyType(parts.front());
    }
    return {.kind = ast::Type::Kind::Tuple, .range = text_.rangeOf(tree), .parts = buildAll(parts)};
  }

  ast::Type anyType(Grammar::SimpleTypeContext* tree) {
    ast::Type type{.range = text_.rangeOf(tree)};
    if (auto* named = dynamic_cast<Grammar::NamedTypeContext*>(tree)) {
      type.names = {nameOf(named->name())};
    } else if (auto* range = dynamic_cast<Grammar::RangeTypeContext*>(tree)) {
      noteAddition(tree, "a range");
      type.kind = ast::Type::Kind::Range;
      type.bounds = buildAll(range->sum());
    } else if (auto* enumeration = dynamic_cast<Grammar::EnumerationTypeContext*>(tree)) {
      type.kind = ast::Type::Kind::Enumeration;
      type.ordered = enumeration->ORDERED() != nullptr;
      type.names = buildAll(enumeration->constant());
    } else if (auto* array = dynamic_cast<Grammar::ArrayTypeContext*>(tree)) {
      type.kind = ast::Type::Kind::Array;
      type.parts = buildAll(array->indexTypes()->type());
      type.parts.push_back(build(array->type()));
    } else if (auto* bracketed = dynamic_cast<Grammar::BracketedTypeContext*>(tree)) {
      noteAddition(tree, "brackets around a type");
      return anyType(bracketed->type());
    } else {
      return dataType(tree);
    }
    return type;
  }

  ast::Type dataType(Grammar::SimpleTypeContext* tree) {
    noteAddition(tree->start, "'" + tree->start->getText() + "'");
    ast::Type type{.kind = ast::Type::Kind::Record, .range = text_.rangeOf(tree)};
    if (auto* set = dynamic_cast<Grammar::SetTypeContext*>(tree)) {
      type.kind = ast::Type::Kind::Set;
      type.parts = {build(set->type())};
    } else if (auto* queue = dynamic_cast<Grammar::QueueTypeContext*>(tree)) {
      type.kind = ast::Type::Kind::Queue;
      type.bounds = {build(queue->expression())};
      type.parts = {build(queue->type())};
    } else {
      for (Grammar::FieldContext* field :
           dynamic_cast<Grammar::RecordTypeContext&>(*tree).field()) {
        llvm::append_range(type.names, buildAll(field->name()));
        type.parts.resize(type.names.size(), build(field->type()));
      }
    }
    return type;
  }

  ast::Name build(Grammar::ConstantContext* tree) const { return nameOf(tree); }

  // Commands

  template <class Group>
  static ast::Command grouped(std::vector<ast::Command> commands) {
    if (commands.size() == 1) {
      return std::move(commands.front());
    }
    const SourceRange range = commands.front().range.through(commands.back().range);
    return {range, Group{std::move(commands)}};
  }

  ast::Command build(Grammar::SequenceContext* tree) {
    if (tree->last != nullptr) {
      noteAddition(tree->last, "a ';' with no command after it");
    }
    std::vector<ParGroup> layout;
    for (Grammar::ParallelContext* parallel : tree->parallel()) {
      layout.push_back(layoutOf(parallel));
    }
    warnAboutParLayout(layout, diagnostics_);
    return grouped<ast::Sequence>(buildAll(tree->parallel()));
  }

  ParGroup layoutOf(Grammar::ParallelContext* tree) const {
    if (tree->children.empty()) {  // It is folded, so it is one command.
      return {.branches = {text_.rangeOf(tree)}};
    }
    ParGroup group;
    for (antlr4::tree::ParseTree* child : tree->children) {
      if (auto* par = dynamic_cast<antlr4::tree::TerminalNode*>(child)) {
        group.pars.push_back(text_.rangeOf(par));
      } else {
        group.branches.push_back(text_.rangeOf(dynamic_cast<Grammar::CommandContext*>(child)));
      }
    }
    return group;
  }

  ast::Command build(Grammar::ParallelContext* tree) {
    return grouped<ast::Parallel>(buildAll(text_.unfolded(tree, &Grammar::parallel)->command()));
  }

  Form formOf(Grammar::CommandContext* tree) {
    if (auto* assignment = dynamic_cast<Grammar::AssignmentContext*>(tree)) {
      return ast::Assignment{build(assignment->reference()), build(assignment->expression())};
    }
    if (auto* call = dynamic_cast<Grammar::CallContext*>(tree)) {
      noteEmptyBrackets(call);
      return ast::Call{nameOf(call->name()), build(call->expressions())};
    }
    if (auto* conditional = dynamic_cast<Grammar::ConditionalContext*>(tree)) {
      return conditionalOf(conditional);
    }
    if (auto* choice = dynamic_cast<Grammar::ChoiceContext*>(tree)) {
      return ast::When{buildAll(choice->alternative())};
    }
    if (auto* loop = dynamic_cast<Grammar::WhileLoopContext*>(tree)) {
      return ast::While{build(loop->expression()), build(loop->sequence())};
    }
    if (auto* test = dynamic_cast<Grammar::TestContext*>(tree)) {
      return ast::Test{nameOf(test->word), build(test->expression())};
    }
    if (auto* labelled = dynamic_cast<Grammar::LabelledContext*>(tree)) {
      noteAddition(labelled->name(), "a label");
      return ast::Labelled{nameOf(labelled->name()), build(labelled->expressions()),
                           build(labelled->command())};
    }
    if (dynamic_cast<Grammar::SkipContext*>(tree) != nullptr) {
      return ast::Skip{};
    }
    return addedFormOf(tree);
  }

  /// One that begins with a word of our own.
  Form addedFormOf(Grammar::CommandContext* tree) {
    noteAddition(tree->start, "'" + tree->start->getText() + "'");
    if (auto* either = dynamic_cast<Grammar::EitherBlockContext*>(tree)) {
      return eitherOf(either);
    }
    if (auto* choose = dynamic_cast<Grammar::ChooseBlockContext*>(tree)) {
      return chooseOf(choose);
    }
    if (auto* loop = dynamic_cast<Grammar::ForLoopContext*>(tree)) {
      return ast::For{loop->word->getText() == "parfor", build(loop->binder()),
                      build(loop->sequence())};
    }
    if (auto* loop = dynamic_cast<Grammar::EndlessLoopContext*>(tree)) {
      return ast::Repeat{build(loop->sequence()), text_.rangeOf(tree->start)};
    }
    if (auto* loop = dynamic_cast<Grammar::RepeatLoopContext*>(tree)) {
      return ast::Repeat{build(loop->sequence()), text_.rangeOf(loop->word),
                         build(loop->expression())};
    }
    if (auto* atomic = dynamic_cast<Grammar::AtomicBlockContext*>(tree)) {
      return ast::Atomic{build(atomic->sequence())};
    }
    if (auto* idling = dynamic_cast<Grammar::IdlingContext*>(tree)) {
      return ast::Idle{build(idling->command())};
    }
    throw std::logic_error("a command of the grammar has no syntax tree");
  }

  ast::If conditionalOf(Grammar::ConditionalContext* tree) {
    ast::If conditional{.maySkip = tree->word != nullptr};
    if (conditional.maySkip) {
      noteAddition(tree->word, "'then'");
    }
    conditional.branches.push_back({build(tree->expression()), build(tree->sequence(0))});
    std::ranges::move(
        conditional.maySkip ? buildAll(tree->furtherBranch()) : buildAll(tree->branch()),
        std::back_inserter(conditional.branches));
    conditional.otherwise = buildIfPresent(tree->otherwise);
    return conditional;
  }

  ast::Either eitherOf(Grammar::EitherBlockContext* tree) {
    ast::Either either;
    for (Grammar::SequenceContext* sequence : tree->sequence()) {
      ast::Option option{text_.rangeOf(tree->words[either.options.size()]), build(sequence)};
      if (sequence == tree->otherwise) {
        either.otherwise = std::move(option);
      } else {
        either.options.push_back(std::move(option));
      }
    }
    return either;
  }

  ast::Choose chooseOf(Grammar::ChooseBlockContext* tree) {
    const SourceRange last = tree->expression() != nullptr ? text_.rangeOf(tree->expression())
                                                           : text_.rangeOf(tree->binder().back());
    ast::Choose choose{text_.rangeOf(tree).through(last), buildAll(tree->binder()),
                       buildIfPresent(tree->expression()), build(tree->body)};
    if (tree->otherwise != nullptr) {
      choose.otherwise = ast::Option{text_.rangeOf(tree->word), build(tree->otherwise)};
    }
    return choose;
  }

  ast::Binder build(Grammar::BinderContext* tree) {
    if (tree->type() == nullptr) {
      return {.name = nameOf(tree->name()), .set = build(tree->sum())};
    }
    return {nameOf(tree->name()), std::make_shared<ast::Type>(build(tree->type()))};
  }

  ast::Branch build(Grammar::BranchContext* tree) {
    return {build(tree->expression()), build(tree->sequence())};
  }

  ast::Branch build(Grammar::FurtherBranchContext* tree) {
    return {build(tree->expression()), build(tree->sequence())};
  }

  ast::Alternative build(Grammar::AlternativeContext* tree) {
    if (tree->expression() != nullptr) {
      noteAddition(tree->expression(), "a condition on an alternative");
    }
    return {buildIfPresent(tree->expression()), build(tree->event()), build(tree->sequence())};
  }

  ast::Command build(Grammar::EventContext* tree) {
    const SourceRange range = text_.rangeOf(tree);
    if (tree->TAU() != nullptr) {
      return {range, ast::Tau{}};
    }
    if (tree->SEND() != nullptr) {
      return {range, ast::Send{build(tree->port), buildIfPresent(tree->expression())}};
    }
    if (tree->target != nullptr && !tree->target->selector().empty()) {
      noteAddition(tree->target, "receiving into an array element");
    }
    return {range, ast::Receive{build(tree->port), buildIfPresent(tree->target)}};
  }

  // Expressions

  static ast::Expr node(ast::Expr expr, std::vector<ast::Expr> operands) {
    for (const ast::Expr& operand : operands) {
      expr.height = std::max(expr.height, operand.height + 1);
    }
    if (expr.height > greatestHeight) {
      failAt(expr.range, "this expression is too long",
             "brackets around its parts make it shallower");
    }
    expr.operands = std::move(operands);
    return expr;
  }

  static ast::Expr unaryNode(ast::Expr expr, ast::Expr operand) {
    std::vector<ast::Expr> operands;
    operands.push_back(std::move(operand));
    return node(std::move(expr), std::move(operands));
  }

  ast::Expr operation(Operator op, const antlr4::Token* token, SourceRange range) {
    if (!isInThePaper(op)) {
      noteAddition(token, "'" + token->getText() + "'");
    }
    return {.kind = ExprKind::Operation, .range = range, .name = nameOf(token), .op = op};
  }

  static ast::Expr binaryNode(ast::Expr expr, ast::Expr left, ast::Expr right) {
    std::vector<ast::Expr> operands;
    operands.push_back(std::move(left));
    operands.push_back(std::move(right));
    return node(std::move(expr), std::move(operands));
  }

  using Operators = std::span<antlr4::Token* const>;

  template <class Operand>
  ast::Expr chain(ast::Expr left, Operators operators, std::span<Operand* const> rest) {
    for (std::size_t index = 0; index < rest.size(); ++index) {
      const antlr4::Token* token = operators[index];
      const SourceRange range = left.range.through(text_.rangeOf(rest[index]));
      const bool isMembership = token->getText() == "in";
      if (isMembership) {
        noteAddition(token, "'in'");
      }
      ast::Expr joint = isMembership ? ast::Expr{ExprKind::Membership, range, nameOf(token)}
                                     : operation(binaryOperator(*token), token, range);
      left = binaryNode(std::move(joint), std::move(left), build(rest[index]));
    }
    return left;
  }

  template <class Tree, class Operand>
  ast::Expr chain(Tree* tree, const std::vector<Operand*>& operands) {
    return chain(build(operands.front()), tree->operators, std::span(operands).subspan(1));
  }

  /// `implies` groups to the right, and `a implies b` is `not a or b`.
  ast::Expr implication(std::span<Grammar::ConjunctionContext* const> operands,
                        Operators operators) {
    std::optional<ast::Expr> conclusion;
    for (std::size_t end = operands.size(); end > 0;) {
      std::size_t first = end - 1;
      while (first > 0 && operators[first - 1]->getText() == "or") {
        --first;
      }
      ast::Expr part = chain(build(operands[first]), operators.subspan(first),
                             operands.subspan(first + 1, end - first - 1));
      conclusion = conclusion
                       ? implying(std::move(part), operators[end - 1], std::move(*conclusion))
                       : std::move(part);
      end = first;
    }
    return std::move(*conclusion);
  }

  ast::Expr implying(ast::Expr premise, const antlr4::Token* word, ast::Expr conclusion) {
    noteAddition(word, "'implies'");
    const ast::Expr negation = operation(Operator::Not, word, premise.range);
    const ast::Expr either = operation(Operator::Or, word, premise.range.through(conclusion.range));
    return binaryNode(either, unaryNode(negation, std::move(premise)), std::move(conclusion));
  }

  template <class Tree>
  ast::Expr negated(Tree* tree) {
    return unaryNode(operation(Operator::Not, tree->start, text_.rangeOf(tree)),
                     build(tree->negation()));
  }

  ast::Expr build(Grammar::ConjunctionContext* tree) { return chain(tree, tree->negation()); }
  ast::Expr build(Grammar::SumContext* tree) { return chain(tree, tree->product()); }
  ast::Expr build(Grammar::ProductContext* tree) { return chain(tree, tree->operand()); }

  ast::Expr build(Grammar::NegationContext* tree) {
    return tree->comparison() != nullptr ? build(tree->comparison()) : negated(tree);
  }

  ast::Expr build(Grammar::ComparandContext* tree) {
    return tree->sum() != nullptr ? build(tree->sum()) : negated(tree);
  }

  ast::Expr build(Grammar::ComparisonContext* tree) {
    const std::vector<Grammar::ComparandContext*> rest = tree->comparand();
    return chain(build(tree->sum()), tree->operators, std::span(rest));
  }

  ast::Expr build(Grammar::OperandContext* tree) {
    const SourceRange range = text_.rangeOf(tree);
    if (auto* named = dynamic_cast<Grammar::NamedContext*>(tree)) {
      return build(named->reference());
    }
    if (auto* bracketed = dynamic_cast<Grammar::BracketedContext*>(tree)) {
      return selected(bracketedValue(bracketed), bracketed->selector());
    }
    if (auto* prefixed = dynamic_cast<Grammar::PrefixedContext*>(tree)) {
      static const std::map<std::string, Operator> operators{
          {"succ", Operator::Succ}, {"pred", Operator::Pred}, {"-", Operator::Negate}};
      const Operator op = operators.at(prefixed->word->getText());
      return unaryNode(operation(op, prefixed->word, range), build(prefixed->operand()));
    }
    if (auto* projection = dynamic_cast<Grammar::ProjectionContext*>(tree)) {
      return unaryNode({ExprKind::Projection, range, nameOf(projection->NUMERAL())},
                       build(projection->operand()));
    }
    if (auto* application = dynamic_cast<Grammar::ApplicationContext*>(tree)) {
      const ast::Expr call{ExprKind::Application, rangeBefore(application),
                           nameOf(application->name())};
      return selected(node(call, build(application->expressions())), application->selector());
    }
    if (auto* conditional = dynamic_cast<Grammar::ConditionalValueContext*>(tree)) {
      return conditionalValue(conditional);
    }
    if (dynamic_cast<Grammar::DecimalContext*>(tree) != nullptr) {
      return {ExprKind::Decimal, range, {tree->getText(), range}};
    }
    if (dynamic_cast<Grammar::NumeralContext*>(tree) != nullptr) {
      return {ExprKind::Numeral, range, nameOf(tree)};
    }
    return dataValue(tree);
  }

  ast::Expr dataValue(Grammar::OperandContext* tree) {
    const SourceRange range = text_.rangeOf(tree);
    if (auto* list = dynamic_cast<Grammar::ListValueContext*>(tree)) {
      return node({ExprKind::List, range}, build(list->expressions()));
    }
    if (auto* queue = dynamic_cast<Grammar::QueueValueContext*>(tree)) {
      noteAddition(tree, "a queue");
      return node({ExprKind::Queue, range}, build(queue->expressions()));
    }
    if (auto* record = dynamic_cast<Grammar::RecordValueContext*>(tree)) {
      noteAddition(tree, "a record");
      return node({ExprKind::Record, range}, buildAll(record->fieldValue()));
    }
    if (auto* set = dynamic_cast<Grammar::ComprehensionContext*>(tree)) {
      noteAddition(tree, "a set");
      return bound(ast::Quantifier::Collect, range, set->binder(), build(set->expression()));
    }
    return quantified(&dynamic_cast<Grammar::QuantifiedContext&>(*tree));
  }

  ast::Expr build(Grammar::FieldValueContext* tree) {
    return unaryNode({ExprKind::FieldValue, text_.rangeOf(tree), nameOf(tree->name())},
                     build(tree->expression()));
  }

  /// Each variable gets a quantifier of its own. The outer ones of a `count` are sums.
  ast::Expr quantified(Grammar::QuantifiedContext* tree) {
    using enum ast::Quantifier;
    static const std::map<std::string, ast::Quantifier> quantifiers{
        {"forall", Forall}, {"exists", Exists}, {"count", Count}, {"sum", Sum}};
    noteAddition(tree->word, "'" + tree->word->getText() + "'");
    ast::Quantifier quantifier = quantifiers.at(tree->word->getText());
    ast::Expr body = build(tree->expression());
    const std::vector<Grammar::BinderContext*> binders = tree->binder();
    for (Grammar::BinderContext* binder : llvm::reverse(binders)) {
      body = bound(quantifier, text_.rangeOf(tree), binder, std::move(body));
      quantifier = quantifier == Count ? Sum : quantifier;
    }
    return body;
  }

  ast::Expr bound(ast::Quantifier quantifier, SourceRange range, Grammar::BinderContext* tree,
                  ast::Expr body) {
    ast::Binder binder = build(tree);
    const ast::Expr expr{.kind = ExprKind::Quantified,
                         .range = range,
                         .name = binder.name,
                         .quantifier = quantifier,
                         .domain = binder.type};
    return binder.set ? binaryNode(expr, std::move(*binder.set), std::move(body))
                      : unaryNode(expr, std::move(body));
  }

  ast::Expr conditionalValue(Grammar::ConditionalValueContext* tree) {
    if (tree->word != nullptr) {
      noteAddition(tree->word, "'then'");
    }
    return node({ExprKind::Conditional, text_.rangeOf(tree)}, buildAll(tree->expression()));
  }

  /// Up to the closing bracket, which any selectors follow.
  template <class Tree>
  SourceRange rangeBefore(Tree* tree) const {
    antlr4::tree::ParseTree* bracket = tree->children.rbegin()[std::ssize(tree->selector())];
    return text_.rangeOf(tree).through(
        text_.rangeOf(dynamic_cast<antlr4::tree::TerminalNode*>(bracket)));
  }

  ast::Expr bracketedValue(Grammar::BracketedContext* tree) {
    std::vector<ast::Expr> parts = build(tree->expressions());
    if (parts.size() > 1) {
      return node({ExprKind::Tuple, rangeBefore(tree)}, std::move(parts));
    }
    parts.front().range = rangeBefore(tree);
    return std::move(parts.front());
  }

  ast::Expr build(Grammar::ReferenceContext* tree) {
    const ast::Name name = nameOf(tree->name());
    return selected({ExprKind::Reference, name.range, name}, tree->selector());
  }

  ast::Expr selected(ast::Expr whole, const std::vector<Grammar::SelectorContext*>& selectors) {
    for (Grammar::SelectorContext* selector : selectors) {
      const SourceRange range = whole.range.through(text_.rangeOf(selector));
      std::vector<ast::Expr> operands = build(selector->expressions());
      if (selector->name() != nullptr) {
        noteAddition(selector, "a field");
        whole = unaryNode({ExprKind::Field, range, nameOf(selector->name())}, std::move(whole));
      } else if (whole.kind == ExprKind::Reference && whole.operands.empty()) {
        whole = node({ExprKind::Reference, range, whole.name}, std::move(operands));
      } else {
        noteAddition(selector, "an index after anything but a name");
        operands.insert(operands.begin(), std::move(whole));
        whole = node({ExprKind::Index, range}, std::move(operands));
      }
    }
    return whole;
  }

  std::vector<ast::Expr> build(Grammar::ExpressionsContext* tree) {
    return tree == nullptr ? std::vector<ast::Expr>{} : buildAll(tree->expression());
  }

  LunsenParsing& text_;
  Diagnostics& diagnostics_;
  std::vector<ast::Addition> additions_;
};

template <class Tree>
Tree* treeOf(LunsenParsing& parsing, Tree* (Grammar::*method)(), std::size_t rule,
             Diagnostics& diagnostics) {
  freeUnneededClosers(parsing, parsing.tokens(), Grammar::NAME);
  parsing.fold(Grammar::RuleParallel);
  return parsing.parse(method, rule, glossary(), diagnostics);
}

}  // namespace

std::map<std::string, std::string> wordsOfLunsen() {
  return {
      {"name", "a name"},
      {"declaration", "a declaration"},
      {"parameter", "a parameter"},
      {"patternPart", "a procedure"},
      {"formal", "a parameter"},
      {"field", "a field"},
      {"formula", "a formula"},
      {"type", "a type"},
      {"simpleType", "a type"},
      {"constant", "a constant"},
      {"command", "a command"},
      {"alternative", "an event"},
      {"event", "an event"},
      {"binder", "a name"},
      {"expression", "a value"},
      {"negation", "a value"},
      {"comparand", "a value"},
      {"operand", "a value"},
      {"NAME", "a name"},
      {"NUMERAL", "a number"},
      {"DECIMAL", "a number"},
      {"TAU", "'tau'"},
      {"ARROW", "'->'"},
      {"AT_MOST", "'<='"},
      {"AT_LEAST", "'>='"},
      {"STRAY", "a stray character"},
  };
}

ast::Program parseProgram(SourceRange text, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  return Builder(parsing, diagnostics)
      .program(treeOf(parsing, &Grammar::program, Grammar::RuleProgram, diagnostics));
}

ast::Routine parseModule(SourceRange text, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  return Builder(parsing, diagnostics)
      .module(treeOf(parsing, &Grammar::module, Grammar::RuleModule, diagnostics));
}

ast::Expr parseExpression(SourceRange text, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  auto* tree = treeOf(parsing, &Grammar::loneExpression, Grammar::RuleLoneExpression, diagnostics);
  return Builder(parsing, diagnostics).build(tree->expression());
}

ast::Type parseType(SourceRange text, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  auto* tree = treeOf(parsing, &Grammar::loneType, Grammar::RuleLoneType, diagnostics);
  return Builder(parsing, diagnostics).build(tree->type());
}

ast::Command parseCommand(SourceRange text, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  auto* tree = treeOf(parsing, &Grammar::loneCommand, Grammar::RuleLoneCommand, diagnostics);
  return Builder(parsing, diagnostics).build(tree->command());
}

void parseDeclaration(SourceRange text, ast::Routine& into, Diagnostics& diagnostics) {
  LunsenParsing parsing(text);
  auto* tree =
      treeOf(parsing, &Grammar::loneDeclaration, Grammar::RuleLoneDeclaration, diagnostics);
  Builder(parsing, diagnostics).add(tree->declaration(), into);
}

}  // namespace lunsen
