// Assertions about a ring of diners. The first lifts in the other order, so there is no deadlock.

#include <fmt/format.h>

#include "lunsen/tests/bench/process.h"

namespace lunsen::tests {
namespace {

constexpr const char* ringOfDiners = R"(
  N = 13
  Seat = {0..N-1}
  channel lift, lay : Seat.Seat
  forks(i) = if i == 0 then (1, 0) else (i, (i + 1) % N)
  DINER(i) = let (f, g) = forks(i) within lift.i.f -> lift.i.g -> lay.i.g -> lay.i.f -> DINER(i)
  FORK(f) = lift?i:{f, (f - 1) % N}!f -> lay.i.f -> FORK(f)
  TABLE = (||| i : Seat @ DINER(i)) [| Events |] (||| f : Seat @ FORK(f))
  assert )";

void diners(benchmark::State& state, const std::string& assertion, int threads) {
  const Scratch folder;
  folder.write("model.csp", ringOfDiners + assertion);
  const Timed run =
      timed(folder, fmt::format("lunsen check --json --threads {} model.csp", threads));
  const auto states = static_cast<double>(run.numberAfter("\"states\":"));
  report(state, run.seconds,
         fmt::format("{:.0f} states, {:.2f} million a second, {:.0f} bytes each", states,
                     states / run.seconds / 1e6, run.megabytes * 1024 * 1024 / states));
}

// Every event is visible, so these two search every state.
BENCHMARK_CAPTURE(diners, traces, "RUN(Events) [T= TABLE", 1)->Apply(once);
BENCHMARK_CAPTURE(diners, failuresDivergences, "CHAOS(Events) [FD= TABLE", 1)->Apply(once);
BENCHMARK_CAPTURE(diners, failuresDivergencesOnTwoThreads, "CHAOS(Events) [FD= TABLE", 2)
    ->Apply(once);
BENCHMARK_CAPTURE(diners, deadlock, "TABLE :[deadlock free [F]]", 1)->Apply(once);
BENCHMARK_CAPTURE(diners, oneFork, "FORK(0) [T= TABLE |\\ {lift.i.0, lay.i.0 | i <- Seat}", 1)
    ->Apply(once);
// Only a search shows that the last part never comes to its `DIV`.
BENCHMARK_CAPTURE(diners, divergence,
                  "TABLE ||| ((lay.0.0 -> DIV) [| Events |] STOP) :[divergence free]", 1)
    ->Apply(once);

}  // namespace
}  // namespace lunsen::tests
