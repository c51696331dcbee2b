#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Output : public testing::Test {
protected:
  Output() { scratch.write("a.cwb", original); }

  std::string contentsOf(const std::string& name) const { return readFile(scratch.path(name)); }

  Scratch scratch;
  const std::string original = "* Mine.\nagent A = a.tau.A;\n";
};

TEST_F(Output, ThatNamesAnInputKeepsItUnderAnyOfItsNames) {
  for (const char* command :
       {"lunsen minimise a.cwb -o a.cwb", "lunsen compile ./a.cwb -o $PWD/a.cwb",
        "ln -sf a.cwb link.cwb; lunsen minimise a.cwb -o link.cwb",
        "lunsen minimise - --lang cwb -o a.cwb < a.cwb",
        "echo 'input \"a.cwb\";' > b.cwb; lunsen minimise b.cwb -o a.cwb",
        "echo 'input \"a.cwb\"; save \"a.cwb\";' | lunsen script",
        "echo 'save \"a.cwb\";' > b.cwb; lunsen script b.cwb a.cwb"}) {
    scratch.write("a.cwb", original);
    const Outcome outcome = scratch.shell(std::string("rm -f a.cwb~; ") + command);
    EXPECT_EQ(outcome.status, 0) << command << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("a.cwb~")) << command;
    EXPECT_EQ(contentsOf("a.cwb~"), original) << command;
    EXPECT_NE(contentsOf("a.cwb"), original) << command;
  }
}

TEST_F(Output, KeepsAnEarlierBackupToo) {
  scratch.shell("lunsen explore a.cwb -o a.cwb; cp a.cwb second; lunsen minimise a.cwb -o a.cwb");
  EXPECT_EQ(contentsOf("a.cwb~"), contentsOf("second"));
  EXPECT_EQ(contentsOf("a.cwb.~1~"), original);
}

TEST_F(Output, ThatIsNoInputNeedsNoBackup) {
  EXPECT_EQ(scratch.shell("touch b.aut; lunsen explore a.cwb -o b.aut > /dev/null; ls -A").out,
            "a.cwb\nb.aut\n");
}

TEST_F(Output, LeavesAReadOnlyFileAlone) {
  scratch.write("b.aut", "old");
  const Outcome outcome = scratch.shell("chmod 444 b.aut; lunsen explore a.cwb -o b.aut");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("b.aut: error: cannot write this file: it is read-only"));
  EXPECT_EQ(contentsOf("b.aut"), "old");
}

TEST_F(Output, GoesThroughLinksEvenToAFileThatIsNotThereYet) {
  const Outcome outcome = scratch.shell(
      "mkdir d; ln -s real.aut d/near.aut; ln -s d/near.aut far.aut; "
      "lunsen explore a.cwb -o far.aut && test -L far.aut && test -L d/near.aut");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(contentsOf("d/real.aut"), testing::StartsWith("des (0,2,2)"));
  EXPECT_THAT(scratch.shell("ln -s loop.aut loop.aut; lunsen explore a.cwb -o loop.aut").err,
              HasSubstr("circle"));
}

}  // namespace
}  // namespace lunsen::tests
