// What all our languages take for a letter and for a blank.
lexer grammar Text;

fragment LETTER: [a-zA-Z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1681-\u1FFF\u3040-\uD7FF];
fragment WHITE: [ \t\r\n\f\u000B\u00A0\u1680\u2000-\u200F\u202F\u205F\u2060\u3000\uFEFF];
