#include "lunsen/tests/support/random_gcl.h"

#include <fmt/format.h>

namespace lunsen::tests {

std::string GclGenerator::body() {
  return fmt::format("proc p {{ {} }} spawn({}); spawn({}); {}", statement(1), sequence(2),
                     sequence(1), dice_.oneIn(2) ? "p()" : sequence(1));
}

std::string GclGenerator::state() {
  return fmt::format("x |-> {}, y |-> {}, z |-> 0, b |-> {},\n", dice_.below(2), dice_.below(3),
                     dice_.oneIn(2));
}

std::string GclGenerator::number() {
  if (goesWild(12)) {
    return dice_.pick<std::string>({"2 / y", "x % z", "9223372036854775807",
                                    "y * -4611686018427387904", "-x",
                                    "(-9223372036854775807 - z) / (x - 1)"});
  }
  if (style_ == Style::Wild && !dice_.oneIn(8)) {
    return dice_.pick<std::string>({"0", "1", "2", "z", "(x + 1) % 3", "y % -2", "(y - 1) / 2"});
  }
  return dice_.pick<std::string>({"x", "y", "z", "1", "x + 1", "y - x", "2 * y", "x * y", "3 - z"});
}

std::string GclGenerator::condition() {
  const std::string left = number();
  const std::string right = number();
  return fmt::format(
      fmt::runtime(dice_.pick<std::string>({"b", "not b", "{} == {}", "{} <= {}", "b or {} != {}",
                                            "b == ({} > {})", "{} < 2 and {} >= 0"})),
      left, right);
}

std::string GclGenerator::sequence(int depth) {
  const std::string first = statement(depth);
  return dice_.oneIn(2) ? first : fmt::format("{}; {}", first, statement(depth));
}

std::string GclGenerator::statement(int depth) {
  const std::string guard = condition();
  const auto name = dice_.pick<std::string>({"x", "y", "z"});
  const std::string value = number();
  if (depth == 0 || dice_.oneIn(3)) {
    return dice_.oneIn(4) ? "b := " + guard : fmt::format("{} := {}", name, value);
  }
  const std::string one = statement(depth - 1);
  const std::string other = statement(depth - 1);
  return fmt::format(fmt::runtime(form()), guard, one, other, name, value);
}

/// With places for a guard, two statements, a variable and a value.
std::string GclGenerator::form() {
  if (goesWild(2)) {
    return dice_.pick<std::string>(
        {"{0} |>* ({1})", "spawn({1}) <| {0} |> spawn(spawn({2}))",
         "{{t |-> 1, t := {4}; spawn({{u |-> 2, u := u * t; {3} := u}}); t := 0; {1}}}",
         "{0} |> {{t |-> -1, t := t + {4}; skip; {3} := t}}",
         "{{i |-> 11, 0 < i |>* (i := i - 1); {3} := i}}", "{{t |-> 0, t := 1; t := 2}}",
         "{3} >= -9 and not ({3} > 9) |>* ({3} := {3} + 1)", "{3} == {4} |> {3} := {3} - 1",
         "True |>* {{t |-> 0, t := t + 1; t := t - 2}}"});
  }
  return dice_.pick<std::string>(
      {"({1}) <| {0} |> {2}", "({1}) <| {0} |> skip", "{0} |> ({1}; skip; {2})", "spawn({1})",
       "{{t |-> 0, t := {4}; {3} := t + 1}}", "{{i |-> 0, i < 2 |>* (i := i + 1; {3} := {4})}}"});
}

CompiledGcl::CompiledGcl(const std::string& text, const std::vector<std::string>& predicates) {
  std::vector<SourceRange> ranges;
  ranges.reserve(predicates.size());
  for (const std::string& predicate : predicates) {
    ranges.push_back(workspace.sources.add("predicate", predicate).whole());
  }
  program = compileGcl(workspace.sources.add("random.gcl", text), ranges, {}, workspace);
}

}  // namespace lunsen::tests
