#pragma once

#include <map>

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// A port, or one element of an array of ports.
struct PortBinding {
  PortId port{};
  /// For a parameter that stands for an element: the variable that says which.
  std::optional<VarId> element;
};

/// What the names of one copy of a procedure, or those that one `for` or `choose` binds, stand for
/// in TCCS.
struct Frame {
  const Frame* parent = nullptr;
  std::optional<checked::ProcedureId> procedure;
  RoutineId routine = RoutineId::Main;
  std::map<checked::VariableId, RegisterId> registers;
  std::map<checked::VariableId, ExprId> counters;
  std::map<checked::PortId, PortBinding> ports;

  RegisterId registerOf(checked::VariableId id) const { return find(&Frame::registers, id); }
  ExprId counterOf(checked::VariableId id) const { return find(&Frame::counters, id); }
  PortBinding portOf(checked::PortId id) const { return find(&Frame::ports, id); }

  const Frame* frameOf(checked::ProcedureId id) const {
    return procedure == id ? this : parent->frameOf(id);
  }

private:
  template <class Key, class Meaning>
  Meaning find(std::map<Key, Meaning> Frame::*names, Key key) const {
    const auto found = (this->*names).find(key);
    return found != (this->*names).end() ? found->second : parent->find(names, key);
  }
};

}  // namespace lunsen::tccs
