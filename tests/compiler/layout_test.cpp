#include <filesystem>

#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Of a program whose commands are the procedures `a` to `e`.
std::string warningsOf(const std::string& body, const Arguments& more = {}) {
  std::string text = "program P;";
  for (const std::string name : {"a", "b", "c", "d", "e"}) {
    text += " procedure " + name + "; skip endproc;";
  }
  const Scratch scratch;
  Arguments arguments{"compile", scratch.write("p.lun", text + "\n" + body + "\nendprog;")};
  arguments.insert(arguments.end(), more.begin(), more.end());
  const Outcome outcome = lunsen(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.err;
}

TEST(ParLayout, SaysWhatRunsBesideWhat) {
  const std::string body = "  a; b\npar\n  c; d";
  EXPECT_THAT(warningsOf(body),
              testing::EndsWith(
                  "p.lun:3:1: warning: 'par' binds tighter than ';', so this runs only 'b' beside "
                  "'c' [par-layout]\n"
                  "  par\n"
                  "  ^~~\n"
                  "  hint: put 'begin ... end' around each sequence that is to be a thread\n"));
  EXPECT_EQ(warningsOf(body, {"--no-warn", "all"}), "");
}

TEST(ParLayout, WarnsWhereASequenceLooksLikeAThread) {
  for (const char* body : {
           "a; b\npar\nc",
           "a\npar\nb; c",
           "a; b\npar c; d",
           "a; b par\nc; d",
           "a; b par c\npar d",
           "a; b   par   c; d",
           "a;\nb\npar\nc;\nd",
           "a;\nb\n-- the other\npar -- thread\nc",
           "a;\nb\n\npar c",
           "a;\nb par\n\nc",
           "  a;\n  b\npar\n  c",
           "  a;\n\n  b\npar\n  c",
           "\ta;\n\tb\npar\n\tc",
           "  a\npar\n  b;\n  c",
           "    a;\n    b\npar c",
           "a\npar b;\n    c",
           "a\npar b;\n  c",
           "a par\n  b;\n  c",
           "a par b;\n      c",
           "a;\n  b; c\npar\n  d;\ne",
           "  a; while false do\n    b\n  endwhile\npar\n  c",
           "while false do\n  a; b\n  par\n  c; d\nendwhile",
           "if true -> a; b\n  par c\nelse d endif",
           "when tau ->\n    a;\n    b\n  par\n    c\nendwhen",
           "procedure q;\n  a; b\npar\n  c\nendproc; q",
           "begin a; b end\npar\nc; d",
       }) {
    EXPECT_THAT(warningsOf(body), HasSubstr("[par-layout]")) << body;
  }
}

TEST(ParLayout, SparesWhatMeansWhatItShows) {
  for (const char* body : {
           "a; b par c; d",
           "a;\nb par c;\nd",
           "a\npar\nb",
           "a\npar\nb;",
           "  begin a; b end\npar\n  begin c; d end",
           "a;\nb\npar c\npar d;\ne",
           "a;\nb\n  par c;\nd",
           "a;\nb par\nc;\nd",
           "a;\nb par\n  c;\nd",
           "a;\n  b\npar\n  c;\nd",
           "a;\n    b\npar c;\nd",
           "a;\n\nb\npar\nc;\n\nd",
           "a;\nbegin\n  b; c\nend par begin\n  d; e\nend;\na",
           "a;\nbegin\n  b; c\nend\npar\nbegin\n  d; e\nend;\na",
           "a; begin\n  b\nend par begin\n  c\nend; d",
           "if true -> a par b;\n           c\nelse d endif",
           "while false do a par b;\n  c\nendwhile",
       }) {
    EXPECT_EQ(warningsOf(body), "") << body;
  }
}

TEST(ParLayout, SparesTheSamplesAndTheConformancePrograms) {
  for (const char* folder : {"samples", "tests/conformance"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(projectFile(folder))) {
      if (entry.path().extension() == ".lun") {
        EXPECT_THAT(lunsen({"compile", entry.path(), "--emit", "tccs"}).err,
                    Not(HasSubstr("par-layout")));
      }
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
