#include "lunsen/compiler/driver/model.h"

#include "lunsen/runtime/space/explore.h"

namespace lunsen {

Lts Model::toLts(Budget& budget) {
  return explore(space(), budget);
}

}  // namespace lunsen
