#include "lunsen/compiler/lunsen/check/commands.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/check/expressions.h"
#include "lunsen/compiler/lunsen/check/openings.h"
#include "lunsen/compiler/lunsen/check/type_expressions.h"
#include "lunsen/compiler/lunsen/syntax/foreign.h"

namespace lunsen::checked {
namespace {

using Form = decltype(Command::form);

/// Where a command stands.
struct Position {
  Scope& scope;
  /// Nothing in the procedure comes after it.
  bool isTail = false;
  bool inAtomic = false;
  /// Set where an `await` would be the guard of an enclosing `atomic`.
  std::optional<Expr>* guard = nullptr;

  Position inner(bool staysTail = false) const { return {scope, isTail && staysTail, inAtomic}; }
};

Command check(const ast::Command& syntax, Position position);

/// Checks one command; a method for each form.
class FormChecker {
public:
  FormChecker(SourceRange range, Position position)
      : range_(range), position_(position), scope_(position.scope), program_(scope_.program()) {}

  Form operator()(const ast::Skip& /*skip*/) const { return Skip{}; }

  Form operator()(const ast::Tau& /*tau*/) const { return Tau{}; }

  Form operator()(const ast::Sequence& syntax) const {
    Sequence sequence;
    for (const ast::Command& command : syntax.commands) {
      Position position = position_.inner(&command == &syntax.commands.back());
      position.guard = &command == &syntax.commands.front() ? position_.guard : nullptr;
      sequence.commands.push_back(check(command, position));
    }
    return sequence;
  }

  Form operator()(const ast::Parallel& syntax) const {
    refuseInAtomic("'par'");
    Parallel parallel;
    for (const ast::Command& branch : syntax.branches) {
      parallel.branches.push_back(check(branch, position_.inner()));
    }
    return parallel;
  }

  Form operator()(const ast::Assignment& syntax) const {
    Expr target = checkTarget(scope_, syntax.target);
    const bool isWholeArray = target.type == TypeId::Invalid && syntax.target.operands.empty() &&
                              !target.operands.empty();
    Expr value = isWholeArray ? Expr{} : checkExpr(scope_, syntax.value, target.type);
    return Assignment{std::move(target), std::move(value)};
  }

  Form operator()(const ast::Send& syntax) const {
    if (isNegatedTest(syntax)) {
      const std::string& word = syntax.port.name.text;
      const auto sign = static_cast<std::uint32_t>(range_.begin + range_.text().find('!'));
      scope_.error({range_.file, sign, sign + 1},
                   fmt::format("expected a condition after '{}', found '!'", word), hintToNegate);
      return Skip{};
    }
    refuseInAtomic("communication");
    const std::optional<PortUse> use = checkPortUse(scope_, syntax.port);
    const TypeId type = carriedType(use, syntax.value.has_value());
    Send send{use.value_or(PortUse{})};
    if (syntax.value) {
      send.value = checkExpr(scope_, *syntax.value, type);
    }
    return send;
  }

  Form operator()(const ast::Receive& syntax) const {
    refuseInAtomic("communication");
    const std::optional<PortUse> use = checkPortUse(scope_, syntax.port);
    const TypeId type = carriedType(use, syntax.target.has_value());
    Receive receive{use.value_or(PortUse{})};
    if (syntax.target) {
      receive.target = checkTargetOfType(*syntax.target, type);
    }
    return receive;
  }

  Form operator()(const ast::Call& syntax) const {
    const ProcedureId* const callee = scope_.findProcedure(syntax.procedure.text);
    if (callee == nullptr) {
      scope_.reportUnknown(syntax.procedure, Scope::Kind::Procedure);
      return Skip{};
    }
    const std::vector<Parameter>& parameters = program_.procedures[*callee].parameters;
    if (parameters.size() != syntax.arguments.size()) {
      scope_.error(range_,
                   fmt::format("'{}' takes {}, not {}", syntax.procedure.text,
                               counted(parameters.size(), "argument"), syntax.arguments.size()));
      return Skip{};
    }
    Call call{*callee};
    CallSite site{scope_.procedure(), *callee, range_, position_.isTail, position_.inAtomic};
    for (const auto& [argument, parameter] : llvm::zip(syntax.arguments, parameters)) {
      call.arguments.push_back(checkArgument(argument, parameter));
      const PortId* const port = scope_.findPort(argument.name.text);
      if (parameter.mode == Mode::Port && port != nullptr) {
        site.ports.push_back({*port, parameter.port, argument.range});
      }
    }
    site.passesResultsOn = passesResultsOn(call);
    scope_.context().calls.push_back(std::move(site));
    return call;
  }

  Form operator()(const ast::If& syntax) const {
    If conditional;
    for (const ast::Branch& branch : syntax.branches) {
      conditional.branches.push_back(
          {condition(branch.guard), check(*branch.body, position_.inner(true))});
    }
    if (syntax.otherwise) {
      conditional.otherwise = check(**syntax.otherwise, position_.inner(true));
    }
    return conditional;
  }

  Form operator()(const ast::When& syntax) const {
    When when;
    for (const ast::Alternative& alternative : syntax.alternatives) {
      when.alternatives.push_back(
          {alternative.guard ? std::optional(condition(*alternative.guard)) : std::nullopt,
           check(*alternative.event, position_.inner()),
           check(*alternative.body, position_.inner(true))});
    }
    return when;
  }

  Form operator()(const ast::Either& syntax) const {
    Either either;
    for (const ast::Option& option : syntax.options) {
      either.options.push_back(checkOption(option));
    }
    if (syntax.otherwise) {
      either.otherwise = checkOption(*syntax.otherwise);
      refuseElseBesideCommunication(either);
    }
    return either;
  }

  Form operator()(const ast::Choose& syntax) const {
    Scope inner(scope_, scope_.procedure());
    std::vector<VariableId> variables;
    for (const ast::Binder& binder : syntax.binders) {
      variables.push_back(declareChosen(binder, inner));
    }
    std::optional<Expr> where;
    if (syntax.condition) {
      where = checkExpr(inner, *syntax.condition, TypeId::Boolean);
    }
    return Choose{syntax.head, std::move(variables), std::move(where),
                  check(*syntax.body, {inner, position_.isTail, position_.inAtomic}),
                  syntax.otherwise ? std::optional(checkOption(*syntax.otherwise)) : std::nullopt};
  }

  Form operator()(const ast::While& syntax) const {
    return While{condition(syntax.condition), check(*syntax.body, position_.inner())};
  }

  Form operator()(const ast::For& syntax) const {
    if (syntax.parallel) {
      refuseInAtomic("'parfor'");
    }
    Scope inner(scope_, scope_.procedure());
    declareEnumerators(inner, syntax.type);
    const TypeId type = resolveValueType(inner, syntax.type, "what a loop runs over");
    if (type == TypeId::RealTime) {
      scope_.error(syntax.type.range, "a loop cannot run over all times");
    }
    const VariableId counter =
        program_.variables.add({.name = syntax.counter, .type = type, .isCounter = true});
    inner.declareValue(syntax.counter, counter);
    return For{syntax.parallel, counter, check(*syntax.body, {inner, false, position_.inAtomic})};
  }

  Form operator()(const ast::Atomic& syntax) const {
    std::optional<Expr> guard;
    Command body = check(*syntax.body, {scope_, false, true, &guard});
    return Atomic{std::move(guard), std::move(body)};
  }

  Form operator()(const ast::Test& syntax) const {
    const bool bracketed = syntax.condition.range.text().starts_with('(');
    if (bracketed && scope_.findProcedure(syntax.word.text) != nullptr) {
      const bool several =
          syntax.condition.kind == ast::Expr::Kind::Tuple &&
          program_.procedures[*scope_.findProcedure(syntax.word.text)].parameters.size() > 1;
      return (*this)(ast::Call{
          syntax.word, several ? syntax.condition.operands : std::vector{syntax.condition}});
    }
    if (scope_.context().options.strict) {
      scope_.error(syntax.word.range,
                   fmt::format("--strict does not allow '{}'", syntax.word.text));
    }
    return syntax.word.text == "await" ? await(condition(syntax.condition))
                                       : Assert{condition(syntax.condition)};
  }

  Form operator()(const ast::Labelled& syntax) const {
    if (isDeclarationWithoutVar(*syntax.body)) {
      scope_.error(range_, fmt::format("the declaration of '{}' lacks 'var'", syntax.label.text),
                   hintToDeclare);
      return Skip{};
    }
    const auto [entry, isNew] = scope_.context().labels.try_emplace(syntax.label.text);
    if (isNew) {
      entry->second = program_.labels.add(syntax.label.text);
    }
    return Labelled{entry->second, check(*syntax.body, position_.inner(true))};
  }

private:
  Expr condition(const ast::Expr& syntax) const {
    return checkExpr(scope_, syntax, TypeId::Boolean);
  }

  /// To the grammar, `await !b` is a send.
  bool isNegatedTest(const ast::Send& send) const {
    const std::string& word = send.port.name.text;
    return (word == "await" || word == "assert") && scope_.findPort(word) == nullptr;
  }

  /// To the grammar, `x: boolean` and `x: integer := 0` are commands with a label.
  bool isDeclarationWithoutVar(const ast::Command& labelled) const {
    const auto isType = [&](const std::string& name) {
      return scope_.findType(name) != nullptr || !hintForForeignType(name).empty();
    };
    if (const auto* call = std::get_if<ast::Call>(&labelled.form)) {
      const std::string& name = call->procedure.text;
      return call->arguments.empty() && scope_.findProcedure(name) == nullptr && isType(name);
    }
    const auto* assignment = std::get_if<ast::Assignment>(&labelled.form);
    return assignment != nullptr && scope_.findValue(assignment->target.name.text) == nullptr &&
           isType(assignment->target.name.text);
  }

  /// Outside a block it is noted, since the procedure may be called from one.
  void refuseInAtomic(std::string_view what) const {
    if (position_.inAtomic) {
      scope_.error(range_, fmt::format("'atomic' cannot hold {}", what), hintOnAtomic);
    } else {
      scope_.context().concurrentCommands.try_emplace(scope_.procedure(),
                                                      ConcurrentCommand{range_, what});
    }
  }

  Form await(Expr guard) const {
    if (position_.guard == nullptr) {
      return Atomic{std::move(guard), Command{range_, Skip{}}};
    }
    *position_.guard = std::move(guard);
    return Skip{};
  }

  Option checkOption(const ast::Option& syntax) const {
    return {syntax.word, check(*syntax.body, position_.inner(true))};
  }

  void refuseElseBesideCommunication(const Either& either) const {
    if (const Command* event = openingOf(either).communication;
        event != nullptr && !position_.inAtomic) {
      scope_.error(either.otherwise->word,
                   fmt::format("'else' cannot stand beside '{}', which waits for a partner",
                               event->range.oneLine()),
                   "to give up at any time, make it one more alternative: '| skip'");
    }
  }

  VariableId declareChosen(const ast::Binder& binder, Scope& inner) const {
    declareEnumerators(inner, binder.type);
    const TypeId type = resolveValueType(inner, binder.type, "a chosen value");
    const VariableId variable = program_.variables.add(
        {.name = binder.name, .type = type, .isCounter = true, .isChosen = true});
    inner.declareValue(binder.name, variable);
    return variable;
  }

  TypeId carriedType(const std::optional<PortUse>& use, bool hasValue) const {
    if (!use) {
      return TypeId::Invalid;
    }
    const Port& port = program_.ports[use->port];
    const char* const noun = scope_.context().options.portNoun();

    if (hasValue && port.type == TypeId::Unit) {
      scope_.error(range_, fmt::format("the {} '{}' carries no value", noun, port.name.text));
      return TypeId::Invalid;
    }
    if (!hasValue && port.type != TypeId::Unit && port.type != TypeId::Invalid) {
      scope_.error(
          range_, fmt::format("the {} '{}' carries a value of type {}, which is missing here", noun,
                              port.name.text, program_.types.describe(port.type)));
    }
    return port.type;
  }

  Expr checkTargetOfType(const ast::Expr& syntax, TypeId type) const {
    Expr target = checkTarget(scope_, syntax);
    if (!program_.types.compatible(target.type, type)) {
      scope_.error(syntax.range, fmt::format("'{}' has type {}, and cannot take a value of type {}",
                                             syntax.name.text, program_.types.describe(target.type),
                                             program_.types.describe(type)));
    }
    return target;
  }

  Argument checkArgument(const ast::Expr& syntax, const Parameter& parameter) const {
    if (parameter.mode == Mode::Port) {
      return checkPortArgument(syntax, program_.ports[parameter.port].type);
    }
    const TypeId type = program_.variables[parameter.variable].type;
    if (parameter.mode == Mode::In) {
      return checkExpr(scope_, syntax, type);
    }
    Expr target = checkTargetOfType(syntax, type);
    if (!target.operands.empty()) {
      scope_.error(syntax.range, "a result cannot be copied back into an array element",
                   "pass a plain variable, and store it after the call");
    }
    return target;
  }

  PortUse checkPortArgument(const ast::Expr& syntax, TypeId wanted) const {
    const std::optional<PortUse> use = checkPortUse(scope_, syntax);
    const TypeId given = use ? program_.ports[use->port].type : TypeId::Invalid;
    if (given != wanted && given != TypeId::Invalid && wanted != TypeId::Invalid) {
      const auto carried = [&](TypeId type) {
        return type == TypeId::Unit ? "no value" : program_.types.describe(type);
      };
      scope_.error(syntax.range,
                   fmt::format("expected a port that carries {}, found one that carries {}",
                               carried(wanted), carried(given)));
    }
    return use.value_or(PortUse{});
  }

  bool passesResultsOn(const Call& call) const {
    std::vector<VariableId> own;
    for (const Parameter& parameter : program_.procedures[scope_.procedure()].parameters) {
      if (parameter.isCopiedOut()) {
        own.push_back(parameter.variable);
      }
    }
    std::vector<VariableId> passed;
    for (const auto& [argument, parameter] :
         llvm::zip(call.arguments, program_.procedures[call.procedure].parameters)) {
      if (parameter.isCopiedOut()) {
        const Expr& target = std::get<Expr>(argument);
        if (target.type != program_.variables[parameter.variable].type) {
          return false;
        }
        passed.push_back(target.variable);
      }
    }
    return own == passed;
  }

  SourceRange range_;
  Position position_;
  Scope& scope_;
  Program& program_;
};

Command check(const ast::Command& syntax, Position position) {
  return {syntax.range, std::visit(FormChecker(syntax.range, position), syntax.form)};
}

}  // namespace

Command checkBody(Scope& scope, const ast::Command& body) {
  return check(body, {scope, true});
}

}  // namespace lunsen::checked
