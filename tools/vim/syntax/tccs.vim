if exists('b:current_syntax')
  finish
endif

syntax keyword tccsKeyword where type port register
syntax keyword tccsStatement if then elsif else nil tau skip read write
syntax keyword tccsOperator and or not mod succ pred
syntax keyword tccsType ordered array of record endrecord set queue boolean unit
syntax keyword tccsConstant true false
syntax match tccsNumber "\<\d\+\>"
syntax match tccsComment "--.*$" contains=@Spell

highlight default link tccsKeyword Keyword
highlight default link tccsStatement Statement
highlight default link tccsOperator Operator
highlight default link tccsType Type
highlight default link tccsConstant Constant
highlight default link tccsNumber Number
highlight default link tccsComment Comment

let b:current_syntax = 'tccs'
