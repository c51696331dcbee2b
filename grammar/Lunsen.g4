// The Lunsen language. docs/language.md says what it means.
grammar Lunsen;
import PathRules, Text;

program: 'program' name ';' declaration* sequence 'endprog' last=';'? EOF;

// A predicate in a formula, the value of -D, or a piece of a language that imports this one.
loneExpression: expression EOF;
loneType: type EOF;
loneCommand: command EOF;
loneDeclaration: declaration EOF;

// Declarations

declaration
  : 'type' name '=' type ';'                                               # typeDeclaration
  | 'const' name '=' expression ';'                                        # constantDeclaration
  | 'var' name ':' access=('read' | 'write' | 'readwrite')? type
      ('=' initialiser)? ';'                                               # variableDeclaration
  | 'port' name ('[' indexTypes ']')? (':' (VISIBLE type? | type))? ';'    # portDeclaration
  | 'procedure' name ('(' (parameter (',' parameter)*)? ')')? ';'?
      declaration* sequence closing='endproc' ';'                          # procedureDeclaration
  | 'invariant' name '=' expression ';'                                    # invariantDeclaration
  | pathExpression ';'                                                     # pathDeclaration
  ;

parameter: name ':' (usage=('in' | 'out' | 'inout') type | usage='port' type?);

initialiser: expression | '{' initialiser (',' initialiser)* '}';

type: simpleType ('*' simpleType)*;

simpleType
  : low=sum '..' high=sum                           # rangeType
  | name                                            # namedType
  | ORDERED? '{' constant (',' constant)* '}'       # enumerationType
  | 'array' '[' indexTypes ']' 'of' type            # arrayType
  | '(' type ')'                                    # bracketedType
  ;

indexTypes: type (',' type)*;

constant: name | NUMERAL;

// Commands

sequence: parallel (';' parallel)* last=';'?;

parallel: command ('par' command)*;

command
  : 'begin' sequence 'end'                                                 # block
  | 'skip'                                                                 # skip
  | 'if' branch ('|' branch)* ('else' sequence)? 'endif'                   # conditional
  | 'when' alternative ('|' alternative)* 'endwhen'                        # choice
  | words+='either' sequence (words+='|' sequence)*
      (words+='else' otherwise=sequence)? 'endeither'                      # eitherBlock
  | 'choose' binder (',' binder)* ('where' expression)?
      'do' body=sequence (word='else' otherwise=sequence)? 'endchoose'     # chooseBlock
  | 'while' expression 'do' sequence 'endwhile'                            # whileLoop
  | word=('for' | 'parfor') name 'in' type 'do' sequence 'endfor'          # forLoop
  | 'atomic' sequence 'endatomic'                                          # atomicBlock
  | word=('await' | 'assert') expression                                   # test
  | name ':' command                                                       # labelled
  | reference ':=' expression                                              # assignment
  | event                                                                  # communication
  | name ('(' expressions? ')')?                                           # call
  ;

branch: expression ARROW sequence;

alternative: (expression '&')? event ARROW sequence;

binder: name 'in' type;

event: TAU | port=reference (SEND expression? | '?' target=reference?);

// Expressions, loosest first

expression: conjunction (operators+='or' conjunction)*;

conjunction: negation (operators+='and' negation)*;

negation: 'not' negation | comparison;

comparison: sum (operators+=('=' | '<>' | '<' | AT_MOST | '>' | AT_LEAST | DIFFERS) comparand)*;

comparand: sum | 'not' negation;

sum: product (operators+=('+' | '-') product)*;

product: operand (operators+=('*' | '/' | 'mod') operand)*;

operand
  : word=('succ' | 'pred' | '-') operand                                   # prefixed
  | '#' NUMERAL operand                                                    # projection
  | NUMERAL                                                                # numeral
  | DECIMAL                                                                # decimal
  | name '(' name ')'                                                      # application
  | reference                                                              # named
  | '(' expressions ')'                                                    # bracketed
  | 'if' guardedValue ('|' guardedValue)* ('else' expression)? 'endif'     # conditionalValue
  ;

guardedValue: guard=expression ARROW value=expression;

reference: name ('[' expressions ']')?;

expressions: expression (',' expression)*;

// `endfor`, `endatomic`, `endeither` and `endchoose` are names too, wherever no block waits for
// them. The reader sees to that.
name
  : NAME | 'in' | 'out' | 'inout' | 'read' | 'write' | 'readwrite'
  | 'const' | 'invariant' | 'for' | 'parfor' | 'atomic' | 'await' | 'assert' | 'mod' | 'path'
  | 'either' | 'choose' | 'where'
  ;

// Tokens

VISIBLE: 'visible';
ORDERED: 'ordered';
SEND: '!';
TAU: 'tau' | 'τ';
ARROW: '->' | '→';
AT_MOST: '<=' | '≤';
AT_LEAST: '>=' | '≥';
DIFFERS: '≠';

NAME: LETTER (LETTER | [0-9])*;
NUMERAL: [0-9]+;
DECIMAL: [0-9]+ '.' [0-9]+;

COMMENT: '--' ~[\r\n]* -> skip;
BLANK: WHITE+ -> skip;
STRAY: .;
