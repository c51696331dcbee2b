autocmd BufNewFile,BufRead *.lun setfiletype lunsen
autocmd BufNewFile,BufRead *.cwb,*.ccs setfiletype ccs
autocmd BufNewFile,BufRead *.tccs setfiletype tccs
autocmd BufNewFile,BufRead *.gcl setfiletype gcl
autocmd BufNewFile,BufRead *.crsm setfiletype crsm
autocmd BufNewFile,BufRead *.path setfiletype pathexpr
autocmd BufNewFile,BufRead ?*.history setfiletype history
autocmd BufNewFile,BufRead *.aut setfiletype aut
" Vim has already taken these for kinds of its own.
autocmd BufNewFile,BufRead *.mu setlocal filetype=ccs
autocmd BufNewFile,BufRead *.csp,*.cspm,*.fdr2 setlocal filetype=cspm
