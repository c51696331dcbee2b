#pragma once

#include "lunsen/cli/invocation.h"

// An action has one spelling in its source and another in Workbench text. The user may give either.

namespace lunsen::cli {

/// Splits at the commas that no brackets enclose.
std::vector<std::string> splitActions(const std::vector<std::string>& lists);

/// An action on a port as a CSP event, which has no direction: `link[0]!(1,2)` is `link.0.1.2`.
std::string dotted(const std::string& action);

/// What `--hide` asks for; empty if it is absent. Throws `InputError` for a name that matches none
/// of the models' actions.
Renaming hiding(const Options& options, const std::vector<const Model*>& models);

/// The whole state space of a model, with the hidden actions silent.
Lts visibleBehaviour(Model& model, Invocation& invocation);

/// From either spelling of an action to the one that the model has.
std::function<std::string(const std::string&)> respelling(const Model& model);

/// The model as basic CCS, with its actions as the Workbench spells them.
ccs::System exportedSystem(Model& model, Budget& budget);

/// Respells the actions in the formulas as the model has them.
void matchActions(Problem& problem);

}  // namespace lunsen::cli
