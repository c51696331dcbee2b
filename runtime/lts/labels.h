#pragma once

#include <string>
#include <string_view>

#include <llvm/ADT/StringMap.h>

#include "lunsen/runtime/support/table.h"

namespace lunsen {

enum class Label : std::uint32_t { Tau = 0 };

/// CSP's signal that a process has ended. Whatever can give it can refuse all else.
constexpr std::string_view terminationAction = "✓";

/// One unit of time passes, in a language that has time.
constexpr std::string_view tickAction = "tick";

/// Interned action names. The silent action is apart from them all, even from one spelt "tau".
class Labels {
public:
  Labels() { names_.add("tau"); }

  Label visible(std::string_view name) {
    const auto [entry, isNew] = index_.try_emplace(name, idAt<Label>(names_.size()));
    if (isNew) {
      names_.add(std::string(name));
    }
    return entry->second;
  }

  bool hasVisible(std::string_view name) const { return index_.count(name) != 0; }

  std::vector<std::string> visibleNames() const { return {names_.begin() + 1, names_.end()}; }

  /// A new label that no name stands for.
  Label unnamed() { return names_.add(""); }

  const std::string& operator[](Label label) const { return names_[label]; }
  std::size_t size() const { return names_.size(); }
  IdRange<Label> ids() const { return names_.ids(); }

private:
  Table<Label, std::string> names_;
  llvm::StringMap<Label> index_;
};

}  // namespace lunsen
