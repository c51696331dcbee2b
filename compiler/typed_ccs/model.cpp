#include "lunsen/compiler/typed_ccs/model.h"

#include <filesystem>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/loader.h"
#include "lunsen/compiler/typed_ccs/components.h"
#include "lunsen/compiler/typed_ccs/parse.h"
#include "lunsen/runtime/network/network_space.h"

namespace lunsen {
namespace {

/// Each outermost component is a thread.
class ComponentSourceMap : public SourceMap {
public:
  ComponentSourceMap(NetworkSpace& space, typed_ccs::Components& components, SourceRange text)
      : SourceMap(space), network_(space), components_(components), text_(text) {}

  std::vector<Event> describe(StateView state, const Step& step) override {
    std::vector<Event> events;
    for (const Choice& choice : step.choices) {
      const Local local = network_.snapshot(state)->localOf(choice.thread);
      const SourceRange range = components_.nodeOf(local, choice.alternative).range;
      Event& event = events.emplace_back(Event{
          .thread = choice.thread, .location = range.location(), .statement = range.oneLine()});
      if (range.file == text_.file) {
        event.extents = {{range.begin, range.end}};
      }
    }
    events.resize(std::max<std::size_t>(events.size(), 1));
    if (step.label != Label::Tau) {
      events.front().action = network_.labels()[step.label];
    }
    return events;
  }

  std::vector<std::string> threadNames() const override { return components_.names(); }
  std::string_view sourceText() const override { return text_.text(); }

private:
  NetworkSpace& network_;
  typed_ccs::Components& components_;
  SourceRange text_;
};

class TypedCcsModel : public Model {
public:
  TypedCcsModel(typed_ccs::Program program, Budget& budget)
      : program_(std::move(program)),
        components_(program_, budget),
        space_(makeStateSpace(components_.network())),
        sourceMap_(*space_, components_, program_.text) {}

  Language language() const override { return Language::Tccs; }
  std::string name() const override {
    return std::filesystem::path(program_.text.file->name()).stem();
  }
  StateSpace& space() override { return *space_; }
  SourceMap& sourceMap() override { return sourceMap_; }
  std::vector<std::string> alphabet() const override { return components_.alphabet(); }
  bool learnsActions() const override { return !components_.widePorts().empty(); }

  bool mightPerform(const std::string& action) const override {
    const std::string port = action.substr(0, action.find_first_of("[!?"));
    return llvm::is_contained(components_.widePorts(), port) || Model::mightPerform(action);
  }

private:
  typed_ccs::Program program_;
  typed_ccs::Components components_;
  std::unique_ptr<NetworkSpace> space_;
  ComponentSourceMap sourceMap_;
};

void loadTypedCcs(Loader& loader) {
  Workspace& workspace = loader.workspace;
  loader.readFormulas();
  std::optional<SourceRange> root;
  if (!loader.options.agent.empty()) {
    root = workspace.sources.add("--agent", loader.options.agent).whole();
  }
  loader.problem.model = std::make_unique<TypedCcsModel>(
      typed_ccs::parseProgram(loader.source().whole(), root, workspace.diagnostics),
      workspace.budget);
}

}  // namespace

FrontEnd typedCcsFrontEnd() {
  return {.language = Language::Tccs,
          .extensions = {"tccs"},
          .load = loadTypedCcs,
          .spellsOutThreads = true};
}

}  // namespace lunsen
