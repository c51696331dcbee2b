// Files of path expressions, and of histories. docs/paths.md says what they mean.
grammar Path;
import PathRules, Text;

file: invariant* pathExpression ';'? invariant* EOF;
lonePaths: pathExpression EOF;
loneCondition: condition EOF;

invariant: 'invariant' (name '=')? condition ';'?;
condition: comparison ('and' comparison)*;
comparison: sum (signs+=('<' | '<=' | '≤' | '=' | '>=' | '≥' | '>') sum)+;
sum: term signedTerm*;
signedTerm: sign=('+' | '-') term;
term: negated='-'? (NUMERAL ('*'? count)? | count);
// As printed, the object and the history follow the procedure.
count: '#' (counted=name | '(' counted=name (',' name (',' name)?)? ')');

history: ('version' version=NUMERAL ';'?)? ((actions | ordering) ';'?)* EOF;
actions: names ':' name ('(' objects=names ')')?;
ordering: names ('<' names)+;
names: name (',' name)*;

name: NAME | 'path' | 'invariant' | 'and' | 'version';

NAME: LETTER (LETTER | [0-9])*;
NUMERAL: [0-9]+;
COMMENT: '--' ~[\r\n]* -> skip;
BLANK: WHITE+ -> skip;
STRAY: .;
