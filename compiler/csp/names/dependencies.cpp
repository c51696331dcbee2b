#include "lunsen/compiler/csp/names/dependencies.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"

namespace lunsen::csp {
namespace {

/// The vertices are the definitions, and then the tags.
void addVertex(std::vector<NodeId> pending, const std::optional<Annotation>& annotation,
               const Specification& specification, Graph& graph) {
  for (const Annotation::Part& part : annotation ? annotation->parts : Annotation().parts) {
    if (part.definition) {
      graph.addEdge(*part.definition);
    }
  }
  while (!pending.empty()) {
    const Node& node = specification[pending.back()];
    pending.pop_back();
    const auto number = static_cast<Graph::Vertex>(node.number);
    if (node.kind == NodeKind::Reference) {
      graph.addEdge(number);
    } else if (node.kind == NodeKind::Tag) {
      graph.addEdge(static_cast<Graph::Vertex>(specification.definitions.size()) + number);
    } else if (node.kind != NodeKind::Datatype) {
      llvm::append_range(pending, node.operands);
    }
  }
  graph.endVertex();
}

}  // namespace

std::vector<Group> groupsOf(const Specification& specification) {
  Graph graph;
  for (const Definition& definition : specification.definitions) {
    addVertex(definition.clauses, definition.annotation, specification, graph);
  }
  for (const Tag& tag : specification.tags) {
    addVertex(tag.type ? std::vector{*tag.type} : std::vector<NodeId>{}, tag.annotation,
              specification, graph);
  }
  const Components components = stronglyConnectedComponents(graph);
  std::vector<Group> groups(components.count());
  Graph::Vertex vertex = 0;
  for (const DefinitionId id : specification.definitions.ids()) {
    groups[components.of[vertex++]].definitions.push_back(id);
  }
  for (const TagId id : specification.tags.ids()) {
    groups[components.of[vertex++]].tags.push_back(id);
  }
  return groups;
}

}  // namespace lunsen::csp
