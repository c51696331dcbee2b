#include "lunsen/tests/bench/models.h"

#include <numeric>
#include <vector>

#include <fmt/format.h>

namespace lunsen::tests {
namespace {

/// Writes both texts, a declaration or a looping thread at a time.
class Writer {
public:
  void declare(const Twins& declaration) {
    text_.lunsen += declaration.lunsen + "\n";
    text_.promela += declaration.promela + "\n";
  }

  void declareNumbers(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    declare({fmt::format("type number = ordered {{{}}};", fmt::join(numbers, ", "))});
  }

  void declareHandshake(const std::string& name) {
    declare(
        {fmt::format("port {}: boolean;", name), fmt::format("chan {} = [0] of {{bit}};", name)});
  }

  void addThread(const std::vector<Twins>& steps, const Twins& locals = {"var ignored: boolean;"}) {
    std::vector<std::string> lunsen;
    std::vector<std::string> promela;
    for (const Twins& step : steps) {
      lunsen.push_back(step.lunsen);
      promela.push_back(step.promela);
    }
    threads_.push_back(fmt::format("t{}", threads_.size()));
    declare({fmt::format("procedure {}; {} while true do {} endwhile endproc;", threads_.back(),
                         locals.lunsen, fmt::join(lunsen, "; ")),
             fmt::format("active proctype {}() {{ {} do :: {} od }}", threads_.back(),
                         locals.promela, fmt::join(promela, "; "))});
  }

  Twins finish() const {
    return {
        fmt::format("program Bench;\n{}{}\nendprog;\n", text_.lunsen, fmt::join(threads_, " par ")),
        text_.promela};
  }

private:
  Twins text_;
  std::vector<std::string> threads_;
};

Twins send(const std::string& port) {
  return {port + "!true", port + "!1"};
}

Twins receive(const std::string& port) {
  return {port + "?ignored", port + "?_"};
}

Twins visible(std::string_view port, int value) {
  return {fmt::format("{}!{}", port, value), "skip"};
}

Twins assign(std::string_view array, int index, int value) {
  return {fmt::format("{}[{}] := {}", array, index, value),
          fmt::format("{}[{}] = {}", array, index, value)};
}

std::string numbered(std::string_view stem, int number) {
  return fmt::format("{}{}", stem, number);
}

}  // namespace

Twins filterLock(int threads) {
  Writer writer;
  writer.declareNumbers(threads);
  writer.declare({"type row = array[number] of number; var level: row; var victim: row;",
                  fmt::format("byte level[{0}]; byte victim[{0}];", threads)});
  writer.declare({"port enter: visible number; port exit: visible number;"});
  for (int me = 0; me < threads; ++me) {
    std::vector<Twins> steps;
    for (int stage = 1; stage < threads; ++stage) {
      steps.insert(steps.end(), {assign("level", me, stage), assign("victim", stage, me)});
      for (int other = 0; other < threads; ++other) {
        if (other != me) {
          steps.push_back(
              {fmt::format("while {0} <= level[{1}] and victim[{0}] = {2} do skip endwhile", stage,
                           other, me),
               fmt::format("do :: {0} <= level[{1}] -> if :: victim[{0}] == {2} :: else -> break "
                           "fi :: else -> break od",
                           stage, other, me)});
        }
      }
    }
    steps.insert(steps.end(), {visible("enter", me), visible("exit", me), assign("level", me, 0)});
    writer.addThread(steps);
  }
  return writer.finish();
}

Twins philosophers(int seats) {
  Writer writer;
  writer.declareNumbers(seats);
  writer.declare({"port eat: visible number;"});
  for (int fork = 0; fork < seats; ++fork) {
    writer.declareHandshake(numbered("up", fork));
    writer.declareHandshake(numbered("down", fork));
  }
  for (int seat = 0; seat < seats; ++seat) {
    const int lower = std::min(seat, (seat + 1) % seats);
    const int higher = std::max(seat, (seat + 1) % seats);
    writer.addThread({send(numbered("up", lower)), send(numbered("up", higher)),
                      visible("eat", seat), send(numbered("down", lower)),
                      send(numbered("down", higher))});
    writer.addThread({receive(numbered("up", seat)), receive(numbered("down", seat))});
  }
  return writer.finish();
}

Twins scheduler(int tasks) {
  Writer writer;
  writer.declareNumbers(tasks);
  writer.declare({"port start: visible number;"});
  for (int task = 0; task < tasks; ++task) {
    writer.declareHandshake(numbered("go", task));
  }
  for (int task = 0; task < tasks; ++task) {
    const Twins pass = send(numbered("go", (task + 1) % tasks));
    std::vector<Twins> steps{visible("start", task),
                             {fmt::format("when tau -> {0} | {0} -> tau endwhen", pass.lunsen),
                              fmt::format("if :: skip -> {0} :: {0} -> skip fi", pass.promela)}};
    steps.insert(task == 0 ? steps.end() : steps.begin(), receive(numbered("go", task)));
    writer.addThread(steps);
  }
  return writer.finish();
}

Twins pipeline(int stages) {
  Writer writer;
  writer.declareNumbers(3);
  writer.declare({fmt::format("port c0: visible number; port c{}: visible number;", stages)});
  for (int link = 1; link < stages; ++link) {
    writer.declare(
        {fmt::format("port c{}: number;", link), fmt::format("chan c{} = [0] of {{byte}};", link)});
  }
  for (int stage = 0; stage < stages; ++stage) {
    const std::string take = fmt::format("c{}?x", stage);
    const std::string give = fmt::format("c{}!x", stage + 1);
    writer.addThread({{take, stage == 0 ? "if :: x = 0 :: x = 1 :: x = 2 fi" : take},
                      {give, stage + 1 == stages ? "x = 0" : give}},
                     {"var x: number;", "byte x;"});
  }
  return writer.finish();
}

}  // namespace lunsen::tests
