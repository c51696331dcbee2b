// Communicating real-time state machines. docs/machines.md says what they mean.
grammar Crsm;
import Lunsen;

system: 'system' name ';' part* 'endsys' ';'? EOF;

// The text of -f.
lonePromise: promise EOF;

part
  : declaration                                        # sharedPart
  | 'channel' name (',' name)* (':' type)? ';'         # channelPart
  | 'delta' expression ';'                             # deltaPart
  | 'deadline' name '=' promise ';'                    # deadlinePart
  | 'machine' name ';' declaration* controlState+
      'endmachine' ';'?                                # machinePart
  ;

controlState: 'state' name (':' move ('|' move)*)? ';';

move: (guard=expression '&')? command ('after' low=sum (range='..' (high=sum | ENDLESS))?)? ARROW name;

promise: response=happening 'follows' trigger=happening 'within' expression;

happening: name (SEND expression?)?;

// The first word is "version", which is no keyword.
history: (word=NAME version=NUMERAL)? entry* EOF;

entry: instant machine=name command? ARROW target=name;

instant: NUMERAL | DECIMAL;

ENDLESS: 'inf' | '∞';
