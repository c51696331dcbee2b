// Typed CCS. docs/tccs.md says what it means.
grammar Tccs;
import Text;

file: (agent 'where')? (declaration ';')* declaration? EOF;
loneAgent: agent EOF;

declaration
  : word='type' name '=' type
  | word='port' slot (',' slot)* (':' type)?
  | word='register' slot ':' type marks? '=' expressions
  | name parameters? (':' type)? marks? ('=' | '≝') agent
  ;

slot: name ('[' type (',' type)* ']')?;
parameters: name | '(' (parameter (',' parameter)*)? ')';
parameter: name (':' type)?;
marks: '[' mark (',' mark)* ']';
mark: NAME NUMERAL?;

type: simpleType ('*' simpleType)*;

simpleType
  : low=integer '..' high=integer
  | word='ordered'? '{' constant (',' constant)* '}'
  | word='array' '[' type (',' type)* ']' 'of' simpleType
  | word='record' name ':' type (';' name ':' type)* 'endrecord'
  | word='set' 'of' simpleType
  | word='queue' '[' NUMERAL ']' 'of' simpleType
  | '(' type ')'
  | name
  ;

constant: name | NUMERAL;
integer: '-'? NUMERAL;

// Agents, loosest first

agent: composition ('+' composition)*;
composition: prefixed ('|' prefixed)*;
prefixed: (prefix joints+=('.' | '::'))* (atom postfix* | conditional);
conditional: 'if' expression 'then' agent ('elsif' expression 'then' agent)* 'else' agent;

prefix
  : TAU
  | word=NAME ('(' (NUMERAL | parameter) ')')?
  | word=NAME? name ('[' expressions ']')? (SEND expression? | '?' (exact='=' expression | inputs)?)
  ;

inputs: name | '(' (name (',' name)*)? ')';

atom: 'nil' | '(' agent ')' | name ('(' expressions? ')' | primary)?;

postfix
  : restricts='\\' (name | '{' (name (',' name)*)? '}')
  | '[' name '/' name (',' name '/' name)* ']'
  ;

// Expressions, loosest first

expression: conjunction (operators+='or' conjunction)*;
conjunction: negation (operators+='and' negation)*;
negation: 'not' negation | comparison;
comparison: sum (operators+=('=' | '<>' | '≠' | '<' | '<=' | '≤' | '>' | '>=' | '≥') sum)?;
sum: product (operators+=('+' | '-') product)*;
product: operand (operators+=('*' | '/' | 'mod') operand)*;

operand
  : word=('succ' | 'pred' | '-') operand
  | word='#' NUMERAL operand
  | word='if' expression 'then' expression 'else' expression
  | name? word='(' (expressions (':' type)?)? ')'
  | primary
  ;

primary: NUMERAL | name;
expressions: expression (',' expression)*;

name: NAME | QUOTED | 'ordered' | 'array' | 'record' | 'set' | 'queue' | 'register';

SEND: '!';
TAU: 'tau' | 'τ';
NAME: LETTER (LETTER | [0-9'])*;
QUOTED: '"' (~["\r\n] | '""')+ '"';
NUMERAL: [0-9]+;
COMMENT: '--' ~[\r\n]* -> skip;
BLANK: WHITE+ -> skip;
STRAY: .;
