#pragma once

#include "lunsen/compiler/parsing/wording.h"

// What people write who know C, Java, Python, Pascal, Ada or Promela, and what Lunsen has for it.

namespace lunsen {

/// For the expressions, commands and declarations that real-time machines have too.
Advice sequentialAdvice();
/// For all of Lunsen.
Advice programAdvice();

// These names get past the grammar. Each gives a hint for a name that is not declared, or nothing.

std::string_view hintForForeignType(std::string_view name);
std::string_view hintForForeignValue(std::string_view name);
std::string_view hintForForeignFunction(std::string_view name);
std::string_view hintForForeignCommand(std::string_view name);

// For slips that are errors of syntax in some places, and of meaning in others.

constexpr const char* hintToNegate = "write 'not'";
constexpr const char* hintToDecrement = "to count down, write 'x := x - 1'";
constexpr const char* hintOnResults =
    "a procedure gives results through parameters such as 'y: out boolean'; or write a 'function'";
constexpr const char* hintToDeclare = "declare a variable as in 'var x: 0..3 = 1;'";
constexpr const char* hintToSizeArray = "give the range of indices, as in 'array[0..4] of boolean'";

}  // namespace lunsen
