// Definitions of agents, sets, relabellings and props. docs/formulas.md and docs/workbench.md say
// what they mean.
parser grammar WorkbenchParser;
options { tokenVocab = WorkbenchLexer; }

// CAAL lets the last equation go without its semicolon.
file: (command? SEMICOLON)* lastEquation=equationText? EOF;

equationText: EQUATION formula;

loneFormula: formula SEMICOLON? EOF;

loneAgent: agent EOF;

loneLinear: linear SEMICOLON? EOF;

loneAction: ACTION EOF;

loneActions: actions EOF;

command
  : AGENT? UPPER_NAME formals? EQUALS agent        # agentDefinition
  | SET UPPER_NAME EQUALS nameSet                  # setDefinition
  | RELABEL UPPER_NAME EQUALS relabelling          # relabellingDefinition
  | PROP UPPER_NAME formals? EQUALS formula        # propDefinition
  | equationText                                   # equation
  | LTL UPPER_NAME EQUALS linear                   # linearDefinition
  | word=(AGENT | SET | RELABEL | PROP) UPPER_NAME # inquiry
  | COMMAND ARGUMENT*                              # otherCommand
  ;

formals: OPEN action (COMMA action)* CLOSE;

// A Lunsen port may begin with a capital, and a set may stand where actions do.
action: ACTION | UPPER_NAME | LEAST | GREATEST | TT | FF | AND | OR;

// Agents, loosest first

agent: composition (PLUS composition)*;

composition: prefixed (BAR prefixed)*;

prefixed: (prefix DOT)* atom postfix*;

// Several actions happen in any order.
prefix: ACTION | OPEN ACTION (COMMA ACTION)* CLOSE;

atom
  : NIL
  | UNDEFINED
  | UPPER_NAME (OPEN agentArgument (COMMA agentArgument)* CLOSE)?
  | OPEN agent CLOSE
  ;

agentArgument: ACTION | nameSet | agent;

postfix
  : BACKSLASH (action | nameSet)                   # restriction
  | relabelling                                    # relabelled
  | OPEN_SQUARE UPPER_NAME CLOSE_SQUARE            # relabelledByName
  ;

nameSet: OPEN_BRACE (action (COMMA action)*)? CLOSE_BRACE;

relabelling: OPEN_SQUARE (renaming (COMMA renaming)*)? CLOSE_SQUARE;

renaming: replacement=ACTION SLASH original=ACTION;

// Formulas, loosest first. Chains group to the right.

formula: disjunction (IMPLIES disjunction)*;

// CAAL's words bind as usual. The Workbench's signs bind alike.
disjunction: conjunction ((OR | VEE) conjunction)*;

conjunction: junction ((AND | WEDGE) junction)*;

junction: modal (operators+=(AMPERSAND | BAR) modal)*;

modal
  : TILDE modal                                                            # negation
  | OPEN_SQUARE OPEN_SQUARE actions CLOSE_SQUARE CLOSE_SQUARE modal        # weakBox
  | OPEN_SQUARE actions CLOSE_SQUARE modal                                 # box
  | OPEN_ANGLE OPEN_ANGLE actions CLOSE_ANGLE CLOSE_ANGLE modal            # weakDiamond
  | OPEN_ANGLE actions CLOSE_ANGLE modal                                   # diamond
  | word=(LEAST | GREATEST) OPEN UPPER_NAME DOT formula CLOSE              # fixpoint
  | FIXPOINT_HEAD (OPEN formula CLOSE | formula)                           # printedFixpoint
  | word=(TRUE | FALSE | TT | FF)                                          # truth
  | BRACED                                                                 # predicate
  | UPPER_NAME (OPEN argument (COMMA argument)* CLOSE)?                    # reference
  | OPEN formula CLOSE                                                     # bracketed
  | QUANTIFIER formula                                                     # quantified
  ;

actions: MINUS? (action (COMMA action)*)?;

argument: formula | ACTION | MINUS (action | BRACED)?;

// Linear formulas, loosest first

linear: either (word=(IMPLIES | IFF) linear)?;

either: both (BAR both)*;

both: until (AMPERSAND until)*;

until: temporal (word=UNTIL until)?;

temporal
  : word=(TILDE | TEMPORAL) temporal
  | word=(TRUE | FALSE | ACTION | BRACED | UPPER_NAME)
  | OPEN linear CLOSE
  | QUANTIFIER linear
  ;
