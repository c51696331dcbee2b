#include "lunsen/tests/support/themed_programs.h"

#include "lunsen/tests/support/program_themes.h"

namespace lunsen::tests {
namespace {

const char* const commonDeclarations = R"(program Themed;
type level = ordered {low, mid, high};
type small = 0..2;
var v1: boolean;
var v2: level;
var n: small = $digit;
port show: visible level;
port p5: visible boolean;
port tell: visible small;
procedure assign(x: ref any, y: in any); x := y endproc;
procedure exchange(x: ref any, y: ref any); var t: any; t := x; x := y; y := t endproc;
)";

/// A `small` is nearly always in range. A `fixed` is one that a label may have for its index.
std::vector<PhraseRule> commonExpressions() {
  return {
      {"digit", {"0", "1", "2"}},
      {"fixed", {"$digit"}},
      {"flag", {"false", "true", "v1"}},
      {"level",
       {"low", "mid", "v2"},
       {"if $boolean then $level elsif $flag then high else $level endif"}},
      {"smallPlace", {"n"}},
      {"small",
       {"$digit", "$smallPlace"},
       {"(($small + 1) mod 3)", "$builtIn", "min(2, (count @ in small: $boolean+small))",
        "((sum @ in 0..1: $small+small) mod 3)"}},
      {"builtIn",
       {"min($small, $small)", "max($small - 1, $small)", "abs($small - $small)",
        "bitand($small - 2, 2)", "(bitor($small, $small) mod 3)", "(bitxor($small, -2) mod 3)",
        "(shl($small, $small) mod 3)", "(shr($small - 3, $small) mod 3)", "shr(2, $small - 1)"}},
      {"equals", {"=", "<>"}},
      {"boolean",
       {"$flag", "($small $equals $digit)"},
       {"(not $boolean)", "($boolean implies $boolean)", "($small < $small)",
        "(forall @ in small: $boolean+small)", "(exists @ in boolean, @b in 0..1: $boolean+flag)",
        "($small in {0, $small})"}},
      {"invariant",
       {"$boolean", "$boolean", "not at(cs[$small])", "count(cs[1]) = count(cs)", "not at(here)",
        "(forall @ in small: count(cs[@]) <= @)"}},
  };
}

/// An `Action` or a `Part` may stand inside `atomic`, where every loop must end.
std::vector<PhraseRule> commonBlocks() {
  return {
      {"Action",
       {"v1 := $boolean", "v2 := $level", "$smallPlace := $small", "assign($smallPlace, $small)"}},
      {"Part",
       {"$Action", "$Action", "$Action", "await $boolean"},
       {"begin $Part; $Part end", "if $boolean then $Part endif",
        "for @ in small do $Part+small+loop endfor", "loop $Part+once; break endloop",
        "repeat $Part+loop until true", "either $Part | $Part endeither",
        "either await $boolean; $Part else $Part endeither", "atomic $Part endatomic"}},
  };
}

std::vector<PhraseRule> commonCommands() {
  return {
      {"Event", {"tell!$small", "p5!$boolean", "p5?v1"}},
      {"Wait", {"await $boolean", "atomic await $boolean; $Action endatomic", "$Event"}},
      {"Opening", {"$Wait", "$Wait", "idle $Wait", "cs[$fixed]: $Wait", "$Command"}},
      {"Command",
       {"$Action", "$Action", "$Action", "$Event", "$Event", "idle $Wait"},
       {"begin $Command; $Command end", "begin $Command; $Command end",
        "if $boolean then $Command endif",
        "if $boolean then $Command elsif $boolean then $Command else $Command endif",
        "loop $Command+loop; $Command+loop endloop", "repeat $Command+loop until $boolean",
        "while $boolean do $Command+loop endwhile",
        "for @ in 0..1 do cs[@]: begin $Command+small+fixed+loop end endfor",
        "parfor @ in 0..1 do cs[@]: $Wait+small endfor",
        "choose @ in small where $boolean+small do $Command+small+fixed endchoose",
        "atomic $Part; $Part endatomic", "atomic $Part endatomic",
        "either $Opening; $Command | $Opening endeither",
        "when $Event -> $Command | $boolean & $Event -> $Command endwhen",
        "idle begin $Command end", "idle loop $Wait; $Command+loop endloop",
        "idle while true do $Wait; $Command+loop endwhile", "here: begin $Command end",
        "cs[$fixed]: begin $Command end"}},
  };
}

/// Each is written before its rules are known, so it calls only what came earlier.
std::vector<ProgramTheme> routines() {
  return {
      {"function pick(@: small): small = $small+small;\n", {{"small", {}, {"pick($small)"}}}},
      {"function test(@: small, other: boolean): boolean = $boolean+small or other;\n",
       {{"boolean", {}, {"test($small, $boolean)"}}}},
      {"procedure change(@: ref small);\n$Part+small+smallPlace+procedure; @ := (@ + 1) mod 3\n"
       "endproc;\n",
       {{"Action", {"change($smallPlace)"}}}},
      {"procedure serve(@: in small);\n"
       "cs[@]: begin $Command+small+fixed+procedure end; $Event+small\nendproc;\n",
       {{"Command", {"serve($small)", "idle serve($digit)"}}}},
      {"procedure walk(@: ref small, left: in small);\n@ := $small+small;\n"
       "if left > 0 then walk($smallPlace+smallPlace, left - 1) endif\nendproc;\n",
       {{"Action", {"walk($smallPlace, 1)"}}}},
  };
}

class ThemedGenerator {
public:
  explicit ThemedGenerator(unsigned seed) : dice_(seed) {
    grammar_.add(commonExpressions());
    grammar_.add(commonBlocks());
    grammar_.add(commonCommands());
  }

  std::string run() && {
    write(commonDeclarations);
    adoptThemes();
    for (const ProgramTheme& routine : routines()) {
      if (dice_.oneIn(3)) {
        adopt(routine);
      }
    }
    for (unsigned count = dice_.below(3); count > 0; --count) {
      write("invariant @ = $invariant;\n");
    }
    write(dice_.oneIn(3) ? "$Command;\n$Command;\n$Command;\n"
                         : "begin $Action; $Command end par begin $Command end;\n");
    write("here: cs[0]: show!$level\nendprog;\n");
    return std::move(text_);
  }

private:
  void write(const std::string& pattern) { text_ += grammar_.expand(pattern, dice_); }

  void adopt(const ProgramTheme& theme) {
    write(theme.declarations);
    grammar_.add(theme.rules);
  }

  void adoptThemes() {
    const std::vector<ProgramTheme> themes = programThemes();
    const unsigned first = dice_.below(themes.size());
    const unsigned second = dice_.below(themes.size());
    adopt(themes[first]);
    // Twice, so that the theme outweighs the common forms.
    grammar_.add(themes[first].rules);
    if (second != first && dice_.oneIn(2)) {
      adopt(themes[second]);
    }
  }

  Dice dice_;
  TextGrammar grammar_;
  std::string text_;
};

}  // namespace

std::string themedProgram(unsigned seed) {
  return ThemedGenerator(seed).run();
}

}  // namespace lunsen::tests
