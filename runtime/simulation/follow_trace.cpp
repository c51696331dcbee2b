#include "lunsen/runtime/simulation/follow_trace.h"

#include "lunsen/runtime/simulation/watched_space.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

FollowedTrace followTrace(StateSpace& space, const std::vector<std::string>& actions,
                          Budget& budget) {
  WatchedSpace held(space, WatchedSpace::holdingTo(actions));
  Search search(held, budget);
  State furthest = 0;
  while (search[furthest].back() < actions.size() && search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      furthest = search[state].back() > search[furthest].back() ? state : furthest;
    }
  }
  FollowedTrace followed{search[furthest].back(), search.runTo(furthest)};
  WatchedSpace::release(followed.steps);
  return followed;
}

}  // namespace lunsen
