#include "lunsen/tests/support/program_generator.h"

#include <functional>
#include <map>

#include <fmt/format.h>

#include "lunsen/tests/support/dice.h"
#include "lunsen/tests/support/themed_programs.h"

namespace lunsen::tests {
namespace {

using Names = std::vector<std::string>;
using Producer = std::function<std::string()>;

/// The types are `boolean`, `level`, `pair` and, with the additions, the ranges `small` and
/// `signed`.
struct Scope {
  std::map<std::string, Names> variables;
  /// By type, what can be read but not assigned.
  std::map<std::string, Names> counters;
  /// What can stand before `!` and `?`, with the type it carries.
  std::vector<std::pair<std::string, std::string>> ports;
  std::vector<std::function<std::string(const Scope&)>> calls;
  /// Of procedures that may run inside `atomic`.
  std::vector<std::function<std::string(const Scope&)>> atomicCalls;
};

class Generator {
public:
  explicit Generator(unsigned seed)
      : dice_(seed), extended_(seed % 2 == 1), chooses_(extended_ && seed % 6 != 1) {
    types_ = extended_ ? Names{"boolean", "level", "pair", "small", "small", "signed"}
                       : Names{"boolean", "boolean", "level", "pair"};
  }

  std::string run() {
    Scope scope;
    std::string text =
        "program Random;\ntype level = ordered {low, mid, high};\ntype pair = level * boolean;\n"
        "type row = array[boolean] of level;\n";
    text += extended_ ? "const TOP = 2;\ntype small = 0..TOP;\ntype signed = -1..1;\n" : "";
    text += globals(scope);
    text += chooses_ && dice_.oneIn(2) ? atomicProcedure(scope) : "";
    for (unsigned count = dice_.below(3); count > 0; --count) {
      text += dice_.oneIn(3) ? recursion(scope) : procedure(scope, true);
    }
    std::string body = command(scope, 2);
    if (!dice_.oneIn(5)) {
      body = fmt::format("begin {} end par begin {} end", body, command(scope, 2));
    }
    body = dice_.oneIn(3) ? command(scope, 0) + ";\n" + body : body;
    text += extended_ ? invariants(scope) : "";
    return fmt::format("{}{};\n{}show!{}\nendprog;\n", text, body, extended_ ? "here: there: " : "",
                       expression(scope, "level", 1));
  }

private:
  std::string fresh(const std::string& stem) { return stem + std::to_string(++names_); }
  std::string oneOf(const std::vector<Producer>& producers) { return dice_.pick(producers)(); }

  // Declarations

  std::string variable(Scope& scope, const std::string& type, const std::string& access = "") {
    const std::string name = fresh("v");
    scope.variables[type].push_back(name);
    return fmt::format("var {}: {}{}{};\n", name, access, type,
                       dice_.oneIn(2) ? " = " + literal(type) : "");
  }

  std::string port(Scope& scope, const std::string& type, bool visible) {
    const std::string name = fresh("p");
    scope.ports.emplace_back(name, type);
    return fmt::format("port {}: {}{};\n", name, visible ? "visible " : "", type);
  }

  std::string globals(Scope& scope) {
    const auto access = [&] {
      return dice_.oneIn(8) ? dice_.pick<std::string>({"read ", "write ", "readwrite "}) : "";
    };
    std::string text = fmt::format("var cells: {}row = {{low, mid}};\nport show: visible level;\n",
                                   dice_.oneIn(20) ? "read " : "");
    scope.ports = {{"show", "level"}};
    text += variable(scope, "boolean", access());
    text += variable(scope, "level");
    text += variable(scope, extended_ ? "small" : "pair");
    text += variable(scope, dice_.pick(types_));
    text += port(scope, "boolean", true);
    text += port(scope, dice_.pick(types_), dice_.oneIn(3));
    return text + (extended_ ? "port tick: visible;\nport link[boolean]: visible level;\n" : "");
  }

  std::string invariants(const Scope& scope) {
    std::string text;
    for (const std::string& condition :
         Names{"count(here) < 2", "at(here)", "not at(there)", expression(scope, "boolean", 2)}) {
      text += dice_.oneIn(2) ? fmt::format("invariant {} = {};\n", fresh("I"), condition) : "";
    }
    return text;
  }

  std::string procedure(Scope& outer, bool mayNest) {
    const std::string name = fresh("q");
    Scope scope = outer;
    Names formals;
    std::vector<std::pair<std::string, std::string>> signature;
    for (unsigned count = dice_.below(3); count > 0; --count) {
      const std::string mode =
          dice_.pick<std::string>({"in", "in", "out", "inout", extended_ ? "port" : "in"});
      const std::string type = mode == "in" ? dice_.pick(types_) : "level";
      const std::string formal = fresh("a");
      if (mode == "port") {
        scope.ports.emplace_back(formal, type);
      } else {
        scope.variables[type].push_back(formal);
      }
      formals.push_back(fmt::format("{}: {} {}", formal, mode, type));
      signature.emplace_back(mode, type);
    }
    std::string locals = dice_.oneIn(2) ? variable(scope, dice_.pick(types_)) : "";
    locals += dice_.oneIn(6) ? port(scope, "boolean", false) : "";
    locals += mayNest && dice_.oneIn(4) ? procedure(scope, false) : "";
    outer.calls.emplace_back(
        [=, this](const Scope& caller) { return call(caller, name, signature); });
    return fmt::format("procedure {}({});\n{}{}\nendproc;\n", name, fmt::join(formals, ", "),
                       locals, command(scope, 2));
  }

  /// It goes round at most three times, by a loop or by recursion.
  std::string atomicProcedure(Scope& outer) {
    const std::string name = fresh("s");
    Scope scope = outer;
    scope.counters["level"].emplace_back("round");
    scope.variables["level"].emplace_back("result");
    const std::string part = blockPart(scope, 1);
    const auto calling = [=, this](const Scope& caller) {
      return call(caller, name, {{"in", "level"}, {"inout", "level"}});
    };
    outer.calls.emplace_back(calling);
    outer.atomicCalls.emplace_back(calling);
    const char* const pattern =
        dice_.oneIn(2) ? "while round <> high do {1}; round := succ round endwhile"
                       : "here: {1}; if round <> high -> {0}(succ round, result) else skip endif";
    return fmt::format("procedure {}(round: in level, result: inout level);\n{}\nendproc;\n", name,
                       fmt::format(fmt::runtime(pattern), name, part));
  }

  std::string recursion(Scope& outer) {
    return extended_ && dice_.oneIn(2) ? labelledRecursion(outer) : recursivePair(outer);
  }

  /// With no variables to set up between one round of the label and the next.
  std::string labelledRecursion(Scope& outer) {
    const std::string name = fresh("r");
    const std::string first = command(outer, 0);
    const std::string guard = expression(outer, "boolean", 1);
    outer.calls.emplace_back([=](const Scope& /*caller*/) { return std::string(name); });
    return fmt::format(
        "procedure {0};\nhere: begin {1}; if {2} -> {0} else skip endif end\nendproc;\n", name,
        first, guard);
  }

  std::string recursivePair(Scope& outer) {
    const Names names{fresh("r"), fresh("r")};
    std::string text;
    for (const std::string& name : names) {
      Scope scope = outer;
      scope.variables["level"].insert(scope.variables["level"].end(), {"depth", "result"});
      const std::string locals = variable(scope, "boolean");
      const std::string first = command(scope, 0);
      const std::string guard = expression(scope, "boolean", 1);
      const std::string callee = (extended_ && dice_.oneIn(3) ? "there: " : "") + dice_.pick(names);
      const std::string argument = expression(scope, "level", 1);
      text += fmt::format(
          "procedure {}(depth: in level, result: {} level);\n{}{};\nif {} -> {}({}, result) else "
          "{} endif\nendproc;\n",
          name, name == names[0] ? "out" : "inout", locals, first, guard, callee, argument,
          command(scope, 0));
    }
    outer.calls.emplace_back([=, this](const Scope& caller) {
      return call(caller, names[0], {{"in", "level"}, {"out", "level"}});
    });
    return text;
  }

  // Expressions

  std::string literal(const std::string& type) {
    static const std::map<std::string, Names> literals{{"boolean", {"false", "true"}},
                                                       {"level", {"low", "mid", "high"}},
                                                       {"pair", {"(low, true)", "(high, false)"}},
                                                       {"small", {"0", "1", "TOP"}},
                                                       {"signed", {"-1", "0", "1"}}};
    return dice_.pick(literals.at(type));
  }

  static bool isNumeric(const std::string& type) { return type == "small" || type == "signed"; }

  std::string expression(const Scope& scope, const std::string& type, int depth) {
    const auto part = [&](const std::string& partType) {
      return expression(scope, partType, depth - 1);
    };
    const auto binary = [&](const std::string& operandType, const Names& operators) {
      const std::string left = part(operandType);
      const std::string op = dice_.pick(operators);
      return fmt::format("({} {} {})", left, op, part(operandType));
    };
    if (depth <= 0 || dice_.oneIn(3)) {
      return leaf(scope, type);
    }
    if (dice_.oneIn(8)) {
      const std::string guard = part("boolean");
      const std::string value = part(type);
      return fmt::format("if {} -> {} {} endif", guard, value,
                         dice_.oneIn(8) ? "" : "else " + part(type));
    }
    if (type == "pair") {
      const std::string first = part("level");
      return fmt::format("({}, {})", first, part("boolean"));
    }
    if (type == "level") {
      return dice_.oneIn(4) ? oneOf({[&] { return "succ " + part(type); },
                                     [&] { return "pred " + part(type); }})
                            : oneOf({[&] { return "#1 " + part("pair"); },
                                     [&] { return "cells[" + part("boolean") + "]"; }});
    }
    if (isNumeric(type)) {
      const std::string operandType = dice_.oneIn(3) ? "signed" : "small";
      const std::string sum = binary(operandType, {"+", "+", "-", "-", "*", "*", "/", "mod"});
      return dice_.oneIn(4) ? sum : fmt::format("({} mod {})", sum, type == "small" ? "3" : "-2");
    }
    return oneOf(
        {[&] { return "(not " + part(type) + ")"; }, [&] { return "#2 " + part("pair"); },
         [&] {
           return binary(type, {"and", "or"});
         },
         [&] { return binary(dice_.pick(types_), {"="}); },
         [&] {
           return extended_ ? binary("small", {"<", ">", ">=", "<>"}) : binary("level", {"<="});
         }});
  }

  std::string leaf(const Scope& scope, const std::string& type) {
    for (const auto* names : {&scope.counters, &scope.variables}) {
      if (names->contains(type) && !dice_.oneIn(3)) {
        return dice_.pick(names->at(type));
      }
    }
    return literal(type);
  }

  /// Empty if the scope has no variable of the type.
  std::string target(const Scope& scope, const std::string& type, bool mayBeElement) {
    if (type == "level" && mayBeElement && dice_.oneIn(3)) {
      return "cells[" + expression(scope, "boolean", 0) + "]";
    }
    const std::string stored = type == "signed" && !scope.variables.contains(type) ? "small" : type;
    return scope.variables.contains(stored) ? dice_.pick(scope.variables.at(stored)) : "";
  }

  // Commands

  std::string assignment(const Scope& scope) {
    const std::string type = dice_.pick(types_);
    const std::string place = target(scope, type, true);
    return place.empty() ? "skip" : place + " := " + expression(scope, type, 2);
  }

  std::string event(const Scope& scope) {
    if (extended_ && dice_.oneIn(8)) {
      return dice_.oneIn(2) ? "tick!" : "tick?";
    }
    auto [name, type] = dice_.pick(scope.ports);
    if (extended_ && dice_.oneIn(6)) {
      name = "link[" + expression(scope, "boolean", 0) + "]";
      type = "level";
    }
    const std::string place = target(scope, type, extended_);
    return place.empty() || !dice_.oneIn(3) ? name + "!" + expression(scope, type, 1)
                                            : name + "?" + place;
  }

  std::string call(const Scope& scope, const std::string& name,
                   const std::vector<std::pair<std::string, std::string>>& signature) {
    Names arguments;
    for (const auto& [mode, type] : signature) {
      if (mode == "port") {
        arguments.push_back(dice_.oneIn(2) ? "show"
                                           : "link[" + expression(scope, "boolean", 0) + "]");
      } else {
        arguments.push_back(mode == "in" ? expression(scope, type, 1) : target(scope, type, false));
      }
    }
    return fmt::format("{}({})", name, fmt::join(arguments, ", "));
  }

  std::string conditional(const Scope& scope, const Producer& branch) {
    std::string text = "if";
    for (unsigned count = dice_.oneIn(4) ? 2 : 1; count > 0; --count) {
      text += " " + expression(scope, "boolean", 1);
      text += " -> " + branch() + (count > 1 ? " |" : "");
    }
    return text + (dice_.oneIn(10) ? "" : " else " + branch()) + " endif";
  }

  std::string choice(const Scope& scope, const Producer& branch) {
    Names alternatives(1 + dice_.below(3));
    for (std::string& alternative : alternatives) {
      alternative = extended_ && dice_.oneIn(3) ? expression(scope, "boolean", 1) + " & " : "";
      alternative += dice_.oneIn(3) ? "tau" : event(scope);
      alternative += " -> " + branch();
    }
    return fmt::format("when {} endwhen", fmt::join(alternatives, " | "));
  }

  std::string counted(Scope scope, const std::string& word,
                      const std::function<std::string(const Scope&)>& body) {
    const std::string type =
        word == "for" ? dice_.pick<std::string>({"boolean", "small", "level"}) : "boolean";
    const std::string counter = fresh("i");
    scope.counters[type].push_back(counter);
    return fmt::format("{} {} in {} do {} endfor", word, counter, type, body(scope));
  }

  std::string atomicPart(const Scope& scope) {
    return oneOf({[&] { return assignment(scope); }, [&] { return assignment(scope); },
                  [&] { return conditional(scope, [&] { return assignment(scope); }); },
                  [&] {
                    return counted(scope, "for",
                                   [&](const Scope& inner) { return assignment(inner); });
                  }});
  }

  using Body = std::function<std::string(const Scope&)>;

  std::string choose(const Scope& outer, const Body& body) {
    Scope scope = outer;
    Names binders(dice_.oneIn(4) ? 2 : 1);
    for (std::string& binder : binders) {
      const std::string type = binders.size() == 1 ? dice_.pick(types_) : "boolean";
      scope.counters[type] = {fresh("c")};
      binder = scope.counters[type].front() + " in " + type;
    }
    std::string text = fmt::format("choose {}", fmt::join(binders, ", "));
    text += dice_.oneIn(4) ? "" : " where " + expression(scope, "boolean", 2);
    text += " do " + body(scope);
    return text + (dice_.oneIn(2) ? " else " + body(outer) : "") + " endchoose";
  }

  /// `body` gives what follows a first step.
  std::string either(const Scope& scope, const Body& body, bool mayCommunicate, int depth) {
    const bool hasElse = dice_.oneIn(3);
    mayCommunicate = mayCommunicate && !hasElse;
    const Producer await = [&] { return "await " + expression(scope, "boolean", 1); };
    std::vector<Producer> openings{await, await, [&] { return assignment(scope); },
                                   [&] { return block(scope, depth); },
                                   [&] { return choose(scope, body); }};
    if (depth > 0) {
      openings.emplace_back([&] { return either(scope, body, mayCommunicate, depth - 1); });
    }
    if (mayCommunicate) {
      openings.insert(openings.end(), 2, [&] { return event(scope); });
    }
    Names alternatives(1 + dice_.below(3));
    for (std::string& alternative : alternatives) {
      const std::string label = dice_.oneIn(6) ? "here: " : "";
      std::string text = oneOf(openings);
      text += dice_.oneIn(2) ? "; " + body(scope) : "";
      alternative = fmt::format("{}begin {} end", label, text);
    }
    return fmt::format("either {}{} endeither", fmt::join(alternatives, " | "),
                       hasElse ? " else " + body(scope) : "");
  }

  std::string block(const Scope& scope, int depth) {
    const std::string first = blockPart(scope, depth);
    return fmt::format("atomic {}; {} endatomic", first, blockPart(scope, 0));
  }

  /// Anything that may stand inside `atomic`.
  std::string blockPart(const Scope& scope, int depth) {
    const Body body = [&](const Scope& inner) { return blockPart(inner, depth - 1); };
    const auto condition = [&] { return expression(scope, "boolean", 1); };
    if (!scope.atomicCalls.empty() && dice_.oneIn(5)) {
      return dice_.pick(scope.atomicCalls)(scope);
    }
    if (depth <= 0) {
      return dice_.oneIn(3) ? (dice_.oneIn(6) ? "assert " : "await ") + condition()
                            : assignment(scope);
    }
    const Producer among = [&] { return either(scope, body, false, depth - 1); };
    const Producer when = [&] {
      const std::string guard = condition();
      const std::string first = body(scope);
      return fmt::format("when {} & tau -> {} | tau -> {} endwhen", guard, first, body(scope));
    };
    return oneOf({among, among, when, [&] { return choose(scope, body); },
                  [&] { return block(scope, depth - 1); },
                  [&] { return conditional(scope, [&] { return body(scope); }); },
                  [&] { return counted(scope, "for", body); }});
  }

  std::string addition(const Scope& scope, int depth) {
    const auto body = [&](const Scope& inner) { return command(inner, depth - 1); };
    if (chooses_ && !dice_.oneIn(3)) {
      return oneOf({[&] { return either(scope, body, true, 1); },
                    [&] { return choose(scope, body); },
                    [&] { return block(scope, 1 + static_cast<int>(dice_.below(2))); }});
    }
    const auto test = [&](const std::string& word) {
      return word + " " + expression(scope, "boolean", 1);
    };
    const Producer atomic = [&] {
      std::string text = dice_.oneIn(3) ? test("await") + "; " : "";
      text += atomicPart(scope);
      text += "; " + (dice_.oneIn(5) ? test("assert") : atomicPart(scope));
      return "atomic " + text + " endatomic";
    };
    return oneOf({atomic, atomic, [&] { return test(dice_.oneIn(3) ? "assert" : "await"); },
                  [&] { return counted(scope, dice_.oneIn(3) ? "parfor" : "for", body); },
                  [&] { return "here: begin " + body(scope) + " end"; },
                  [&] { return "there: begin " + body(scope) + " end"; }});
  }

  std::string command(const Scope& scope, int depth) {
    const Producer inner = [&] { return command(scope, depth - 1); };
    const auto joined = [&](const char* joint) {
      const std::string first = inner();
      return fmt::format("begin {} end{} begin {} end", first, joint, inner());
    };
    if (!scope.calls.empty() && dice_.oneIn(4)) {
      return dice_.pick(scope.calls)(scope);
    }
    if (depth <= 0) {
      return dice_.oneIn(10)
                 ? dice_.pick<std::string>({"skip", "tau"})
                 : oneOf({[&] { return assignment(scope); }, [&] { return event(scope); }});
    }
    if (extended_ && dice_.oneIn(2)) {
      return addition(scope, depth);
    }
    const Producer loop = [&] {
      const std::string condition = dice_.oneIn(4) ? "true" : expression(scope, "boolean", 1);
      return fmt::format("while {} do {} endwhile", condition, inner());
    };
    return oneOf({[&] { return joined(";"); }, [&] { return joined(";"); },
                  [&] { return joined(";"); }, [&] { return joined(" par"); }, loop,
                  [&] { return conditional(scope, inner); }, [&] { return choice(scope, inner); }});
  }

  Dice dice_;
  bool extended_;
  bool chooses_;
  Names types_;
  unsigned names_ = 0;
};

}  // namespace

std::string randomProgram(unsigned seed) {
  // In runs of eight, since callers tell seeds apart by their last three bits.
  return seed / 8 % 2 == 1 ? themedProgram(seed) : Generator(seed).run();
}

}  // namespace lunsen::tests
