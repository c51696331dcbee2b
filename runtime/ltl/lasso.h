#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/ltl/cycle_search.h"

namespace lunsen::ltl {

/// A run that passes the nodes of `approach`, goes from the last of them to the component by the
/// shortest way among the nodes below `end`, and then loops there if it must.
Evidence runThrough(ProductGraph& graph, std::span<const ProductGraph::Node> approach,
                    const Component& component, ProductGraph::Node end);

}  // namespace lunsen::ltl
