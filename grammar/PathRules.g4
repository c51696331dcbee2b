// Path expressions, for both grammars that have them. Loosest first.
grammar PathRules;

pathExpression: connectedPaths ('!' connectedPaths)*;
connectedPaths: singlePath ('&' singlePath)*;
singlePath: 'path' pattern 'end' | '(' pathExpression ')';
pattern: patternChoice (';' patternChoice)*;
patternChoice: patternPart ((',' | '|') patternPart)*;
patternPart: (name | '(' pattern ')' | ((NUMERAL | name) ':')? braced='{' pattern '}') (stars+='*')*;
