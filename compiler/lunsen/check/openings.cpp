#include "lunsen/compiler/lunsen/check/openings.h"

namespace lunsen::checked {
namespace {

class OpeningFinder {
public:
  Opening opening;

  /// False if the command begins with the silent step.
  bool add(const Command& command) {
    return std::visit(
        [&](const auto& form) {
          if constexpr (OneOf<std::decay_t<decltype(form)>, Send, Receive>) {
            opening.communication = form.port.isBuffered ? opening.communication : &command;
          }
          return add(form);
        },
        command.form);
  }

  void addOptions(const Either& either) {
    for (const Option& option : either.options) {
      add(*option.body);
    }
  }

private:
  bool add(const Sequence& sequence) { return add(sequence.commands.front()); }

  bool add(const Labelled& labelled) {
    const bool hasOwnStep = add(*labelled.body);
    if (hasOwnStep) {
      opening.labels.push_back(&labelled);
    }
    return hasOwnStep;
  }

  bool add(const Idle& idle) {
    const bool hasOwnStep = add(*idle.body);
    opening.isIdle = opening.isIdle || hasOwnStep;
    return hasOwnStep;
  }

  bool add(const Either& either) {
    addOptions(either);
    opening.isAlwaysOnOffer = opening.isAlwaysOnOffer || either.otherwise;
    return true;
  }

  bool add(const Choose& choose) {
    opening.isAlwaysOnOffer = opening.isAlwaysOnOffer || choose.otherwise;
    return true;
  }

  bool add(const OneOf<Atomic, Send, Receive> auto& /*form*/) { return true; }

  bool add(const OneOf<Skip, Tau, Parallel, Assignment, Call, If, When, While, Repeat, For, Jump,
                       Returnable, Assert> auto&
           /*form*/) {
    opening.isAlwaysOnOffer = true;
    return false;
  }
};

}  // namespace

bool hasOwnFirstStep(const Command& command) {
  return OpeningFinder().add(command);
}

Opening openingOf(const Either& either) {
  OpeningFinder finder;
  finder.addOptions(either);
  return std::move(finder.opening);
}

}  // namespace lunsen::checked
