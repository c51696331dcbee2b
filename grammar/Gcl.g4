// Guarded commands. docs/races.md says what they mean.
grammar Gcl;
import Text;

program: (binding ',' | procedure ','?)* sequence procedure* EOF;
loneExpression: expression EOF;

binding: NAME MAPS_TO literal;
literal: negated='-'? NUMERAL | TRUE | FALSE;
procedure: 'proc' NAME '{' sequence '}';

sequence: statement (';' statement)* ';'?;
statement
  : expression (GUARDS | repeats=REPEATS) statement
  | simple (OTHERWISE expression GUARDS statement)?
  ;
simple
  : word='skip'
  | word='spawn' '(' sequence ')'
  | word='(' sequence ')'
  | word='{' (binding ',')* sequence ((BARS | PARALLEL) sequence)* '}'
  | NAME (':=' expression | '(' ')')
  ;

// Loosest first
expression: conjunction (operators+=(OR | BARS) conjunction)*;
conjunction: negation (operators+=AND negation)*;
negation: NOT negation | comparison;
comparison: sum (operators+=(EQUALS | DIFFERS | '<' | AT_MOST | '>' | AT_LEAST) sum)?;
sum: product (operators+=('+' | '-') product)*;
product: operand (operators+=('*' | '/' | MODULO) operand)*;
operand: '-' operand | NUMERAL | TRUE | FALSE | NAME | '(' expression ')';

MAPS_TO: '↦' | '|->';
GUARDS: '▷' | '⊳' | '|>';
REPEATS: GUARDS WHITE* '*';
OTHERWISE: '◁' | '⊲' | '<|';
NOT: '¬' | 'not' | '!';
OR: '∨' | 'or';
BARS: '||';
PARALLEL: '∥' | '‖';
AND: '∧' | 'and' | '&&';
EQUALS: '==' | '=';
DIFFERS: '!=' | '≠';
AT_MOST: '<=' | '≤';
AT_LEAST: '>=' | '≥';
MODULO: '%' | 'mod';
TRUE: 'True' | 'true';
FALSE: 'False' | 'false';

NAME: LETTER (LETTER | [0-9])*;
NUMERAL: [0-9]+;
COMMENT: '//' ~[\r\n]* -> skip;
BLANK: WHITE+ -> skip;
STRAY: .;
