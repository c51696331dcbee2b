#pragma once

#include <deque>

#include "lunsen/compiler/lunsen/lower/frame.h"

namespace lunsen::tccs {

struct Activation;

/// An argument that has been evaluated.
struct Actual {
  /// Of an `in` or `inout` parameter; or the element of an array of ports.
  Term value;
  /// The same, if it is a parameter of the caller that is never assigned.
  const Term* known = nullptr;
  std::optional<Place> place;
  PortId port{};
};

/// One copy of a procedure, with its own registers and ports.
struct Instance {
  Frame frame;
  Activation* activation = nullptr;
  AgentId entry{};
  bool isIdle = false;
  /// By parameter, where the caller puts each leaf of the value, or each index that is not fixed.
  std::vector<std::vector<std::optional<VarId>>> arguments;
};

std::vector<Binding> bindingsFor(const Instance& instance, const std::vector<Actual>& actuals);

/// One call from outside a group of recursive procedures, with every copy that its tail calls
/// reach. They all return to the same place, so no stack is needed.
struct Activation {
  using Key = std::tuple<checked::ProcedureId, const Frame*, std::vector<std::size_t>, bool>;

  std::uint32_t group = 0;
  Site site;
  /// It has the leaves of the results, which are read into these variables.
  Exit exit;
  std::vector<VarId> results;
  std::map<Key, Instance> instances;
};

/// Table 6: the copies of procedures. Bodies are lowered from a queue, so a long chain of calls
/// makes no deep recursion.
class Procedures {
public:
  Procedures(Program& program, const checked::Program& source)
      : program_(program), source_(source) {}

  /// The frame of the program itself.
  Frame outermostFrame();
  /// One frame for the variables of every procedure, with a cell for each leaf.
  Frame frameOfAllLeaves();

  Activation& activate(const checked::Procedure& callee, const Site& site);

  /// `caller` is any frame in which the callee is in scope.
  Instance& instantiate(Activation& activation, checked::ProcedureId callee, const Frame& caller,
                        const std::vector<Actual>& actuals, bool isIdle);

  /// A copy that has no body yet.
  Instance* takePending();

  /// Gives the copy its agent: set up the variables, run `body`, return the results.
  void define(const Instance& instance, const Fragment& body);

private:
  void bindPort(Instance& instance, checked::PortId parameter, PortId given);
  void bindReference(Instance& instance, checked::VariableId parameter, Place given);
  void bindCopy(Instance& instance, const checked::Parameter& parameter, const Actual& actual);
  void declareLocals(Frame& frame, SourceRange use);
  ObjectId addObject(Frame& frame, checked::VariableId id, SourceRange use);
  void count(std::size_t elements, SourceRange use);
  Fragment initialise(const Instance& instance, const Combinators& build);
  Fragment giveResults(const Instance& instance, const Combinators& build);

  Program& program_;
  const checked::Program& source_;
  std::deque<Activation> activations_;
  std::vector<Instance*> pending_;
  std::size_t elements_ = 0;
  bool spreadsAllLeaves_ = false;
};

}  // namespace lunsen::tccs
