#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

void requireGraphOutput(const Invocation& invocation);

/// As SVG. Throws `InputError` about the file `destination`.
std::string pictureOf(const Lts& lts, const std::string& destination, Budget& budget);

/// Writes a graph of `model` to the file that `-o` names, if it names one.
void writeGraph(const Lts& lts, const Model& model, Invocation& invocation);

/// The whole state space of a model, with what `--hide` names silent.
Lts visibleBehaviour(Model& model, Invocation& invocation);

/// The model as basic CCS, with its actions as the Workbench spells them.
ccs::System exportedSystem(Model& model, Budget& budget);

/// "29 states, 1 transition", and the same as JSON.
std::string describeSize(std::uint64_t states, std::uint64_t transitions);
Json sizeAsJson(std::uint64_t states, std::uint64_t transitions);

}  // namespace lunsen::cli
