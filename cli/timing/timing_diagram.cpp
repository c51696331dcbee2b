#include "lunsen/cli/timing/timing_diagram.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

#include "lunsen/cli/timing/phases.h"
#include "lunsen/compiler/source/decode.h"
#include "lunsen/runtime/lts/printable.h"

namespace lunsen::cli {
namespace {

// In pixels.
constexpr double characterWidth = 7.3;
constexpr double margin = 24;
constexpr double barHeight = 24;
constexpr double laneHeight = 72;
constexpr double widthOfEntry = 44;
constexpr double leastWidth = 800;
constexpr double leastGridSpacing = 60;

constexpr const char* preamble = R"(<style>
  text { font: 12px monospace; fill: #1f2328 }
  .centred { text-anchor: middle }
  .grid { stroke: #d8dee4 }
  .state { fill: #ddf4ff; stroke: #0969da }
  .command { fill: #fff1c2; stroke: #9a6700 }
  .message { stroke: #a40e26; marker-end: url(#head) }
  .label { fill: #a40e26 }
</style>
<marker id="head" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto">
  <path d="M0,0 L8,4 L0,8 z" fill="#a40e26"/>
</marker>
<rect width="100%" height="100%" fill="white"/>
)";

std::string escaped(const std::string& text) {
  std::string markup;
  llvm::raw_string_ostream stream(markup);
  llvm::printHTMLEscaped(printable(text), stream);
  return stream.str();
}

double widthOf(const std::string& text) {
  return characterCount(text) * characterWidth;
}

class Diagram {
public:
  Diagram(const crsm::TimedRun& run, const crsm::System& system)
      : run_(run),
        system_(system),
        duration_(std::max(run.last.now, system.delta)),
        width_(std::max(leastWidth, widthOfEntry * static_cast<double>(run.history.size()))) {
    for (const crsm::Machine& machine : system.machines) {
      left_ = std::max(left_, widthOf(machine.name.text) + 2 * margin);
    }
  }

  std::string draw() && {
    const double bottom = topOf(idAt<crsm::MachineId>(system_.machines.size()));
    svg_ = fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{:.0f}" height="{:.0f}">)"
                       "\n<title>{}</title>\n{}",
                       left_ + width_ + 4 * margin, bottom, escaped(system_.name), preamble);
    drawGrid(bottom - margin);
    const auto phases = phasesOf(run_);
    for (const crsm::MachineId id : phases.ids()) {
      drawText(margin, topOf(id) + barHeight * 2 / 3, "machine", system_.machines[id].name.text);
      for (const Phase& phase : phases[id]) {
        drawPhase(phase, topOf(id));
      }
    }
    for (const crsm::Entry& entry :
         project(run_.history, crsm::Projection::Channels, {}, system_)) {
      drawCommunication(entry);
    }
    return svg_ + "</svg>\n";
  }

private:
  double xOf(Time time) const {
    return left_ + width_ * static_cast<double>(time) / static_cast<double>(duration_);
  }

  static double topOf(crsm::MachineId machine) {
    return 2 * margin + laneHeight * indexOf(machine);
  }

  void drawText(double x, double y, const char* style, const std::string& text) {
    svg_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" class="{}">{}</text>)"
                        "\n",
                        x, y, style, escaped(text));
  }

  void drawUpright(Time time, double from, double to, const char* style) {
    svg_ += fmt::format(R"(<line x1="{0:.1f}" y1="{1:.1f}" x2="{0:.1f}" y2="{2:.1f}" class="{3}"/>)"
                        "\n",
                        xOf(time), from, to, style);
  }

  /// 1, 2 or 5 times a power of ten.
  Time gridSpacing() const {
    for (Time power = 1;; power *= 10) {
      for (const Time factor : {1, 2, 5}) {
        if (xOf(factor * power) - left_ >= leastGridSpacing) {
          return factor * power;
        }
      }
    }
  }

  void drawGrid(double bottom) {
    const Time spacing = gridSpacing();
    for (Time time = 0; time <= duration_; time += spacing) {
      drawUpright(time, margin, bottom, "grid");
      drawText(xOf(time), margin * 3 / 4, "centred", showTime(time));
    }
  }

  /// A name that does not fit is still there as a tooltip.
  void drawPhase(const Phase& phase, double top) {
    const std::string& name = phase.command ? system_.transitions[*phase.command].text
                                            : system_.states[phase.state].name.text;
    const double width = xOf(phase.end) - xOf(phase.start);
    svg_ +=
        fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" class="{}">)"
                    "<title>{}: {} to {}</title></rect>\n",
                    xOf(phase.start), top, width, barHeight, phase.command ? "command" : "state",
                    escaped(name), showTime(phase.start), showTime(phase.end));
    if (widthOf(name) <= width) {
      drawText(xOf(phase.start) + width / 2, top + barHeight * 2 / 3, "centred", name);
    }
  }

  void drawCommunication(const crsm::Entry& entry) {
    const crsm::Transition& transition = system_.transitions[*entry.transition];
    const double top = topOf(entry.machine);
    const double besideLine = xOf(entry.time) + characterWidth / 2;
    if (transition.kind == crsm::Transition::Kind::Clock) {
      drawUpright(entry.time, top - barHeight * 2 / 3, top, "message");
      drawText(besideLine, top - barHeight / 3, "label", "clock");
    } else if (transition.kind == crsm::Transition::Kind::Send) {
      const double target = topOf(*system_.channels[transition.channel].receiver);
      const bool goesDown = target > top;
      drawUpright(entry.time, goesDown ? top + barHeight : top,
                  goesDown ? target : target + barHeight, "message");
      drawText(besideLine, goesDown ? top + barHeight * 5 / 3 : top - barHeight / 3, "label",
               system_.actionOn(transition.channel, entry.message));
    }
  }

  const crsm::TimedRun& run_;
  const crsm::System& system_;
  Time duration_;
  double width_;
  double left_ = 0;
  std::string svg_;
};

}  // namespace

std::string timingDiagramOf(const crsm::TimedRun& run, const crsm::System& system,
                            const std::string& destination) {
  constexpr std::size_t mostEntries = 1000;
  if (run.history.size() > mostEntries) {
    throw InputError({destination},
                     fmt::format("a diagram may show {}, and this run has {}",
                                 counted(mostEntries, "step"), run.history.size()),
                     "give an earlier --until, or write a .vcd file");
  }
  return Diagram(run, system).draw();
}

}  // namespace lunsen::cli
