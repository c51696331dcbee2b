#include "lunsen/compiler/lunsen/lower/snippets.h"

#include "lunsen/compiler/lunsen/lower/commands.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen::tccs {
namespace {

Fragment lowerSnippet(const Snippet& snippet, RegisterId parcel, Workshop& workshop,
                      const Site& site, const Frame& frame) {
  const ExprLowering build(workshop.program, site, workshop.source, frame);
  switch (snippet.kind) {
    case Snippet::Kind::Run:
      return lowerCommand(*snippet.command, workshop, site, frame, nullptr);
    case Snippet::Kind::Evaluate:
      return build.Into(build.lowerCode(*snippet.expr, snippet.type), [&](ExprId code) {
        return build.prefixed(build.put(parcel, ExprId::Unit, code), build.Done());
      });
    case Snippet::Kind::Store:
      break;
  }
  Expressions& exprs = workshop.program.expressions;
  const VarId code = exprs.addVariable("parcel", snippet.type);
  const Term value = TermBuilder(exprs).decode(snippet.type, exprs.variable(code));
  return build.prefixed(build.get(parcel, ExprId::Unit, code),
                        build.store(*snippet.expr, value, snippet.type));
}

}  // namespace

LoweredSnippets lowerSnippets(const checked::Program& source, std::span<const Snippet> snippets,
                              std::span<const IndexedLabel> indexedLabels) {
  LoweredSnippets lowered{emptyProgramFor(source)};
  Program& program = lowered.program;
  Types& types = program.expressions.types();
  types.makeTimeARange();
  Workshop workshop{program, source, Procedures(program, source)};
  Frame frame = workshop.procedures.frameOfAllLeaves();
  for (const IndexedLabel& label : indexedLabels) {
    program.indexedLabels.intern(label);
  }
  lowered.census = program.registers.add(
      {.type = types.range(0, std::ssize(source.procedures)),
       .index = types.range(0, std::ssize(source.labels) + std::ssize(indexedLabels))});
  frame.census = {lowered.census, &program};

  std::map<TypeId, RegisterId> parcels;
  for (const Snippet& snippet : snippets) {
    if (!parcels.contains(snippet.type)) {
      parcels[snippet.type] = program.registers.add({.type = snippet.type});
    }
    const SourceRange range =
        snippet.expr != nullptr ? snippet.expr->range : snippet.command->range;
    const Site site{.thread = lowered.parcels.add(parcels[snippet.type]),
                    .origin = {range},
                    .block = program.blocks.add(range)};
    const Combinators build(program, site);
    const Fragment body = lowerSnippet(snippet, parcels[snippet.type], workshop, site, frame);
    program.threads.add({.initial = {build.Before(body, build.nil(Agent::Kind::End)).entry}});
  }
  keepReachableAgents(program);
  return lowered;
}

}  // namespace lunsen::tccs
