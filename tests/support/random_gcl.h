#pragma once

#include <string>

#include "lunsen/compiler/gcl/model.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {

class GclGenerator {
public:
  enum class Style {
    Tame,  ///< Every run is finite, and none faults.
    /// Also faults, extreme values, endless loops, and processes that share little.
    Wild,
  };

  explicit GclGenerator(unsigned seed, Style style = Style::Tame) : dice_(seed), style_(style) {}

  std::string body();
  /// Declares the numbers `x`, `y` and `z`, and the boolean `b`.
  std::string state();
  std::string condition();

private:
  bool goesWild(unsigned oneIn) { return style_ == Style::Wild && dice_.oneIn(oneIn); }
  std::string number();
  std::string sequence(int depth);
  std::string statement(int depth);
  std::string form();

  Dice dice_;
  Style style_;
};

struct CompiledGcl {
  explicit CompiledGcl(const std::string& text, const std::vector<std::string>& predicates = {});

  Workspace workspace;
  gcl::Program program;
};

}  // namespace lunsen::tests
