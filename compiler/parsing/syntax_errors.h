#pragma once

#include "lunsen/compiler/parsing/automaton.h"
#include "lunsen/compiler/parsing/wording.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Reports each place where `lexemes`, which end with the end of the file, leave the grammar or
/// nest too deeply. After an error it makes the smallest repair that lets it read on.
void reportSyntaxErrors(Automaton& automaton, std::size_t startRule,
                        std::span<const Lexeme> lexemes, const Wording& wording,
                        Diagnostics& diagnostics);

}  // namespace lunsen
