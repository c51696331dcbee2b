// The part of CSPM that docs/csp.md describes. Operators stand in a flat row, and the reader ranks
// them: `if` and the replicated ones reach as far right as they can, which no tidy grammar says.
grammar Csp;
import Text;

file: declaration* EOF;
loneExpression: expression EOF;

declaration
  : word='channel' NAME (',' NAME)* (':' expression)?
  | word='datatype' NAME '=' NAME ('|' NAME)*
  | word='nametype' NAME '=' expression
  | word='assert' negated='not'? expression (REFINED_BY expression | property)
  | NAME ('(' expressions ')')? '=' expression
  ;

property: ':[' NAME ('-'? NAME)? (']' | '[' model=NAME (']]' | ']' ']'));

expression: unit (infix unit)*;
expressions: expression (',' expression)*;

infix
  : sign=('->' | '→' | '&' | ';' | '[]' | '□' | '|~|' | '⊓' | '|||' | '||' | '\\' | '?' | '!' | ':'
      | '<-' | 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '.' | '+' | '-' | '*' | '/' | '%')
  | sign='[|' expression '|]'
  | sign='[' expression ']'
  ;

unit: prefix* operand renaming*;

prefix
  : sign=('not' | '-')
  | sign='if' expression 'then' expression 'else'
  | sign=('[]' | '□' | '|~|' | '⊓' | '|||') expressions '@'
  | sign='[|' expression '|]' expressions '@'
  | sign='||' expressions '@' '[' expression ']'
  ;

renaming: '[[' pairs=expressions ('|' statements=expressions)? ']]';

operand
  : NAME ('(' items=expressions ')')?
  | word=(NUMERAL | 'STOP' | 'SKIP' | 'true' | 'false' | 'True' | 'False')
  | word='(' items=expressions ')'
  | word='{' (items=expressions ('..' last=expression | '|' statements=expressions)?)? '}'
  | word='{|' items=expressions ('|' statements=expressions)? '|}'
  ;

REFINED_BY: '[T=' | '[F=' | '[FD=';

// The rest of CSPM, so that it can be refused by name.
UNSUPPORTED
  : 'let' | 'within' | 'include' | 'transparent' | 'external' | 'module' | 'instance' | 'subtype'
  | 'print' | 'Timed' | '/\\' | '[>' | '|>' | '<->' | '[+' | '/+' | '^' | '#' | '$' | '::' | '@@'
  | '"' | '[' [A-Z]+ '='
  ;

NAME: LETTER (LETTER | [0-9'])*;
NUMERAL: [0-9]+;

COMMENT: '--' ~[\r\n]* -> skip;
// `{-1..1}` is a set.
BLOCK_COMMENT: '{-' (~[0-9] (INNER_COMMENT | .)*?)?? '-}' -> skip;
fragment INNER_COMMENT: '{-' ~[0-9] .*? '-}';
BLANK: WHITE+ -> skip;
STRAY: .;
