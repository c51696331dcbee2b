#pragma once

#include "lunsen/runtime/ltl/product.h"

namespace lunsen::ltl {

/// The largest strongly connected parts of the product in which every thread that can move also
/// does move. Each strongly fair loop lies inside one.
Components stronglyFairComponents(const Product& product, const RunGraph& graph, Budget& budget);

}  // namespace lunsen::ltl
