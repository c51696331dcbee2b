#pragma once

#include "lunsen/compiler/lunsen/compile/compile.h"
#include "lunsen/compiler/lunsen/symmetry/sorts.h"
#include "lunsen/runtime/symmetry/folded_space.h"
#include "lunsen/runtime/system/system_space.h"

namespace lunsen::symmetry {

/// Finds the symmetries of a program, with no help from its author, and compiles it anew so that
/// they act on its states.
class Folder {
public:
  /// `source` and `budget` must outlive this.
  Folder(const checked::Program& source, const tccs::Program& lowered,
         const tccs::Program& optimised, const tccs::CompileOptions& options,
         const ts::SpaceSettings& settings, Budget& budget);
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  /// Null if there is no symmetry. Its runs are those of the usual space, except that the threads
  /// of a `parfor` are joined only once all have finished.
  StateSpace* space() const { return space_.get(); }

  /// Its group is empty if the focus leaves none.
  Folding foldingFor(const Focus& focus) const;

  /// With no space if there is nothing to fold.
  Focused fold(const Focus& focus) const;

private:
  void compile(const tccs::Program& program, tccs::CompileOptions options,
               const ts::SpaceSettings& settings);
  void addDistinctionsOf(const std::string& action, std::vector<Distinction>& distinctions) const;
  std::string describe(const std::vector<Point>& points) const;

  const checked::Program& source_;
  Budget& budget_;
  Flows flows_;
  std::optional<Sorts> sorts_;
  std::unique_ptr<StateSpace> space_;
  std::shared_ptr<const Symmetry> symmetry_;
};

}  // namespace lunsen::symmetry
