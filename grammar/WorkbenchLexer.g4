// The Edinburgh Concurrency Workbench's language. Its command words are not reserved, and agents
// and formulas have different separators, so the first word of a command picks a mode.
lexer grammar WorkbenchLexer;
import Text;

SEMICOLON: ';';
AGENT: ('agent' | 'bi' | 'pi') -> mode(AGENTS);
SET: ('set' | 'bsi' | 'basi' | 'pasi' | 'bpsi' | 'ppsi') -> mode(AGENTS);
RELABEL: 'relabel' -> mode(AGENTS);
PROP: ('prop' | 'bpi' | 'ppi') -> mode(FORMULAS);
LTL: 'ltl' -> mode(LINEAR);
// CAAL's spellings: `X max= F;`, and an agent with no keyword.
EQUATION: CAPITAL AGENT_CHARACTER* WHITE+ [mM] ([aA] [xX] | [iI] [nN]) ' '* '=' -> mode(FORMULAS);
UPPER_NAME: CAPITAL AGENT_CHARACTER* -> mode(AGENTS);
COMMAND: ([a-z] [a-zA-Z0-9_]* | [0-9]+ | '?') -> mode(ARGUMENTS);
BLANK: (SPACE | CONTINUATION) -> skip;
STRAY: .;

fragment SPACE: WHITE+ | '*' ~[\r\n]*;
fragment CONTINUATION: '\\' [ \t]* '\n';
fragment ALPHANUMERIC: LETTER | [0-9];
fragment CAPITAL: [\p{Lu}];

// An action as Lunsen writes it: `enter!1`, `pick?(1,2)`, `link[0]!-1`, `out!{1,2}`.
fragment SOURCE_ACTION: SOURCE_PORT VALUE?;
fragment SOURCE_PORT: ALPHANUMERIC+ ('[' VALUES ']')? [!?];
// An event as CSP writes it: `c.1.red`.
fragment DOTTED_ACTION: CHANNEL ('.' '-'? ALPHANUMERIC+)+;
// `νZ.Z` is a fixpoint.
fragment CHANNEL
  : ~[\P{Ll}νμµ] (ALPHANUMERIC | '\'')* | FIXPOINT_SIGN ([\p{Ll}0-9_] (ALPHANUMERIC | '\'')*)?
  ;
fragment FIXPOINT_SIGN: [νμµ];
fragment VALUES: VALUE (',' ' '* VALUE)*;
fragment VALUE: NO_QUEUE | '[' VALUES? ']';
fragment NO_QUEUE: '-'? ALPHANUMERIC+ | '(' (VALUES | FIELDS) ')' | '{' VALUES? '}';
fragment FIELDS: FIELD (',' ' '* FIELD)*;
fragment FIELD: ALPHANUMERIC+ ':' ' '* VALUE;
fragment BRACES: '{' (~[{};] | BRACES)* '}';
// `forall i in 0..N-1, j in id:`. It is one token, since its words are actions too and its types
// are Lunsen's.
fragment BINDERS
  : ('forall' | 'exists') WHITE+ ALPHANUMERIC+ WHITE+ 'in'
    (WHITE+ (ALPHANUMERIC | [#\-]) | WHITE* ('(' | BRACES)) (~[{}:;"] | BRACES)* ':'
  ;
fragment QUOTED: '"' (~["\r\n] | '""')* '"';
// A label that is no text, byte by byte: `b"caf\xE9"`.
fragment BYTES: 'b"' (~["\\\r\n] | '\\x' [0-9a-fA-F] [0-9a-fA-F])* '"';

mode ARGUMENTS;
ARGUMENTS_END: ';' -> type(SEMICOLON), mode(DEFAULT_MODE);
ARGUMENTS_BLANK: SPACE -> skip;
ARGUMENT: QUOTED | ~[;*" \t\r\n]+ | '"';

mode AGENTS;
AGENTS_END: ';' -> type(SEMICOLON), mode(DEFAULT_MODE);
EQUALS: '=';
COMMA: ',';
DOT: '.';
PLUS: '+';
BAR: '|';
BACKSLASH: '\\';
SLASH: '/';
OPEN: '(';
CLOSE: ')';
OPEN_SQUARE: '[';
CLOSE_SQUARE: ']';
OPEN_BRACE: '{';
CLOSE_BRACE: '}';
NIL: '0';
UNDEFINED: '@';
TIMED: [0-9]+ | '$' | '++';
AGENTS_UPPER_NAME: CAPITAL AGENT_CHARACTER* -> type(UPPER_NAME);
// In `A\a![R]`, the square brackets are a relabelling.
ACTION: AGENT_CHARACTER+ | SOURCE_PORT NO_QUEUE? | QUOTED;
AGENTS_BLANK: SPACE -> skip;
AGENTS_STRAY: . -> type(STRAY);
fragment AGENT_CHARACTER: ALPHANUMERIC | ['?!#^`~&%<>\-];

mode FORMULAS;
FORMULAS_END: ';' -> type(SEMICOLON), mode(DEFAULT_MODE);
IMPLIES: '=>';
FORMULAS_EQUALS: ('=' | '≡') -> type(EQUALS);
FORMULAS_COMMA: ',' -> type(COMMA);
FORMULAS_DOT: '.' -> type(DOT);
FORMULAS_BAR: '|' -> type(BAR);
FORMULAS_OPEN: '(' -> type(OPEN);
FORMULAS_CLOSE: ')' -> type(CLOSE);
FORMULAS_OPEN_SQUARE: '[' -> type(OPEN_SQUARE);
FORMULAS_CLOSE_SQUARE: ']' -> type(CLOSE_SQUARE);
OPEN_ANGLE: [<\u27E8\u2329\u3008];
CLOSE_ANGLE: [>\u27E9\u232A\u3009];
AMPERSAND: '&';
TILDE: '~' | '¬';
WEDGE: '∧';
VEE: '∨';
MINUS: '-';
TRUE: 'T';
FALSE: 'F';
TT: 'tt' | 'true';
FF: 'ff' | 'false';
AND: 'and';
OR: 'or';
LEAST: 'min';
GREATEST: 'max';
QUANTIFIER: BINDERS;
FIXPOINT_HEAD: FIXPOINT_SIGN WHITE* CAPITAL FORMULA_TAIL WHITE* '.';
// A predicate, or a list of actions given to a prop. Only its use tells which.
BRACED: BRACES;
FORMULAS_UPPER_NAME: CAPITAL FORMULA_TAIL -> type(UPPER_NAME);
FORMULAS_ACTION
  : (FORMULA_CHARACTER FORMULA_TAIL | SOURCE_ACTION | DOTTED_ACTION | QUOTED | BYTES | '✓')
    -> type(ACTION)
  ;
FORMULAS_BLANK: (SPACE | CONTINUATION) -> skip;
FORMULAS_STRAY: . -> type(STRAY);
fragment FORMULA_TAIL: ('-'? FORMULA_CHARACTER)*;
fragment FORMULA_CHARACTER: ALPHANUMERIC | ['?!#^`%];

// Linear temporal logic, which is our own addition.
mode LINEAR;
LINEAR_END: ';' -> type(SEMICOLON), mode(DEFAULT_MODE);
LINEAR_EQUALS: '=' -> type(EQUALS);
LINEAR_OPEN: '(' -> type(OPEN);
LINEAR_CLOSE: ')' -> type(CLOSE);
IFF: '<->' | '<=>';
LINEAR_IMPLIES: ('->' | '=>') -> type(IMPLIES);
LINEAR_OR: ('|' | '||' | 'or' | '∨') -> type(BAR);
LINEAR_AND: ('&' | '&&' | 'and' | '∧') -> type(AMPERSAND);
LINEAR_NOT: ('!' | '~' | 'not' | '¬') -> type(TILDE);
LINEAR_TRUE: 'true' -> type(TRUE);
LINEAR_FALSE: 'false' -> type(FALSE);
TEMPORAL: [GF]+ | '[]' | '<>';
UNTIL: [UWR];
NEXT: 'X';
LINEAR_QUANTIFIER: BINDERS -> type(QUANTIFIER);
LINEAR_BRACED: BRACES -> type(BRACED);
LINEAR_NAME: CAPITAL ALPHANUMERIC* -> type(UPPER_NAME);
// `G!a` is "always not a", so the name of a port must be more than an operator.
LINEAR_ACTION
  : (('\'' | [\p{Ll}_]) (ALPHANUMERIC | '\'')* | DOTTED_ACTION | QUOTED | BYTES | '✓'
    | (NOT_OPERATOR | [GF]+ NOT_TEMPORAL | [UWRX] ALPHANUMERIC) ALPHANUMERIC* ('[' VALUES ']')? [!?] VALUE?
    ) -> type(ACTION)
  ;
LINEAR_BLANK: SPACE -> skip;
LINEAR_STRAY: . -> type(STRAY);
fragment NOT_OPERATOR: [a-zA-EH-QSTVYZ_\u00C0-\u1FFF\u3040-\uD7FF];
fragment NOT_TEMPORAL: NOT_OPERATOR | [UWRX0-9];
