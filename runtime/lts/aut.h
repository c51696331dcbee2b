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

/// Writes the header, and then transitions in any order.
class AutWriter {
public:
  struct Header {
    std::uint64_t initial = 0;
    std::uint64_t transitions = 0;
    std::uint64_t states = 0;
  };

  AutWriter(std::ostream& output, Header header, const Labels& labels, AutFile file);

  /// Throws `InputError` if a visible action would be taken for the silent one.
  void write(std::uint64_t source, Label label, std::uint64_t target);
  void flush();

private:
  std::ostream& output_;
  AutFile file_;
  /// What stands between the source and the target. Empty for an action that cannot be written.
  Table<Label, std::string> middles_;
  std::vector<char> buffer_ = std::vector<char>(1 << 16);
  std::size_t used_ = 0;
};

void writeAut(std::ostream& output, const Lts& lts, const AutFile& file, Budget& budget);

}  // namespace lunsen
