// Communicating real-time state machines. docs/machines.md says what they mean.
grammar Crsm;
import Lunsen;

system: 'system' name ';' part* 'endsys' ';'? EOF;

// The text of -f.
lonePromise: promise EOF;
// The text of --bounds.
loneSuccession: succession EOF;

part
  : declaration                                        # sharedPart
  | 'channel' channel (',' channel)* (':' type)? ';'   # channelPart
  | 'delta' expression ';'                             # deltaPart
  | 'deadline' name family? '=' promise ';'            # deadlinePart
  | 'machine' name family? ';' declaration* controlState+
      'endmachine' ';'?                                # machinePart
  ;

channel: name ('[' type (',' type)* ']')?;

family: '[' eachValue ']';

eachValue: name 'in' type;

controlState: 'state' name (':' move ('|' move)*)? ';';

move
  : ('for' eachValue (',' eachValue)* ':')? (guard=expression '&')? deed
      ('after' low=sum (range='..' (high=sum | ENDLESS))?)? ARROW name
  ;

// The second is how Shaw writes a communication.
deed: command | reference '(' expression? ')' sign=(SEND | '?');

promise: succession 'within' expression;

succession: response=happening 'follows' trigger=happening;

happening: name ('[' expressions ']')? (SEND expression?)?;

// The first word is "version", which is no keyword.
history: (word=NAME version=NUMERAL)? entry* EOF;

entry: instant machine deed? ARROW target=name;

machine: name ('[' expression ']')?;

instant: NUMERAL | DECIMAL;

ENDLESS: 'inf' | '∞';
