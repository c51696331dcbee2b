if exists('b:current_syntax')
  finish
endif

runtime! syntax/lunsen.vim

syntax keyword crsmKeyword system endsys machine endmachine channel state delta deadline
syntax keyword crsmStatement after within follows for in
syntax keyword crsmType time
syntax keyword crsmConstant inf
syntax match crsmNumber "\<\d\+\%(\.\d\+\)\=\>"

highlight default link crsmKeyword Keyword
highlight default link crsmStatement Statement
highlight default link crsmType Type
highlight default link crsmConstant Constant
highlight default link crsmNumber Number

let b:current_syntax = 'crsm'
