#pragma once

#include <unordered_map>

#include "lunsen/compiler/source/source_file.h"

namespace lunsen::tccs {

/// Counts the prefixes of an export. Past the limit it throws `InputError`, and blames the part of
/// the source that has most of them.
class Tally {
public:
  /// `kind` is a noun for the cause, and must outlive the tally.
  void charge(SourceRange cause, std::string_view kind);

private:
  struct Entry {
    SourceRange cause;
    std::string_view kind;
    std::size_t count = 0;
  };

  std::unordered_map<std::uint32_t, Entry> entries_;
  std::size_t total_ = 0;
};

}  // namespace lunsen::tccs
