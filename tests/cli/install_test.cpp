#include <regex>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Installed : public testing::Test {
protected:
  void SetUp() override {
    const std::string build = std::filesystem::path(LUNSEN_PROGRAM).parent_path();
    const Outcome outcome = scratch.shell(fmt::format("cmake --install '{}' --prefix usr", build));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  Scratch scratch;
};

TEST_F(Installed, TheProgramRunsEveryExampleOfItsManPageAndHelp) {
  const Outcome page =
      scratch.shell("LC_ALL=C.UTF-8 MANWIDTH=160 man --warnings -l usr/share/man/man1/lunsen.1");
  EXPECT_EQ(page.err, "");
  EXPECT_THAT(page.out, testing::AllOf(HasSubstr("--max-states N"), HasSubstr("dpbranching")));
  std::istringstream examples(
      scratch
          .shell("sed -n '/^.EX/,/^.EE/{/^lunsen/p}' usr/share/man/man1/lunsen.1 | sed "
                 "\"s/\\\\\\\\-/-/g; s/\\\\\\\\(aq/'/g\"")
          .out);
  std::size_t count = 0;
  for (std::string example; std::getline(examples, example); ++count) {
    const Outcome outcome =
        scratch.shell("PATH=$PWD/usr/bin:$PATH; cd usr/share/doc/lunsen/samples; " + example);
    EXPECT_LE(outcome.status, 1) << example << outcome.err;
    const std::string command = example.substr(7, example.find(' ', 7) - 7);
    EXPECT_THAT(lunsen({command, "--help"}).out, HasSubstr(example));
  }
  EXPECT_GE(count, 16);
  EXPECT_THAT(scratch.shell("usr/bin/lunsen --version").out,
              testing::MatchesRegex("lunsen [0-9.]+\n"));
}

TEST_F(Installed, ShellsCompleteCommandsOptionsAndValues) {
  const std::map<std::string, std::string> cases{
      {"mini", "minimise"}, {"check --fa", "--fair"}, {"minimise --equiv dp", "dpbranching"}};
  scratch.write("complete.bash", R"sh(source usr/share/bash-completion/completions/lunsen
COMP_WORDS=(lunsen "$@"); COMP_CWORD=$#; _lunsen; echo "${COMPREPLY[*]}")sh");
  for (const auto& [typed, meant] : cases) {
    EXPECT_EQ(scratch.shell("bash complete.bash " + typed).out, meant + "\n");
    EXPECT_THAT(
        scratch
            .shell(fmt::format(
                "HOME=$PWD fish -N -c 'source usr/share/fish/vendor_completions.d/lunsen.fish; "
                "complete -C \"lunsen {}\"'",
                typed))
            .out,
        testing::StartsWith(meant));
  }
  EXPECT_EQ(scratch.shell("zsh -n usr/share/zsh/vendor-completions/_lunsen").status, 0);
}

TEST_F(Installed, TheLibrariesBuildTheExample) {
  if (LUNSEN_SANITIZE) {
    GTEST_SKIP() << "the example is built without the sanitizers' libraries";
  }
  const Outcome built = scratch.shell(
      "cmake -G Ninja -S usr/share/doc/lunsen/docs/example -B out -DCMAKE_PREFIX_PATH=$PWD/usr && "
      "cmake --build out");
  ASSERT_EQ(built.status, 0) << built.out << built.err;
  EXPECT_EQ(scratch.shell("out/deadlocks " + sample("philosophers.lun")).out, "no deadlock\n");
  EXPECT_EQ(scratch.shell("out/deadlocks " + sample("philosophers_deadlock.lun")).out,
            "deadlock\n");
  const Outcome hyman =
      scratch.shell(fmt::format("out/verdicts {} {}", sample("hyman.lun"), sample("mutex.mu")));
  EXPECT_THAT(hyman.out, testing::StartsWith("Mutex: fails\n"));
  EXPECT_EQ(hyman.status, 1);
}

/// The headers in the table of docs/install.md, where a name may go on from the folder before it.
std::set<std::string> documentedHeaders() {
  const std::string page = readFile(projectFile("docs/install.md"));
  const std::regex path("`([a-z/-]+/|[a-z/-]+[.]h)`");
  std::set<std::string> headers;
  std::string folder;
  for (std::sregex_iterator match(page.begin(), page.end(), path), end; match != end; ++match) {
    const std::string name = (*match)[1];
    if (name.ends_with('/')) {
      folder = name;
    } else {
      headers.insert(name.starts_with("lunsen/") ? name : folder + name);
    }
  }
  return headers;
}

TEST_F(Installed, TheHeadersAreJustThoseThatTheInterfaceReachesAndCompile) {
  std::string source;
  for (const std::string& header : documentedHeaders()) {
    source += fmt::format("#include \"{}\"\n", header);
  }
  // Released names that have since moved.
  source += "#include \"lunsen/cwb-export/names.h\"\nusing lunsen::cwb::ActionNames;\n";
  source += "#include \"lunsen/runtime/evidence/narrator.h\"\nusing lunsen::Narrator;\n";
  scratch.write("all.cpp", source);
  scratch.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
project(Headers LANGUAGES CXX)
find_package(Lunsen REQUIRED)
add_library(all-headers OBJECT all.cpp)
target_link_libraries(all-headers PRIVATE Lunsen::compiler Lunsen::cwb-export)
)");
  const Outcome built =
      scratch.shell("cmake -G Ninja -S . -B out -DCMAKE_PREFIX_PATH=$PWD/usr && cmake --build out");
  ASSERT_EQ(built.status, 0) << built.out << built.err;
  const std::string read =
      scratch.shell("ninja -C out -t deps | grep -o 'usr/include/lunsen/.*' | sort -u").out;
  EXPECT_THAT(read, HasSubstr("lunsen/runtime/space/state_space.h"));
  EXPECT_EQ(scratch.shell("find usr/include -type f | sort").out, read);
}

TEST_F(Installed, EditorsKnowEveryKeywordOfEveryLanguage) {
  struct Language {
    std::string grammar;
    std::string extension;
    std::string syntax;
    std::string comment;
  };
  const std::vector<Language> languages{
      {"Lunsen", "lun", "lunsen", "--"}, {"Crsm", "crsm", "crsm", "--"},
      {"Csp", "csp", "csp", "--"},       {"Gcl", "gcl", "gcl", "//"},
      {"Path", "path", "path", "--"},    {"WorkbenchLexer", "mu", "ccs", "*"},
      {"Tccs", "tccs", "tccs", "--"}};
  for (const auto& [grammar, extension, syntax, comment] : languages) {
    const std::string textMate =
        readFile(scratch.path(fmt::format("usr/share/lunsen/vscode/syntaxes/{}.json", syntax)));
    const std::string words =
        scratch
            .shell(fmt::format(R"(grep -v '^ *//' {}.g4 | grep -oE "'[A-Za-z]{{2,}}'" | tr -d \')",
                               projectFile("grammar/" + grammar)))
            .out;
    ASSERT_NE(words, "");
    std::istringstream keywords(words);
    for (std::string word; keywords >> word;) {
      EXPECT_THAT(textMate, testing::ContainsRegex(fmt::format("[(|]{}[|)]", word)));
    }
    scratch.write("words." + extension, fmt::format("{}plain\n{} plain\n", words, comment));
    scratch.write("plain.vim", fmt::format(R"(set runtimepath+=usr/share/lunsen/vim
syntax on
edit words.{}
call writefile(filter(getline(1, '$'), {{index -> synID(index + 1, 1, 1) == 0}}), 'plain.txt')
quit)",
                                           extension));
    scratch.shell("rm -f plain.txt; vim -es -N -u NONE -i NONE -S plain.vim");
    EXPECT_EQ(readFile(scratch.path("plain.txt")), "plain\n") << extension;
  }
}

TEST(StandardInput, GivesAModelOrFormulasOnce) {
  const std::string peterson = readFile(sample("peterson.lun"));
  EXPECT_THAT(lunsen({"minimise", "-", "--lang", "lun"}, peterson).out, HasSubstr("29 states"));
  EXPECT_EQ(lunsen({"compare", "-", sample("cells.cwb"), "--lang", "lun"}, peterson).status, 1);
  EXPECT_THAT(lunsen({"check", sample("hyman.lun"), "-"}, readFile(sample("mutex.mu"))).out,
              HasSubstr("Mutex: fails"));
  EXPECT_THAT(lunsen({"check", "-"}, peterson).err, HasSubstr("--lang"));
  EXPECT_THAT(lunsen({"compare", "-", "-", "--lang", "lun"}, peterson).err, HasSubstr("only once"));
  EXPECT_THAT(lunsen({"simulate", "-", "--lang", "lun"}, peterson).err, HasSubstr("give --seed"));
}

TEST(Colour, IsOnlyForATerminalThatWantsIt) {
  const Scratch scratch;
  scratch.write("p.lun", program("var unused: boolean; skip"));
  const auto onTerminal = [&](const std::string& command) {
    return scratch
        .shell(fmt::format("script -qec 'env -u NO_COLOR TERM=xterm {}' /dev/null", command))
        .out;
  };
  EXPECT_THAT(onTerminal("lunsen check p.lun"),
              testing::AllOf(HasSubstr("\033[32mholds\033[0m"), HasSubstr("\033[35mwarning")));
  for (const char* plain : {"NO_COLOR=1 lunsen check p.lun", "TERM=dumb lunsen check p.lun",
                            "lunsen check p.lun 2>&1 | cat"}) {
    EXPECT_THAT(onTerminal(plain),
                testing::AllOf(HasSubstr("free: holds"), HasSubstr(": warning:")));
  }
}

}  // namespace
}  // namespace lunsen::tests
