#pragma once

#include <iosfwd>
#include <string>

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

struct AutFile {
  std::string name;  ///< For messages.
  std::string silentLabel = "tau";
};

/// Reads the Aldebaran format and keeps what the initial state reaches. Throws `InputError`.
Lts readAut(std::istream& input, const AutFile& file, Budget& budget);

/// Throws `InputError` if a visible action would be taken for the silent one.
void writeAut(std::ostream& output, const Lts& lts, const AutFile& file, Budget& budget);

}  // namespace lunsen
