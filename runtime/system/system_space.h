#pragma once

#include "lunsen/runtime/network/reduced_spaces.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::ts {

enum class UseOfNativeCode { Never, OnceItPays, AtOnce };

struct SpaceSettings {
  UseOfNativeCode native = UseOfNativeCode::OnceItPays;
  /// The truth of a proposition that has no value. It may throw. If it is empty, that is false.
  std::function<bool(Proposition)> withoutValue;
  /// If set, it is given each mark that a step passes, and there is no native code.
  std::function<void(std::uint32_t mark)> onPassed;
  /// If set, it is asked for a space that is folded by symmetry, and may give none.
  std::function<Focused(const Focus&)> foldedFor;
};

class SystemSpace : public NotingSpace {
public:
  /// The starts and joins of threads that come before the initial state.
  virtual std::vector<std::vector<Choice>> opening() = 0;
  virtual bool runsNatively() const = 0;
};

/// `budget` must outlive the space.
std::unique_ptr<SystemSpace> makeStateSpace(System system, SpaceSettings settings, Budget& budget);

}  // namespace lunsen::ts
