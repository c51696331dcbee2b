#include <filesystem>

#include <gmock/gmock.h>

#include "lunsen/tests/support/editor.h"

namespace lunsen::tests {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class EditorDiagnostics : public testing::Test {
protected:
  std::string afterFirstFix(const std::string& name, const std::string& text) {
    editor.open(name, text);
    const json actions = editor.ask("codeAction", {{"range", editor.diagnostics().at(0)["range"]}});
    return actions.empty() ? "no fix" : editor.edited(actions[0]["edit"]["changes"][editor.uri()]);
  }

  json runLens(std::size_t index) {
    return editor.request("workspace/executeCommand",
                          editor.ask("codeLens")[index]["command"])["result"];
  }

  Editor editor;
};

TEST_F(EditorDiagnostics, FindNothingWrongWithTheSamples) {
  for (const auto& entry : std::filesystem::directory_iterator(projectFile("samples"))) {
    if (entry.is_regular_file()) {
      editor.open(entry.path().filename(), readFile(entry.path()));
      EXPECT_EQ(editor.diagnostics(), json::array()) << entry.path();
    }
  }
}

TEST_F(EditorDiagnostics, ComeWithFixesInEveryLanguage) {
  const std::vector<std::array<std::string, 3>> cases{
      {"a.lun", program("var turn: boolean; trun := true"),
       program("var turn: boolean; turn := true")},
      {"a.lun", program("skip\nskip"), program("skip;\nskip")},
      {"a.lun", program("var b: boolean; b := b&&b"), program("var b: boolean; b := b and b")},
      {"a.lun", "program P; loop skip endprog;", "program P; loop skip endloop endprog;"},
      {"a.lun", program("WHILE true do skip endwhile"), program("while true do skip endwhile")},
      {"a.lun", "program P; var m: mutex; lock(m) endprog;",
       "program P;\nuse sync; var m: mutex; lock(m) endprog;"},
      {"a.ccs", "Sender = a.Sendr;", "Sender = a.Sender;"},
      {"a.cwb", "agent A = (a.A;", "agent A = (a.A);"},
      {"a.mu", "prop P = <a>(T;", "prop P = <a>(T);"},
      {"a.csp", "channel coin\nMAIN = coim -> STOP", "channel coin\nMAIN = coin -> STOP"},
      {"a.tccs", "Cell where Cell = a!.Cel", "Cell where Cell = a!.Cell"},
      {"a.gcl", "total |-> 0, True |> totl := 1", "total |-> 0, True |> total := 1"},
      {"a.path", "path push; pop end invariant I = #pop <= #psuh",
       "path push; pop end invariant I = #pop <= #push"}};
  for (const auto& [name, wrong, right] : cases) {
    const std::string fixed = afterFirstFix(name, wrong);
    EXPECT_EQ(fixed, right);
    editor.open(name, fixed);
    for (const json& diagnostic : editor.diagnostics()) {
      EXPECT_NE(diagnostic["severity"], 1) << diagnostic;
    }
  }
  std::string machines = readFile(sample("railway.crsm"));
  const std::string right = machines;
  machines.replace(machines.find("endmachine"), 10, "endmachin");
  EXPECT_EQ(afterFirstFix("a.crsm", machines), right);
  editor.open("a.aut", "des (0, 1, 1)\n(0, a, 7)\n");
  EXPECT_EQ(editor.diagnostics().at(0)["range"]["start"]["line"], 1);
}

TEST_F(EditorDiagnostics, CountColumnsInUtf16AndFollowChanges) {
  editor.open("a.ccs", "* 𝄞\nA = \"𝄞é\".Other;");
  EXPECT_EQ(editor.marked(editor.diagnostics()), "* 𝄞\nA = \"𝄞é\".«Other»;");
  const json change{{"range", editor.diagnostics()[0]["range"]}, {"text", "A;\r\nB = b.\rC"}};
  editor.notify(
      "textDocument/didChange",
      {{"textDocument", {{"uri", editor.uri()}, {"version", 7}}}, {"contentChanges", {change}}});
  EXPECT_EQ(editor.heard.back()["params"]["version"], 7);
  EXPECT_EQ(editor.diagnostics().at(0)["range"]["start"], json({{"line", 3}, {"character", 0}}));
  editor.notify("textDocument/didClose", {{"textDocument", {{"uri", editor.uri()}}}});
  EXPECT_EQ(editor.diagnostics(), json::array());
}

TEST_F(EditorDiagnostics, SeeAModuleAsItStandsInTheEditor) {
  const std::string module = "module M; procedure act; shared := true endproc; endmodule;";
  editor.scratch.write("m.lun", module);
  editor.open("m.lun", module);
  EXPECT_THAT(editor.marked(editor.diagnostics()), HasSubstr("«shared»"));

  editor.open("p.lun",
              readFile(editor.scratch.write("p.lun", program("use m; var shared: boolean; act"))));
  EXPECT_EQ(editor.diagnostics("m.lun"), json::array());
  EXPECT_EQ(editor.diagnostics("p.lun"), json::array());
  editor.open("m.lun", "module M; endmodule;");
  EXPECT_THAT(editor.diagnostics("p.lun").at(0)["message"], HasSubstr("no procedure named 'act'"));
}

TEST_F(EditorDiagnostics, ShowWhatALensFinds) {
  editor.open("p.lun", R"(program P; var x: 0..2;
invariant Small = x < 2;
fair ltl Grows = F {x > 0};
x := x + 1 par x := x + 1
endprog;)");
  EXPECT_EQ(editor.ask("codeLens")[1]["command"]["title"], "Check Small");
  EXPECT_THAT(runLens(2), testing::StartsWith("Grows: holds, assuming weak fairness"));
  EXPECT_EQ(editor.ask("codeLens")[1]["command"]["title"], "Small: fails");
  EXPECT_THAT(editor.marked(editor.diagnostics()), HasSubstr("invariant «Small»"));
  const json steps = editor.diagnostics()[0]["relatedInformation"];
  EXPECT_THAT(steps.back()["message"], HasSubstr("x = 2"));
  EXPECT_EQ(steps.back()["location"]["range"]["start"]["line"], 3);

  editor.open("p.lun", program("var x: 0..2; invariant Small = x < 2; x := "));
  EXPECT_EQ(editor.ask("codeLens")[1]["command"]["title"], "Check Small");
  EXPECT_THAT(runLens(1), testing::StartsWith("not checked: "));
}

}  // namespace
}  // namespace lunsen::tests
