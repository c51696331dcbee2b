#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

/// In small letters, with its dot.
std::string extensionOf(const std::string& path);

/// Throws `InputError` unless `-o` is absent, or names a graph format and a place that can be
/// written. Called before the work, so that none is wasted.
void requireGraphOutput(const Options& options);

/// Writes a graph of `model` to the file that `-o` names, if it names one.
void writeGraph(const Lts& lts, const Model& model, const Invocation& invocation);

/// "29 states, 1 transition", and the same as JSON.
std::string describeSize(std::uint64_t states, std::uint64_t transitions);
Json sizeAsJson(std::uint64_t states, std::uint64_t transitions);

}  // namespace lunsen::cli
