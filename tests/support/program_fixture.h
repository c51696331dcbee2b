#pragma once

#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {

/// Tests of what small programs mean. A body is declarations and a command.
class ProgramFixture : public testing::Test {
protected:
  std::string file(const std::string& body) { return scratch.write("p.lun", program(body)); }

  /// At both levels, it must perform just these actions, in this order, and then stop.
  void expectRun(const std::string& body, const std::string& actions, Arguments more = {});
  /// So must its export.
  void expectRunAndExport(const std::string& body, const std::string& actions);

  void expectVerdict(const std::string& body, const std::string& property, bool holds,
                     Arguments more = {});
  /// `check` must fail, and print this.
  void expectFailure(const std::string& body, const std::string& text);
  void expectError(const std::string& body, const std::string& text, Arguments more = {});

  /// Of the whole graph.
  std::uint64_t statesOf(const std::string& body);

  Scratch scratch;

private:
  std::string graphOf(const std::string& actions);
};

}  // namespace lunsen::tests
