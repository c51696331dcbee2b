#include <fmt/format.h>
#include <gmock/gmock.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos;
       at = text.find(old, at + fresh.size())) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

std::string asUtf16(const std::string& text, bool isBigEndian) {
  llvm::SmallVector<llvm::UTF16> units;
  llvm::convertUTF8ToUTF16String(text, units);
  std::string bytes;
  for (const llvm::UTF16 unit : units) {
    bytes += static_cast<char>(isBigEndian ? unit >> 8 : unit);
    bytes += static_cast<char>(isBigEndian ? unit : unit >> 8);
  }
  return bytes;
}

struct Format {
  std::string file;
  /// What starts a comment; empty if there are none.
  std::string comment;
};

std::map<std::string, std::string> waysToSave(const std::string& text, const std::string& comment) {
  const std::string windows = replaced(text, "\n", "\r\n");
  std::map<std::string, std::string> ways{
      {"a byte-order mark", "\uFEFF" + text},
      {"UTF-16", asUtf16("\uFEFF" + windows, false)},
      {"UTF-16, big end first", asUtf16("\uFEFF" + text, true)},
      {"UTF-16 with no mark", asUtf16(text, false)},
      {"CRLF", windows},
      {"CR", replaced(text, "\n", "\r")},
      {"an end-of-file mark", windows + "\x1A"},
      {"tabs", replaced(text, " ", "\t")},
      {"no-break spaces", replaced(text, " ", "\u00A0")},
      {"no-break spaces in Latin-1", replaced(text, " ", "\xA0")},
      {"trailing blanks", replaced(text, "\n", " \t\n")},
      {"no last line end", text.substr(0, text.size() - 1)}};
  if (!comment.empty()) {
    ways["Windows-1252 in a comment"] = comment + " G\xF6ran \x96 \x93so\x94\x85\n" + text;
    ways["Unicode's line ends"] = replaced(text, "\n", "\u2028");
  }
  return ways;
}

class SavedAs : public testing::TestWithParam<Format> {};

TEST_P(SavedAs, AnyOrdinaryFileGivesTheSameResult) {
  const Scratch scratch;
  const std::string name = std::filesystem::path(GetParam().file).filename();
  const auto resultOf = [&](const std::string& bytes) {
    const std::string path = scratch.write(name, bytes);
    const Outcome outcome = name.ends_with(".mu")
                                ? lunsen({"compile", sample("peterson.lun"), "--props", path})
                                : lunsen({"compile", path});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    // Comments quote the source and its line numbers.
    return scratch
        .shell(fmt::format("grep -v '^ *[*]' '{}' | sed 's/_L[0-9]*//g'",
                           scratch.write("out", outcome.out)))
        .out;
  };
  const std::string text = readFile(projectFile(GetParam().file));
  const std::string expected = resultOf(text);
  ASSERT_THAT(expected, HasSubstr("agent "));
  for (const auto& [way, bytes] : waysToSave(text, GetParam().comment)) {
    EXPECT_EQ(resultOf(bytes), expected) << way;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Formats, SavedAs,
    testing::Values(Format{"samples/peterson.lun", "--"}, Format{"samples/mutex.mu", "*"},
                    Format{"samples/cells.cwb", "*"}, Format{"samples/vending.ccs", "*"},
                    Format{"samples/buffer.csp", "--"}, Format{"samples/doorbell.gcl", "//"},
                    Format{"samples/one_slot.path", "--"}, Format{"samples/railway.crsm", "--"},
                    Format{"samples/sorter.tccs", "--"}, Format{"tests/cli/spaced.aut", ""}),
    [](const auto& entry) { return entry.param.file.substr(entry.param.file.rfind('.') + 1); });

TEST(PastedText, GetsAMessageThatNamesTheCharacter) {
  const std::vector<std::array<std::string, 3>> cases{
      {"lun", program("skip – a comment\n"), "typographic dash"},
      {"lun", program("if true −> skip endif"), "typographic dash"},
      {"lun", program("if true ⇒ skip endif"), "typographic arrow"},
      {"lun", program("var ﬂag: boolean; skip"), "ligature"},
      {"lun", program("var x: 0…3; skip"), "ellipsis"},
      {"lun", program("var re\u00ADady: boolean; skip"), "soft hyphen"},
      {"lun", program("skip\u2064"), "U+2064"},
      {"cwb", "agent A = ’a.0;", "typographic quote"},
      {"cwb", "agent A = a.0 ∣ b.0;", "typographic bar"},
      {"cwb", "agent A = 0; prop P = [–]F;", "typographic dash"},
      {"lun", program("assert 1 ⟨ 2"), "typographic bracket"},
      {"aut", "des (0,1,1)\n(0,“a”,0)\n", "typographic quote"}};
  for (const auto& [language, text, cause] : cases) {
    const Outcome outcome = lunsen({"check", "-", "--lang", language}, text);
    EXPECT_EQ(outcome.status, 2) << text;
    EXPECT_THAT(
        outcome.err,
        testing::AllOf(HasSubstr(cause), testing::ContainsRegex("^<stdin>:[0-9]+:[0-9]+: error")));
  }
}

TEST(ForeignNames, AreReadAndExportedLegally) {
  const Scratch scratch;
  const std::map<std::string, std::string> models{
      {"a.lun",
       "program Ärger; type färg = {röd, grön}; port väg: visible färg; väg!röd; väg!grön "
       "endprog;"},
      {"b.cwb", "set Ö = {ß}; agent Ärger = (é.ß.Σ | 'ß.0)\\Ö; agent Σ = ж.0; agent Łuk = Ärger;"}};
  for (const auto& [name, text] : models) {
    const std::string path = scratch.write(name, text);
    const std::string exported = scratch.write("x.cwb", lunsen({"compile", path}).out);
    EXPECT_EQ(answer({"minimise", exported})["states"], 3) << name;
    EXPECT_EQ(scratch.shell("grep -v '^ *[*]' x.cwb | LC_ALL=C grep '[^ -~]'").out, "");
  }
  EXPECT_EQ(lunsen({"check", scratch.path("a.lun"), "-f", "<<väg!röd>><<väg!grön>>T"}).status, 0);
}

TEST(AutFiles, GetAHintWhereIMayBeTheSilentLabel) {
  const Arguments explore{"explore", "-", "--lang", "aut"};
  const std::string fromCadp = "des (0,2,2)\n(0,i,1)\n(1,a,0)\n";
  EXPECT_THAT(lunsen(explore, fromCadp).err, HasSubstr("give --tau i"));
  EXPECT_EQ(lunsen({"explore", "-", "--lang", "aut", "--tau", "i"}, fromCadp).err, "");
  EXPECT_EQ(lunsen(explore, "des (0,2,2)\n(0,i,1)\n(1,tau,0)\n").err, "");
}

}  // namespace
}  // namespace lunsen::tests
