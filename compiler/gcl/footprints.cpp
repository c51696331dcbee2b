#include "lunsen/compiler/gcl/footprints.h"

#include <algorithm>

namespace lunsen::gcl {
namespace {

void addReads(ExprId id, const Program& program, Footprint& footprint) {
  const Expr& expr = program.expressions[id];
  if (expr.kind == Expr::Kind::Variable && program.isShared(expr.variable())) {
    footprint.reads.set(indexOf(expr.variable()));
  } else if (expr.kind == Expr::Kind::Operation) {
    addReads(expr.left, program, footprint);
    if (expr.right != expr.left) {
      addReads(expr.right, program, footprint);
    }
  }
}

}  // namespace

Graph flowOf(const Program& program) {
  Graph graph;
  for (const Point& point : program.points) {
    for (const Command& command : point.commands) {
      graph.addEdge(indexOf(command.next));
      graph.addEdge(indexOf(command.child));
    }
    graph.endVertex();
  }
  return graph;
}

std::vector<PointId> pointsFromTheEnd(const Components& components) {
  std::vector<PointId> points;
  for (const PointId point : IdRange<PointId>{components.of.size()}) {
    points.push_back(point);
  }
  std::ranges::sort(points, {}, [&](PointId point) { return components.of[indexOf(point)]; });
  return points;
}

Footprint footprintOf(const Command& command, const Program& program) {
  const llvm::BitVector none(static_cast<unsigned>(program.sharedCount));
  Footprint footprint{none, none};
  addReads(command.guard, program, footprint);
  addReads(command.value, program, footprint);
  if (command.kind == Command::Kind::Assign && program.isShared(command.target)) {
    footprint.writes.set(indexOf(command.target));
  }
  return footprint;
}

Footprint footprintOf(const Move& move, const Program& program) {
  return move.command == nullptr ? footprintAt(move.from, program)
                                 : footprintOf(*move.command, program);
}

Footprint footprintAt(PointId point, const Program& program) {
  Footprint footprint;
  for (const Command& command : program.points[point].commands) {
    footprint.add(footprintOf(command, program));
  }
  return footprint;
}

Table<PointId, Footprint> futuresOf(const Program& program) {
  const Graph flow = flowOf(program);
  const Components components = stronglyConnectedComponents(flow);
  std::vector<Footprint> ofComponent(components.count());
  for (const PointId point : pointsFromTheEnd(components)) {
    Footprint& future = ofComponent[components.of[indexOf(point)]];
    future.add(footprintAt(point, program));
    for (const Graph::Vertex next : flow.successors(indexOf(point))) {
      future.add(ofComponent[components.of[next]]);
    }
  }
  Table<PointId, Footprint> futures;
  for (const std::uint32_t component : components.of) {
    futures.add(ofComponent[component]);
  }
  return futures;
}

}  // namespace lunsen::gcl
