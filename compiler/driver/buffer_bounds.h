#pragma once

#include "lunsen/compiler/driver/model.h"

// A search bounds the store buffers. If that ever holds a write back, it leaves out some runs.

namespace lunsen {

/// Whether further runs could not change the verdict.
bool standsWithMoreRuns(const Property& property, bool holds);

/// Says that the model's bound has held a write back, and what to do about that.
std::string noteOnBound(const Model& model);

/// Such a note, if that bound or one that was guessed for a path leaves out some runs.
std::optional<std::string> boundInTheWayOf(Model& model, Budget& budget);

/// Throws `InputError` if the options name a weak memory model and none of these has one.
void requireMemoryModelOf(std::span<const Model* const> models, const LoadOptions& options);

/// For a result that is of the bounded system, whatever the bound has done.
void warnIfBoundMatters(Model& model, Workspace& workspace);

}  // namespace lunsen
