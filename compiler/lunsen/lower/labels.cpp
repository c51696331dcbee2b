#include "lunsen/compiler/lunsen/lower/labels.h"

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

class IndexLowering : public ExprLowering {
public:
  using User = llvm::function_ref<Fragment(const std::vector<Integer>&)>;

  using ExprLowering::ExprLowering;

  Fragment forEachValueOf(const checked::Expr& index, User use) const {
    constexpr Wide mostCopies = 256;
    return Into_l({lowerLabelIndex(index)}, [&](Values leaves) {
      Wide copies = 1;
      for (const ExprId leaf : leaves) {
        copies *= exprs()[leaf].bounds.high - exprs()[leaf].bounds.low + 1;
        if (copies > mostCopies) {
          failAt(index.range, "the index of a label may have at most 256 values",
                 "give its variables a narrower range");
        }
      }
      return branchOn(leaves, {}, use);
    });
  }

private:
  Fragment branchOn(Values leaves, std::vector<Integer> known, User use) const {
    if (known.size() == leaves.size()) {
      return use(known);
    }
    const ExprId leaf = leaves[known.size()];
    const Expr& expr = exprs()[leaf];
    known.push_back(static_cast<Integer>(expr.bounds.high));
    Fragment rest = branchOn(leaves, known, use);
    while (known.back() > expr.bounds.low) {
      const ExprId value = exprs().constant(expr.type, --known.back());
      rest = ifThenElse(exprs().binary(Operator::Equal, leaf, value), branchOn(leaves, known, use),
                        std::move(rest));
    }
    return rest;
  }
};

}  // namespace

MarksId marksWith(const checked::Labelled& label, Workshop& workshop, const Site& site,
                  const Frame& frame) {
  if (site.block || !workshop.observedLabels.contains(label.label)) {
    return site.marks;
  }
  Marks marks = workshop.program.marks[site.marks];
  marks.push_back(indexOf(label.label));
  if (const std::optional<std::uint32_t> indexed = *frame.find(&Frame::indexMarks, &label)) {
    marks.push_back(*indexed);
  }
  sortUnique(marks);
  return workshop.program.marks.intern(marks);
}

Fragment withIndicesOf(std::span<const checked::Labelled* const> labels, Workshop& workshop,
                       const Site& site, const Frame& frame,
                       llvm::function_ref<Fragment(const Frame&)> body) {
  Frame inner{.parent = &frame};
  for (; !labels.empty(); labels = labels.subspan(1)) {
    const checked::Labelled* const label = labels.front();
    if (frame.find(&Frame::indexMarks, label) != nullptr) {
      continue;
    }
    inner.indexMarks[label] = std::nullopt;
    if (label->index && !site.block && workshop.observedIndices.contains(label->label)) {
      Program& program = workshop.program;
      const auto withIndex = [&](const std::vector<Integer>& index) {
        inner.indexMarks[label] =
            program.labelCount + program.indexedLabels.intern({indexOf(label->label), index});
        return withIndicesOf(labels.subspan(1), workshop, site, inner, body);
      };
      return IndexLowering(program, site, workshop.source, frame)
          .forEachValueOf(*label->index, withIndex);
    }
  }
  return body(inner);
}

}  // namespace lunsen::tccs
