#include "lunsen/compiler/lunsen/tccs/print.h"

#include <ostream>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::tccs {
namespace {

/// Names things in order of first use, so that what the optimiser removed leaves no gaps.
template <class Id>
class Namer {
public:
  explicit Namer(UniqueNames& taken) : taken_(taken) {}

  const std::string& operator()(Id id, const std::string& wish) {
    const auto [entry, isNew] = names_.try_emplace(id);
    if (isNew) {
      entry->second = taken_.claim(wish);
    }
    return entry->second;
  }

private:
  UniqueNames& taken_;
  std::unordered_map<Id, std::string> names_;
};

std::string bracketedList(const std::vector<std::string>& items) {
  return items.empty() ? "" : fmt::format("({})", fmt::join(items, ", "));
}

class Printer {
public:
  Printer(std::ostream& output, const Program& program)
      : output_(output), program_(program), exprs_(program.expressions), types_(program.types()) {}

  void run() {
    std::vector<std::string> components;
    for (const Thread& thread : program_.threads) {
      components.push_back(call(thread.initial));
    }
    for (const RegisterId id : program_.registers.ids()) {
      addRegisterCalls(id, components);
    }
    output_ << fmt::format("({})\n  \\ {{{}}}\nwhere\n", fmt::join(components, "\n | "),
                           fmt::join(restrictedPorts(), ", "));
    printTypes();
    printPorts();
    for (const RegisterId id : program_.registers.ids()) {
      printRegister(id);
    }
    printAgents();
  }

private:
  bool remains(RegisterId id) const {
    return llvm::is_contained(program_.registers[id].replacement, std::nullopt);
  }
  const std::string& nameOf(RegisterId id) {
    return registerNames_(id, program_.registers[id].name);
  }
  const std::string& nameOf(PortId id) { return portNames_(id, program_.ports[id].name); }
  const std::string& nameOf(VarId id) { return variableNames_(id, exprs_[id].name); }
  const std::string& nameOf(AgentId id) {
    return agentNames_(id, agentStem(program_, program_.agents[id]));
  }

  void addRegisterCalls(RegisterId id, std::vector<std::string>& components) {
    const Register& reg = program_.registers[id];
    for (std::size_t element = 0; element < reg.initial.size(); ++element) {
      if (!reg.replacement[element]) {
        const Integer index = types_[reg.index].low + static_cast<Integer>(element);
        components.push_back(fmt::format("{}({})",
                                         types_.showElement("Reg_" + nameOf(id), reg.index, index),
                                         types_.show(reg.type, reg.initial[element])));
      }
    }
  }

  std::vector<std::string> restrictedPorts() {
    std::vector<std::string> names;
    for (const PortId id : program_.ports.ids()) {
      if (const std::string& name = nameOf(id);
          !program_.ports[id].visible && !program_.ports[id].buffer) {
        names.push_back(name);
      }
    }
    for (const RegisterId id : program_.registers.ids()) {
      if (remains(id)) {
        names.push_back("read_" + nameOf(id));
        names.push_back("write_" + nameOf(id));
      }
    }
    for (const SignalId id : usedSignals()) {
      names.push_back(signalName(program_.signals[id]));
    }
    return names;
  }

  std::set<SignalId> usedSignals() const {
    std::set<SignalId> used;
    for (const Agent& agent : program_.agents) {
      for (const Arm& arm : agent.arms) {
        if (arm.prefix && arm.prefix->usesSignal()) {
          used.insert(arm.prefix->signal());
        }
      }
    }
    return used;
  }

  void printTypes() {
    for (const TypeId id : types_.ids()) {
      if (const Type& type = types_[id]; !type.name.empty() && id != TypeId::Boolean) {
        output_ << fmt::format("  type {} = {}{{{}}};\n", type.name, type.ordered ? "ordered " : "",
                               fmt::join(type.constants, ", "));
      }
    }
  }

  std::string indexed(const std::string& name, TypeId index) const {
    return index == TypeId::Unit ? name : fmt::format("{}[{}]", name, types_.describe(index));
  }

  void printPorts() {
    for (const PortId id : program_.ports.ids()) {
      if (const Port& port = program_.ports[id]; !port.buffer) {
        output_ << fmt::format("  port {}: {};\n", indexed(nameOf(id), port.index),
                               types_.describe(port.type));
      }
    }
    for (const SignalId id : usedSignals()) {
      std::vector<std::string> parts;
      for (const VarId variable : program_.signals[id].carried) {
        parts.push_back(types_.describe(exprs_[variable].type));
      }
      output_ << fmt::format("  port {}: {};\n", signalName(program_.signals[id]),
                             parts.empty() ? "unit" : llvm::join(parts, " * "));
    }
  }

  void printRegister(RegisterId id) {
    if (!remains(id)) {
      return;
    }
    const Register& reg = program_.registers[id];
    const std::string& name = nameOf(id);
    const std::string element = name + (reg.index == TypeId::Unit ? "" : "[i]");
    output_ << fmt::format("  port read_{0}, write_{0}: {1};\n", indexed(name, reg.index),
                           types_.describe(reg.type));
    output_ << fmt::format("  Reg_{0}(y: {1}) = read_{0}!y.Reg_{0}(y) + write_{0}?x.Reg_{0}(x)",
                           element, types_.describe(reg.type));
    output_ << (reg.readable ? fmt::format(" + get_{0}!y.Reg_{0}(y)", element) : "");
    output_ << (reg.writable ? fmt::format(" + put_{0}?x.Reg_{0}(x)", element) : "") << ";\n";
  }

  void printAgents() {
    std::optional<ThreadId> thread;
    for (const AgentId id : program_.agents.ids()) {
      const Agent& agent = program_.agents[id];
      if (thread != agent.thread) {
        thread = agent.thread;
        output_ << fmt::format("\n  -- thread {}: {}\n", indexOf(*thread),
                               program_.threads[*thread].name);
      }
      std::vector<std::string> parameters;
      for (const VarId variable : agent.parameters.toVector()) {
        parameters.push_back(
            fmt::format("{}: {}", nameOf(variable), types_.describe(exprs_[variable].type)));
      }
      const std::string head = nameOf(id) + bracketedList(parameters);
      output_ << fmt::format("  {} = {};{}\n", head, body(agent), remark(agent));
    }
  }

  static std::string remark(const Agent& agent) {
    if (agent.kind == Agent::Kind::End) {
      return "  -- the end";
    }
    if (agent.kind == Agent::Kind::Fault) {
      return "  -- a fault";
    }
    return agent.isIdle && agent.kind == Agent::Kind::Choice ? "  -- idle" : "";
  }

  std::string body(const Agent& agent) {
    std::vector<std::string> arms;
    for (const Arm& arm : agent.arms) {
      const std::string head = arm.prefix ? prefix(*arm.prefix) : "";
      const std::string action = head + call(arm.next);
      const char* pattern =
          agent.kind == Agent::Kind::Branch ? "if {} then {}" : "(if {} then {} else nil)";
      arms.push_back(arm.guard == ExprId::True
                         ? action
                         : fmt::format(fmt::runtime(pattern), show(arm.guard), action));
    }
    return arms.empty()
               ? "nil"
               : llvm::join(arms, agent.kind == Agent::Kind::Branch ? " else " : "\n    + ");
  }

  /// Ends in '.', or in '::' where it is one step with what follows.
  std::string prefix(const Prefix& prefix) {
    return action(prefix) + (prefix.block ? " :: " : ".");
  }

  std::string action(const Prefix& prefix) {
    using Kind = Prefix::Kind;
    switch (prefix.kind) {
      case Kind::Send:
      case Kind::Receive:
      case Kind::Get:
      case Kind::Put:
        return exchange(prefix);
      case Kind::Signal:
      case Kind::Wait:
        return signalling(prefix);
      case Kind::Way:
        return "way";
      case Kind::Pick:
        return fmt::format("pick({}: {})", nameOf(*prefix.input),
                           types_.describe(exprs_[*prefix.input].type));
      case Kind::Offered:
        return fmt::format("offered({})", prefix.subject);
      case Kind::Otherwise:
        return fmt::format("otherwise({})", prefix.subject);
      case Kind::Round:
        return "round";
      case Kind::Tau:
      case Kind::Decide:
      case Kind::Commit:
        break;
    }
    return "tau";
  }

  std::string signalling(const Prefix& prefix) {
    const Signal& signal = program_.signals[prefix.signal()];
    std::vector<std::string> carried;
    for (const VarId variable : signal.carried) {
      carried.push_back(nameOf(variable));
    }
    return fmt::format("{}{}{}", signalName(signal),
                       prefix.kind == Prefix::Kind::Signal ? '!' : '?', bracketedList(carried));
  }

  std::string exchange(const Prefix& prefix) {
    using Kind = Prefix::Kind;
    const char* direction = prefix.kind == Kind::Get ? "read_" : "write_";
    std::string text =
        prefix.usesPort() ? nameOf(prefix.port()) : direction + nameOf(prefix.target());
    text += prefix.index == ExprId::Unit ? "" : "[" + show(prefix.index) + "]";
    if (prefix.kind == Kind::Send || prefix.kind == Kind::Put) {
      text += prefix.value == ExprId::Unit ? "!" : "!" + show(prefix.value, tightest);
    } else {
      std::vector<std::string> inputs;
      for (const VarId input : prefix.inputs()) {
        inputs.push_back(nameOf(input));
      }
      text += "?" + (inputs.size() == 1 ? inputs.front() : bracketedList(inputs));
    }
    return text;
  }

  std::string call(const Call& call) {
    std::vector<std::string> arguments;
    for (const VarId parameter : program_.agents[call.agent].parameters.toVector()) {
      const auto bound = llvm::find_if(
          call.bindings, [&](Binding binding) { return binding.variable == parameter; });
      arguments.push_back(bound == call.bindings.end() ? nameOf(parameter) : show(bound->value));
    }
    return nameOf(call.agent) + bracketedList(arguments);
  }

  std::string show(ExprId id, int context = 0) {
    const Expr& expr = exprs_[id];
    if (expr.kind == Expr::Kind::Cast) {
      return showCast(expr, context);
    }
    if (expr.kind == Expr::Kind::Operation && !isFunction(expr.op)) {
      const std::string text = showOperation(expr);
      return precedenceOf(expr.op) < context ? "(" + text + ")" : text;
    }
    std::vector<std::string> operands;
    for (const ExprId operand : expr.operands) {
      operands.push_back(show(operand, expr.kind == Expr::Kind::Projection ? tightest : 0));
    }
    switch (expr.kind) {
      case Expr::Kind::Variable:
        return nameOf(expr.variable());
      case Expr::Kind::Tuple:
        return bracketedList(operands);
      case Expr::Kind::Projection:
        return fmt::format("(#{} {})", expr.value + 1, operands.front());
      case Expr::Kind::Select:
        return showSelect(expr, operands);
      case Expr::Kind::Operation:
        return std::string(spellingOf(expr.op)) + bracketedList(operands);
      case Expr::Kind::Constant:
      case Expr::Kind::Cast:
        break;
    }
    return types_.show(expr.type, expr.value);
  }

  std::string showCast(const Expr& expr, int context) {
    const ExprId operand = expr.operands.front();
    if (!types_[expr.type].isNumeric()) {
      return fmt::format("({} as {})", show(operand), types_.describe(expr.type));
    }
    return types_[exprs_[operand].type].isNumeric() ? show(operand, context)
                                                    : "code(" + show(operand) + ")";
  }

  std::string showSelect(const Expr& expr, const std::vector<std::string>& operands) const {
    if (exprs_[expr.operands.front()].type == TypeId::Boolean) {
      return fmt::format("(if {} then {} else {})", operands[0], operands[2], operands[1]);
    }
    return fmt::format("{{{}}}[{}]", fmt::join(llvm::drop_begin(operands), ", "), operands.front());
  }

  std::string showOperation(const Expr& expr) {
    const int precedence = precedenceOf(expr.op);
    if (expr.operands.size() == 1) {
      return fmt::format("{} {}", spellingOf(expr.op), show(expr.operands.front(), precedence));
    }
    const std::string left =
        show(expr.operands.front(), precedence + (isComparison(expr.op) ? 1 : 0));
    return fmt::format("{} {} {}", left, spellingOf(expr.op),
                       show(expr.operands.back(), precedence + 1));
  }

  static constexpr int tightest = 8;

  std::ostream& output_;
  const Program& program_;
  const Expressions& exprs_;
  const Types& types_;
  UniqueNames objects_;
  UniqueNames variables_;
  UniqueNames agents_;
  Namer<PortId> portNames_{objects_};
  Namer<RegisterId> registerNames_{objects_};
  Namer<VarId> variableNames_{variables_};
  Namer<AgentId> agentNames_{agents_};
};

}  // namespace

void print(std::ostream& output, const Program& program) {
  Printer(output, program).run();
}

std::string agentStem(const Program& program, const Agent& agent) {
  std::string routine = program.routines[agent.origin.routine].name;
  routine.front() = llvm::toUpper(routine.front());
  return fmt::format("{}_L{}", routine, agent.origin.statement.location().line);
}

std::string signalName(const Signal& signal) {
  return fmt::format("{}{}", signal.starts ? "start" : "finish", indexOf(signal.child));
}

}  // namespace lunsen::tccs
