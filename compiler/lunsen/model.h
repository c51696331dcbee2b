#pragma once

#include "lunsen/compiler/driver/model.h"
#include "lunsen/compiler/lunsen/check/check.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/system/system_space.h"

namespace lunsen {

/// The stages of one Lunsen program.
struct Compilation {
  std::shared_ptr<const checked::Program> source;
  /// Null for a large program that has been optimised.
  std::shared_ptr<const tccs::Program> lowered;
  /// The optimised program, or at `-O0` the lowered one again.
  std::shared_ptr<const tccs::Program> final;
};

CheckOptions checkOptionsFor(std::span<const SourceRange> predicates, const LoadOptions& options,
                             Workspace& workspace);

/// `predicates` become the first propositions. Throws `InputError`.
Compilation compileLunsen(const SourceFile& file, std::span<const SourceRange> predicates,
                          const LoadOptions& options, Workspace& workspace);

/// Of the final program.
std::unique_ptr<ts::SystemSpace> spaceOf(const Compilation& compilation, ts::UseOfNativeCode native,
                                         Budget& budget);

std::unique_ptr<Model> makeModel(Compilation compilation, Budget& budget);

}  // namespace lunsen
