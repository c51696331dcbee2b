#include "lunsen/compiler/driver/jobs/job.h"

namespace lunsen {

Problem loadAlone(const std::string& path, const FormulaSources& formulas,
                  const LoadOptions& options, Workspace& workspace) {
  Problem problem = load(path, formulas, options, workspace);
  requireDefinesAmong(problem.model->constants(), options);
  return problem;
}

}  // namespace lunsen
