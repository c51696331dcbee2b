#pragma once

#include "lunsen/compiler/driver/load.h"

// An action has one spelling in its source and another in Workbench text. The user may give either.

namespace lunsen {

/// Splits at the commas that no brackets enclose.
std::vector<std::string> splitActions(const std::vector<std::string>& lists);

/// Makes silent the ports and actions in the lists; empty if there are none. Throws `InputError`
/// for a name that matches none of the models' actions.
Renaming hiding(const std::vector<std::string>& lists, const std::vector<const Model*>& models);

/// The whole state space of a model, with the `hidden` actions silent.
Lts visibleBehaviour(Model& model, const std::vector<std::string>& hidden, Budget& budget);

/// From either spelling of an action, with members and fields in any order, to the model's own.
std::function<std::string(const std::string&)> respelling(const Model& model);

/// How the actions of `model` meet those of `other`; empty if they do as they are.
Renaming translationOf(const Model& model, const Model& other);

/// Respells the actions in the formulas as the model has them.
void matchActions(Problem& problem);

}  // namespace lunsen
