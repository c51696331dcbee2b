#pragma once

#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen::tccs {

/// A piece of an agent without its names and origins: a parameter is known by its position. Agents
/// with the same shapes, whose callees are equal, are equal.
using Shape = std::vector<std::int64_t>;

/// All there is to an agent but its arms.
Shape shapeOfHead(const Program& program, const LiveVariables& live, AgentId agent);

/// All there is to an arm of `agent` but the agent that it calls. Parameters that are just passed
/// on take next to no room.
Shape shapeOfArm(const Program& program, const LiveVariables& live, AgentId agent, const Arm& arm);

}  // namespace lunsen::tccs
