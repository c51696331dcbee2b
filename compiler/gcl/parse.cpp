#include "lunsen/compiler/gcl/parse.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <lunsen/grammar/GclLexer.h>
#include <lunsen/grammar/GclParser.h>

#include "lunsen/compiler/gcl/builder.h"
#include "lunsen/compiler/parsing/antlr_text.h"

namespace lunsen::gcl {
namespace {

using Grammar = lunsen_grammar::GclParser;
using GclParsing = Parsing<lunsen_grammar::GclLexer, Grammar>;

std::string refusal(std::span<const Lexeme> lexemes, std::size_t index) {
  const bool mayBeChoice = lexemes[index].type == Grammar::GUARDS && index >= 2 &&
                           lexemes[index - 2].range.text() == "<";
  return mayBeChoice ? "a choice needs '◁' or '<|', not '<', before its condition" : "";
}

const Glossary& glossary() {
  static const Glossary words{{{"statement", "a statement"},
                               {"expression", "a value"},
                               {"negation", "a value"},
                               {"operand", "a value"},
                               {"literal", "a constant"},
                               {"NAME", "a name"},
                               {"NUMERAL", "a number"},
                               {"MAPS_TO", "'|->'"},
                               {"GUARDS", "'|>'"},
                               {"REPEATS", "'|>*'"},
                               {"OTHERWISE", "'<|'"},
                               {"NOT", "'not'"},
                               {"OR", "'or'"},
                               {"PARALLEL", "'||'"},
                               {"AND", "'and'"},
                               {"EQUALS", "'=='"},
                               {"DIFFERS", "'!='"},
                               {"AT_MOST", "'<='"},
                               {"AT_LEAST", "'>='"},
                               {"MODULO", "'%'"},
                               {"TRUE", "'True'"},
                               {"FALSE", "'False'"},
                               {"STRAY", "a stray character"}},
                              refusal};
  return words;
}

Operator operatorOf(const antlr4::Token& token) {
  static const std::map<std::size_t, Operator> byType{{Grammar::OR, Operator::Or},
                                                      {Grammar::BARS, Operator::Or},
                                                      {Grammar::AND, Operator::And},
                                                      {Grammar::EQUALS, Operator::Equal},
                                                      {Grammar::DIFFERS, Operator::NotEqual},
                                                      {Grammar::AT_MOST, Operator::AtMost},
                                                      {Grammar::AT_LEAST, Operator::AtLeast},
                                                      {Grammar::MODULO, Operator::Modulo}};
  static const std::map<std::string, Operator> byText{
      {"<", Operator::Less},     {">", Operator::Greater},  {"+", Operator::Add},
      {"-", Operator::Subtract}, {"*", Operator::Multiply}, {"/", Operator::Divide}};
  return byType.contains(token.getType()) ? byType.at(token.getType()) : byText.at(token.getText());
}

/// Whether it is a boolean, and its value.
std::pair<bool, Integer> literalOf(const std::string& text, SourceRange range) {
  const std::string lower = llvm::StringRef(text).trim().lower();
  Integer value = lower == "true" ? 1 : 0;
  const bool isBoolean = lower == "true" || lower == "false";
  if (!isBoolean && llvm::StringRef(lower).getAsInteger(10, value)) {
    failAt(range, "expected true, false or a number that fits in 64 bits");
  }
  return {isBoolean, value};
}

class Reader {
public:
  Reader(const AntlrText& text, Builder& builder) : text_(text), builder_(builder) {}

  PointId read(Grammar::ProgramContext* tree) {
    declare(tree->binding());
    for (Grammar::ProcedureContext* procedure : tree->procedure()) {
      builder_.declareProcedure(text_.rangeOf(procedure->NAME()));
    }
    for (Grammar::ProcedureContext* procedure : tree->procedure()) {
      builder_.defineProcedure(text_.rangeOf(procedure->NAME()),
                               read(procedure->sequence(), PointId::End));
    }
    return read(tree->sequence(), PointId::End);
  }

  ExprId read(Grammar::ExpressionContext* tree) { return chain(tree, tree->conjunction()); }

private:
  void declare(const std::vector<Grammar::BindingContext*>& bindings) {
    for (Grammar::BindingContext* binding : bindings) {
      const auto [isBoolean, value] =
          literalOf(binding->literal()->getText(), text_.rangeOf(binding->literal()));
      builder_.declare(text_.rangeOf(binding->NAME()), isBoolean, value);
    }
  }

  PointId read(Grammar::SequenceContext* tree, PointId next) {
    const std::vector<Grammar::StatementContext*> statements = tree->statement();
    for (Grammar::StatementContext* statement : llvm::reverse(statements)) {
      next = read(statement, next);
    }
    return next;
  }

  PointId read(Grammar::StatementContext* tree, PointId next) {
    const SourceRange range = text_.rangeOf(tree);
    if (tree->expression() == nullptr) {
      return read(tree->simple(), next);
    }
    const ExprId condition = read(tree->expression());
    if (tree->repeats != nullptr) {
      const PointId head = builder_.declareLoop(range);
      return builder_.defineLoop(head, condition, read(tree->statement(), head), next);
    }
    if (tree->simple() == nullptr) {
      return builder_.guarded(range, condition, read(tree->statement(), next));
    }
    const PointId then = read(tree->simple(), next);
    return builder_.choice(range, then, condition, read(tree->statement(), next));
  }

  PointId read(Grammar::SimpleContext* tree, PointId next) {
    const SourceRange range = text_.rangeOf(tree);
    if (tree->word == nullptr) {
      const SourceRange name = text_.rangeOf(tree->NAME());
      return tree->expression() == nullptr
                 ? builder_.call(range, name, next)
                 : builder_.assign(range, name, read(tree->expression()), next);
    }
    const std::string word = tree->word->getText();
    if (word == "skip") {
      return builder_.skip(range, next);
    }
    if (word == "spawn") {
      return builder_.spawn(text_.rangeOf(tree->word), read(tree->sequence(0), PointId::End), next);
    }
    builder_.openScope();
    declare(tree->binding());
    const PointId body =
        tree->sequence().size() > 1 ? readParallel(tree, next) : read(tree->sequence(0), next);
    builder_.closeScope();
    return body;
  }

  /// Each is spawned in turn. The language has no way to wait for them.
  PointId readParallel(Grammar::SimpleContext* tree, PointId next) {
    if (next != PointId::End) {
      failAt(text_.rangeOf(tree), "nothing can follow parallel processes, since nothing joins them",
             "use spawn(...), and a guard that waits for what they have done");
    }
    const std::vector<Grammar::SequenceContext*> processes = tree->sequence();
    for (Grammar::SequenceContext* process : llvm::reverse(processes)) {
      next = builder_.spawn(text_.rangeOf(process), read(process, PointId::End), next);
    }
    return next;
  }

  template <class Tree, class Operand>
  ExprId chain(Tree* tree, const std::vector<Operand*>& operands) {
    ExprId left = read(operands.front());
    for (std::size_t index = 1; index < operands.size(); ++index) {
      const SourceRange range = text_.rangeOf(tree->start).through(text_.rangeOf(operands[index]));
      left = builder_.operation(range, operatorOf(*tree->operators[index - 1]), left,
                                read(operands[index]));
    }
    return left;
  }

  ExprId read(Grammar::ConjunctionContext* tree) { return chain(tree, tree->negation()); }
  ExprId read(Grammar::ComparisonContext* tree) { return chain(tree, tree->sum()); }
  ExprId read(Grammar::SumContext* tree) { return chain(tree, tree->product()); }
  ExprId read(Grammar::ProductContext* tree) { return chain(tree, tree->operand()); }

  ExprId read(Grammar::NegationContext* tree) {
    if (tree->comparison() != nullptr) {
      return read(tree->comparison());
    }
    const ExprId operand = read(tree->negation());
    return builder_.operation(text_.rangeOf(tree), Operator::Not, operand, operand);
  }

  ExprId read(Grammar::OperandContext* tree) {
    const SourceRange range = text_.rangeOf(tree);
    if (tree->operand() != nullptr) {
      const ExprId operand = read(tree->operand());
      return builder_.operation(range, Operator::Negate, operand, operand);
    }
    if (tree->expression() != nullptr) {
      return read(tree->expression());
    }
    if (tree->NAME() != nullptr) {
      return builder_.variable(range);
    }
    const auto [isBoolean, value] = literalOf(tree->getText(), range);
    return builder_.constant(range, isBoolean, value);
  }

  const AntlrText& text_;
  Builder& builder_;
};

void applyOverride(const Override& change, Program& program) {
  for (const VariableId id : IdRange<VariableId>{program.sharedCount}) {
    if (Variable& variable = program.variables[id]; variable.name == change.first.text()) {
      const auto [isBoolean, value] = literalOf(std::string(change.second.text()), change.second);
      if (isBoolean != variable.isBoolean) {
        failAt(change.second, isBoolean ? "expected a number" : "expected true or false");
      }
      variable.initial = value;
    }
  }
}

}  // namespace

Program parseProgram(SourceRange text, std::span<const SourceRange> predicates,
                     std::span<const Override> overrides, Diagnostics& diagnostics) {
  GclParsing parsing(text);
  auto* tree = parsing.parse(&Grammar::program, Grammar::RuleProgram, glossary(), diagnostics);
  Program program{text};
  Builder builder(program);
  program.start = Reader(parsing, builder).read(tree);
  for (const SourceRange predicate : predicates) {
    GclParsing own(predicate);
    auto* lone =
        own.parse(&Grammar::loneExpression, Grammar::RuleLoneExpression, glossary(), diagnostics);
    program.predicates.push_back(Reader(own, builder).read(lone->expression()));
    builder.requireType(program.predicates.back(), true);
  }
  for (const Override& change : overrides) {
    applyOverride(change, program);
  }
  return program;
}

}  // namespace lunsen::gcl
