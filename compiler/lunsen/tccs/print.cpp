#include "lunsen/compiler/lunsen/tccs/print.h"

#include <ostream>
#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "lunsen/compiler/lunsen/tccs/print_data.h"
#include "lunsen/compiler/lunsen/tccs/status.h"

namespace lunsen::tccs {
namespace {

std::string bracketedList(const std::vector<std::string>& items) {
  return items.empty() ? "" : fmt::format("({})", fmt::join(items, ", "));
}

std::string markList(const std::vector<std::string>& marks) {
  return marks.empty() ? "" : fmt::format(" [{}]", fmt::join(marks, ", "));
}

class Printer {
public:
  Printer(std::ostream& output, const Program& program)
      : output_(output), program_(program), types_(program.types()), data_(program.expressions) {
    // What the observer sees keeps its name.
    for (const PortId id : program.ports.ids()) {
      if (program.ports[id].visible && !program.ports[id].isTwin) {
        nameOf(id);
      }
    }
    for (const RegisterId id : program.registers.ids()) {
      if (program.registers[id].readable || program.registers[id].writable) {
        nameOf(id);
      }
    }
  }

  void run() {
    std::vector<std::string> components;
    for (const Thread& thread : program_.threads) {
      components.push_back(call(thread.initial));
    }
    output_ << fmt::format("({})\n  \\ {{{}}}{}\nwhere\n", fmt::join(components, "\n | "),
                           fmt::join(restrictedPorts(), ", "), relabellingOfTwins());
    for (const std::string& definition : data_.typeDefinitions()) {
      output_ << "  " << definition << ";\n";
    }
    printPorts();
    for (const RegisterId id : program_.registers.ids()) {
      printRegister(id);
    }
    printAgents();
  }

private:
  const std::string& nameOf(RegisterId id) {
    return registerNames_(id, program_.registers[id].name);
  }
  const std::string& nameOf(PortId id) { return portNames_(indexOf(id), program_.ports[id].name); }
  const std::string& nameOf(SignalId id) {
    return portNames_(program_.ports.size() + indexOf(id), signalName(program_.signals[id]));
  }
  const std::string& nameOf(AgentId id) {
    return agentNames_(id, agentStem(program_, program_.agents[id]));
  }

  std::vector<std::string> restrictedPorts() {
    std::vector<std::string> names;
    for (const PortId id : program_.ports.ids()) {
      if (!program_.ports[id].visible && !program_.ports[id].buffer) {
        names.push_back(nameOf(id));
      }
    }
    for (const SignalId id : usedSignals()) {
      names.push_back(nameOf(id));
    }
    return names;
  }

  std::string relabellingOfTwins() {
    std::vector<std::string> pairs;
    for (const PortId id : program_.ports.ids()) {
      if (program_.ports[id].isTwin) {
        pairs.push_back(quotedIfNeeded(program_.ports[id].name) + "/" + nameOf(id));
      }
    }
    return markList(pairs);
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

  std::string indexed(const std::string& name, TypeId index) {
    return index == TypeId::Unit ? name : fmt::format("{}[{}]", name, data_.show(index));
  }

  void printPorts() {
    for (const PortId id : program_.ports.ids()) {
      if (const Port& port = program_.ports[id]; !port.buffer) {
        output_ << fmt::format("  port {}: {};\n", indexed(nameOf(id), port.index),
                               types_.hasCodes(port.type)
                                   ? data_.show(port.type)
                                   : data_.showProduct(types_.leafTypesOf(port.type)));
      }
    }
    for (const SignalId id : usedSignals()) {
      std::vector<TypeId> parts;
      for (const VarId variable : program_.signals[id].carried) {
        parts.push_back(program_.expressions[variable].type);
      }
      output_ << fmt::format("  port {}: {};\n", nameOf(id), data_.showProduct(parts));
    }
  }

  void printRegister(RegisterId id) {
    const Register& reg = program_.registers[id];
    if (!llvm::is_contained(reg.replacement, std::nullopt)) {
      return;
    }
    std::vector<std::string> values;
    for (const Integer value :
         std::span(reg.initial).first(llvm::is_splat(reg.initial) ? 1 : reg.initial.size())) {
      values.push_back(data_.showConstant(reg.type, value));
    }
    std::vector<std::string> marks(reg.readable ? 1 : 0, "get");
    marks.resize(marks.size() + (reg.writable ? 1 : 0), "put");
    output_ << fmt::format("  register {}: {}{} = {};\n", indexed(nameOf(id), reg.index),
                           data_.show(reg.type), markList(marks), fmt::join(values, ", "));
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
        parameters.push_back(data_.declarationOf(variable));
      }
      const std::string head = nameOf(id) + bracketedList(parameters) + markList(marksOf(agent));
      output_ << fmt::format("  {} = {};\n", head, body(agent));
    }
  }

  std::vector<std::string> marksOf(const Agent& agent) const {
    static const std::map<Status, std::string> words{{Status::EndsProgram, "ends"},
                                                     {Status::Faulted, "faults"},
                                                     {Status::Idle, "idle"},
                                                     {Status::Alive, "serving"}};
    std::vector<std::string> marks;
    if (agent.kind == Agent::Kind::Branch) {
      return marks;
    }
    const Status status = statusOf(agent, program_);
    if (status != (program_.hasIdleAgents ? Status::Busy : Status::Alive)) {
      marks.push_back(words.at(status));
    }
    if (program_.optimised && agent.marks != MarksId::None) {
      marks.push_back(fmt::format("at {}", indexOf(agent.marks)));
    }
    return marks;
  }

  std::string body(const Agent& agent) {
    if (program_.optimised && agent.isLoneTau()) {
      return "skip." + call(agent.arms.front().next);
    }
    if (agent.kind == Agent::Kind::Branch) {
      return branches(agent.arms);
    }
    std::vector<std::string> arms;
    for (const Arm& arm : agent.arms) {
      const std::string head = action(*arm.prefix) + (arm.prefix->block ? " :: " : ".");
      const std::string whole = head + call(arm.next);
      arms.push_back(arm.guard == ExprId::True
                         ? whole
                         : fmt::format("(if {} then {} else nil)", data_.show(arm.guard), whole));
    }
    return arms.empty() ? "nil" : llvm::join(arms, "\n    + ");
  }

  std::string branches(std::span<const Arm> arms) {
    std::string text;
    for (const Arm& arm : arms.first(arms.size() - 1)) {
      text += fmt::format("{} {} then ", text.empty() ? "if" : "elsif", data_.show(arm.guard));
      text += call(arm.next) + " ";
    }
    return text + (text.empty() ? "" : "else ") + call(arms.back().next);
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
        return fmt::format("pick({})", data_.declarationOf(*prefix.input));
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
      carried.push_back(data_.nameOf(variable));
    }
    return fmt::format("{}{}{}", nameOf(prefix.signal()),
                       prefix.kind == Prefix::Kind::Signal ? '!' : '?', bracketedList(carried));
  }

  std::string exchange(const Prefix& prefix) {
    using Kind = Prefix::Kind;
    const char* direction = prefix.kind == Kind::Get ? "read " : "write ";
    std::string text =
        prefix.usesPort() ? nameOf(prefix.port()) : direction + nameOf(prefix.target());
    text += prefix.index == ExprId::Unit ? "" : "[" + data_.show(prefix.index) + "]";
    if (prefix.kind == Kind::Send || prefix.kind == Kind::Put) {
      text += prefix.value == ExprId::Unit ? "!"
                                           : "!" + data_.show(prefix.value, DataPrinter::tightest);
    } else {
      std::vector<std::string> inputs;
      for (const VarId input : prefix.inputs()) {
        inputs.push_back(data_.nameOf(input));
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
      arguments.push_back(bound == call.bindings.end() ? data_.nameOf(parameter)
                                                       : data_.show(bound->value));
    }
    return nameOf(call.agent) + bracketedList(arguments);
  }

  std::ostream& output_;
  const Program& program_;
  const Types& types_;
  DataPrinter data_;
  /// The signals come after the ports.
  Namer<std::size_t> portNames_;
  Namer<RegisterId> registerNames_;
  Namer<AgentId> agentNames_;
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
