#pragma once

#include "lunsen/compiler/path/product_space.h"

namespace lunsen::path {

/// Whether one of the paths alone ensures it, however many copies its braces have.
bool followsFromOnePath(const Inequality& inequality, const Expression& expression);

/// A shortest history that breaks it, if there is any.
std::optional<std::vector<std::string>> findBreach(const Inequality& inequality,
                                                   ProductSpace& space, Budget& budget);

}  // namespace lunsen::path
