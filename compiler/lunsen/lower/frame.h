#pragma once

#include <map>

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/lower/combinators.h"
#include "lunsen/compiler/lunsen/lower/place.h"

namespace lunsen::tccs {

/// A port, or one element of an array of ports.
struct PortBinding {
  PortId port{};
  /// For a parameter that stands for an element: the variable that says which.
  std::optional<VarId> element;
};

/// Where a `break`, a `continue` or a `return` leads.
struct Landing {
  AgentId agent{};
  Site site;
};

/// What properties know of labels: a register that holds, for each mark, how many threads have it.
struct Census {
  RegisterId counts{};
  const Program* program = nullptr;
};

/// What names stand for in TCCS: those of one copy of a procedure, or those that one loop, choice
/// or function binds.
struct Frame {
  const Frame* parent = nullptr;
  std::optional<checked::ProcedureId> procedure;
  RoutineId routine = RoutineId::Main;
  std::map<checked::VariableId, Place> places;
  std::map<checked::VariableId, Term> values;
  /// The `in` parameters that are never assigned. The index of a label need not read those.
  std::map<checked::VariableId, Term> arguments;
  std::map<checked::PortId, PortBinding> ports;
  std::map<checked::Jump::Kind, Landing> landings;
  /// For a label whose index has been evaluated, the mark for that. It is empty if none is needed.
  std::map<const checked::Labelled*, std::optional<std::uint32_t>> indexMarks;
  std::optional<Census> census;

  /// Looks in this frame and those around it. Null if none has the key.
  template <class Key, class Meaning>
  const Meaning* find(std::map<Key, Meaning> Frame::*names, std::type_identity_t<Key> key) const {
    for (const Frame* frame = this; frame != nullptr; frame = frame->parent) {
      if (const auto found = (frame->*names).find(key); found != (frame->*names).end()) {
        return &found->second;
      }
    }
    return nullptr;
  }

  const Place& placeOf(checked::VariableId id) const { return *find(&Frame::places, id); }
  PortBinding portOf(checked::PortId id) const { return *find(&Frame::ports, id); }

  const Frame* frameOf(checked::ProcedureId id) const {
    return procedure == id ? this : parent->frameOf(id);
  }
};

}  // namespace lunsen::tccs
