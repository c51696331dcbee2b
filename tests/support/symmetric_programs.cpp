#include "lunsen/tests/support/symmetric_programs.h"

#include <fmt/format.h>

namespace lunsen::tests {
namespace {

using Texts = std::vector<std::string>;

const char* const declarations = R"(program Alike;
use sync;
type id = 0..2;
type colour = {red, green};
type letter = record from: id; urgent: boolean endrecord;
const NONE = 3;
var flag: boolean;
var n: 0..2;
var owner: 0..3 = NONE;
var last: id;
var busy: array[id] of boolean;
var next: array[id] of 0..3 = NONE;
var knows: array[id, id] of boolean;
var worn: array[id] of colour;
var crowd: set of id;
var line: queue[2] of id;
var post: set of letter;
var pair: id * boolean;
var m: mutex;
var c: condition;
port enter: visible id;
port tick: visible;
port ask: id;
port mail: id buffer 2;
port box[id]: letter buffer 1 lossy;
function isAlone(who: id): boolean = forall k in id: k = who or not busy[k];
procedure mark(place: ref boolean, to: in boolean); place := to endproc;
procedure fetch(result: out id); result := last endproc;
)";

const Texts alikeSteps{"flag := not flag",
                       "busy[me] := not busy[me]",
                       "mark(busy[me], flag)",
                       "last := me",
                       "busy[last] := true",
                       "fetch(other); busy[other] := false",
                       "atomic await owner = NONE; owner := me endatomic; cs: owner := NONE",
                       "owner := if flag then me else NONE endif",
                       "if owner = me then flag := true endif",
                       "next[me] := owner",
                       "atomic if owner <> NONE then next[owner] := me endif endatomic",
                       "choose k in id where k <> me do knows[me, k] := true endchoose",
                       "choose k in crowd do flag := busy[k]; last := k else skip endchoose",
                       "choose hue in colour do worn[me] := hue endchoose",
                       "await exists k in id: k <> me and worn[k] = worn[me]",
                       "crowd := crowd + {me}",
                       "atomic crowd := {k in id: busy[k]} - {me} endatomic",
                       "if me in crowd then n := size(crowd) mod 3 endif",
                       "atomic if size(line) < 2 then line := append(line, me) endif endatomic",
                       "if size(line) > 0 then last := head(line); line := tail(line) endif",
                       "atomic post := {(from: me, urgent: flag)} endatomic",
                       ("choose one in post where one.from <> me do flag := one.urgent; "
                        "last := one.from else skip endchoose"),
                       "pair := (me, flag)",
                       "assert #1 pair <> me or not #2 pair or busy[me]",
                       "atomic for k in id do busy[k] := false endfor endatomic",
                       "await isAlone(me)",
                       "lock(m); cs: n := (n + 1) mod 3; unlock(m)",
                       "lock(m); if not flag then wait(c, m) endif; unlock(m)",
                       "signal(c)",
                       "enter!me",
                       "L[me]: tick!",
                       "either ask!me | ask?other; last := other | skip endeither",
                       "either mail!me | mail?last endeither",
                       "atomic box[last]!(from: me, urgent: true) endatomic",
                       "either box[me]?got; last := got.from else skip endeither",
                       "begin other := me; busy[other] := true end par flag := true",
                       "assert n < 2 or not flag"};

const Texts unlikeSteps{"if me = 0 then flag := true endif",
                        "busy[1] := true",
                        "last := 2",
                        "last := (me + 1) mod 3",
                        "if me < last then flag := false endif",
                        "n := me",
                        "crowd := {0, 1}",
                        "busy := {true, false, false}",
                        "busy[other] := true",
                        "for k in id do if busy[k] then last := k endif endfor",
                        "atomic for k in crowd do last := k endfor endatomic",
                        "if exists k in id: busy[k] then flag := true endif",
                        "await exists k in id: busy[k] or 1 / n = 1",
                        "atomic for k in id do busy[k] := not busy[last] endfor endatomic",
                        "choose k in 1..2 do last := k endchoose",
                        "atomic if size(line) = 2 then last := line[me mod 2] endif endatomic",
                        "L[last]: skip",
                        "worn[me] := green"};

const Texts alikeInvariants{"count(cs) <= 1",
                            "owner = NONE or busy[owner] or not flag",
                            "forall i in id, j in id: not (knows[i, j] and knows[j, i])",
                            "size(crowd) < 3",
                            "not (last in crowd and size(line) = 2)",
                            "forall i in id: not (at(L[i]) and busy[i])",
                            "m = nobody or size(c) < 2"};

const Texts unlikeInvariants{"not (busy[0] and busy[2])", "last <= 1 or not flag",
                             "not (at(L[1]) and flag)", "crowd <> {2}"};

const Texts aloneSteps{"skip",         "flag := true",
                       "ask?last",     "choose k in id do busy[k] := true endchoose",
                       "broadcast(c)", "loop tick! endloop"};

const Texts lastSteps{"skip", "assert not flag or n = 0", "cs: tick!",
                      "assert forall k in id: not busy[k]"};

}  // namespace

std::string randomSymmetricProgram(Dice& dice, Likeness likeness) {
  Texts steps(2 + dice.below(2));
  for (std::string& step : steps) {
    step = dice.pick(likeness == Likeness::Not && dice.oneIn(2) ? unlikeSteps : alikeSteps);
  }
  const bool hasUnlikeInvariant = likeness != Likeness::Symmetric && dice.oneIn(4);
  if (likeness == Likeness::Nearly && !hasUnlikeInvariant) {
    steps[dice.below(steps.size())] = dice.pick(unlikeSteps);
  }
  const std::string body = fmt::format("{}", fmt::join(steps, ";\n"));
  std::string text = declarations;
  text += fmt::format("invariant I = {};\n",
                      dice.pick(hasUnlikeInvariant ? unlikeInvariants : alikeInvariants));
  text += "procedure run(me: in id); var other: id; var got: letter;\n";
  text += dice.oneIn(2) ? body : "loop " + body + " endloop";
  text += "\nendproc;\nif false then cs: L[NONE]: skip endif;\n";
  text += fmt::format("begin parfor i in id do run(i) endfor; {} end", dice.pick(lastSteps));
  return text + fmt::format(" par {}\nendprog;\n", dice.pick(aloneSteps));
}

}  // namespace lunsen::tests
