#include "lunsen/compiler/lunsen/lower/lower.h"

#include "lunsen/compiler/lunsen/check/walk.h"
#include "lunsen/compiler/lunsen/lower/commands.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen {
namespace {

using namespace tccs;

void noteWhatPropertiesObserve(Workshop& workshop, const Frame& outermost) {
  for (const checked::Expr* property : propertiesOf(workshop.source)) {
    forEachExpr(*property, [&](const checked::Expr& part) {
      if (part.kind == checked::Expr::Kind::Variable) {
        workshop.program.registers[outermost.registerOf(part.variable)].inProperty = true;
      } else if (part.kind == checked::Expr::Kind::Count) {
        workshop.observedLabels.insert(part.label);
      }
    });
  }
}

void lowerInstance(Workshop& workshop, const Instance& instance) {
  const checked::ProcedureId id = *instance.frame.procedure;
  Site site = instance.activation->site;
  site.origin.routine = instance.frame.routine;
  const checked::Command& body = workshop.source.procedures[id].body;
  workshop.procedures.define(
      instance, lowerCommand(body, workshop, site, instance.frame, instance.activation));
}

}  // namespace

Program lower(const checked::Program& source, Budget& budget, BlockEntry blockEntry) {
  const checked::Procedure& main = source.procedures[checked::ProcedureId::Main];
  Program program{.name = main.name.text, .expressions = Expressions(source.types)};
  program.marks.intern({});
  program.routines.add({main.name.text});
  Workshop workshop{program, source, Procedures(program, source), blockEntry};
  program.threads.add({workshop.threadNames.claim(main.name.text)});
  const Frame outermost = workshop.procedures.outermostFrame();
  noteWhatPropertiesObserve(workshop, outermost);

  const Site site{.origin = {main.name.range}};
  const Combinators build(program, site);
  const Fragment body = lowerCommand(main.body, workshop, site, outermost, nullptr);
  const AgentId entry = build.Before(body, build.nil(Agent::Kind::End)).entry;
  program.threads[ThreadId::Main].initial = {entry};
  while (const Instance* instance = workshop.procedures.takePending()) {
    lowerInstance(workshop, *instance);
    budget.spend();
  }
  keepReachableAgents(program);
  keepLiveVariables(program, budget);
  return program;
}

}  // namespace lunsen
